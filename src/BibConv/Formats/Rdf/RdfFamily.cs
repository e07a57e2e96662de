using BibConv.Formats.Rdf.Writing;
using BibConv.Pipeline;

namespace BibConv.Formats.Rdf;

/// <summary>RDF in the vocabulary of the Deutsche Nationalbibliothek.</summary>
internal sealed class RdfFamily : Family
{
    private RdfFamily()
    {
    }

    public static RdfFamily Instance { get; } = new();

    public static Format[] Formats { get; } =
    [
        new RdfFormat("rdfxml", "RDF/XML", [".rdf", ".xml"], RdfXmlWriter.WrapperFor, workspace => new RdfXmlWriter(workspace)),
        new RdfFormat("turtle", "RDF in Turtle", [".ttl"], TurtleWriter.WrapperFor, _ => new TurtleWriter()),
        new RdfFormat("ntriples", "RDF in N-Triples", [".nt"], _ => Wrapper.None, _ => new NTriplesWriter()),
        new RdfFormat("jsonld", "RDF in JSON-LD", [".jsonld", ".json"], JsonLdWriter.WrapperFor, _ => new JsonLdWriter()),
        new RdfFormat("rdf", "RDF in the syntax that the output's extension names, else RDF/XML", [], RdfXmlWriter.WrapperFor, workspace => new RdfXmlWriter(workspace)),
    ];

    public override string Name => "RDF";

    public override UnicodeForm DefaultUnicode => UnicodeForm.Nfc;

    public override NativeRecord CreateRecord() => new Graph();

    public override Crosswalk CreateCrosswalk(Workspace workspace) => new RdfCrosswalk(workspace);

    public override Text IdOf(NativeRecord record) => ((Graph)record).Root.Text;

    /// <summary>From RDF to RDF the triples pass as they are, unless an option asks for other ones.</summary>
    public override bool NeedsCrosswalk(Workspace workspace) => workspace.Options.RdfProfile is not null || workspace.Options.MinConfidence is not null;
}
