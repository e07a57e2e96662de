using BibConv.Formats.Rdf.Reading;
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

    public static RdfFormat NTriples { get; } = new("ntriples", "RDF in N-Triples", ".nt")
    {
        Detects = NTriplesFeed.Detect,
        Opens = NTriplesFeed.Open,
        Writes = _ => new NTriplesWriter(),
    };

    private static RdfFormat[] Syntaxes { get; } =
    [
        new("rdfxml", "RDF/XML", ".rdf", ".xml")
        {
            Detects = RdfXmlFeed.Detect, Opens = RdfXmlFeed.Open, Writes = workspace => new RdfXmlWriter(workspace), Wraps = RdfXmlWriter.WrapperFor,
        },
        new("turtle", "RDF in Turtle", ".ttl")
        {
            Detects = TurtleFeed.Detect, Opens = TurtleFeed.Open, Writes = _ => new TurtleWriter(), Wraps = TurtleWriter.WrapperFor,
        },
        NTriples,
        new("jsonld", "RDF in JSON-LD", ".jsonld", ".json")
        {
            Detects = JsonLdFeed.Detect, Opens = JsonLdFeed.Open, Writes = _ => new JsonLdWriter(), Wraps = JsonLdWriter.WrapperFor,
        },
    ];

    public static Format[] Formats { get; } =
    [
        .. Syntaxes,
        new RdfFormat("rdf", "RDF in any syntax; written in the one that the output's extension names, else RDF/XML")
        {
            Detects = head => SyntaxOf(head).Detect(head),
            Opens = (input, settings) => (input.Info.Format = SyntaxOf(input.Head)).Open(input, settings),
            Writes = Syntaxes[0].Writes,
            Wraps = Syntaxes[0].Wraps,
        },
    ];

    public override string Name => "RDF";

    public override UnicodeForm DefaultUnicode => UnicodeForm.Nfc;

    public override NativeRecord CreateRecord() => new Graph();

    public override Crosswalk CreateCrosswalk(Workspace workspace) => new RdfCrosswalk(workspace);

    public override void CheckTables(Workspace workspace)
    {
        base.CheckTables(workspace);
        Rda.RdaTables.Of(workspace.Mappings, Vocabulary.Of(new Settings(new ConversionOptions { RdfProfile = Vocabulary.Rda }, workspace.Mappings)));
    }

    public override Text IdOf(NativeRecord record) => ((Graph)record).Root.Text;

    /// <summary>From RDF to RDF the triples pass as they are, unless an option asks for other ones.</summary>
    public override bool NeedsCrosswalk(Workspace workspace) => workspace.Options.RdfProfile is not null || workspace.Options.MinConfidence is not null;

    public override Text GuessId(Text raw) =>
        raw.Split(":about=\""u8, out _, out var rest) || raw.Split("\"@id\": \""u8, out _, out rest) ? (rest.Split("\""u8, out var quoted, out _) ? quoted : default)
        : (raw.StartsWith("<"u8) ? raw.Split("<"u8, out _, out rest) : raw.Split("\n<"u8, out _, out rest)) && rest.Split(">"u8, out var iri, out _) && !iri.Contains(" "u8) ? iri : default;

    private static RdfFormat SyntaxOf(ReadOnlySpan<byte> head)
    {
        var best = NTriples;
        foreach (var syntax in Syntaxes)
            best = syntax.Detect(head) > best.Detect(head) ? syntax : best;
        return best;
    }
}
