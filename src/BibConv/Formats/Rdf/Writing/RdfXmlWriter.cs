using System.Security;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Rdf.Writing;

/// <summary>Writes RDF/XML with one flat <c>rdf:Description</c> per subject, and types as properties, as the DNB does.</summary>
internal sealed class RdfXmlWriter(Workspace workspace) : RecordWriter
{
    public static Wrapper WrapperFor(Vocabulary vocabulary) => new(
        $"{XmlText.Declaration}<rdf:RDF{string.Concat(vocabulary.Prefixes.Select(pair => $"\n    xmlns:{pair.Key}=\"{SecurityElement.Escape(pair.Value)}\""))}>\n",
        "</rdf:RDF>\n");

    public override void Write(NativeRecord record, ByteBuffer output)
    {
        var triples = ((Graph)record).Arrange();
        for (var i = 0; i < triples.Length; i++)
        {
            if (i == 0 || triples[i].Subject != triples[i - 1].Subject)
            {
                output.Append(i == 0 ? "<rdf:Description"u8 : "</rdf:Description>\n<rdf:Description"u8);
                WriteAttribute(triples[i].Subject.IsIri ? " rdf:about=\""u8 : " rdf:nodeID=\""u8, triples[i].Subject.Text, output);
                output.Append(">\n"u8);
            }

            WriteProperty(triples[i].Predicate, triples[i].Object, output);
        }

        if (!triples.IsEmpty)
            output.Append("</rdf:Description>\n"u8);
    }

    private void WriteProperty(Term predicate, in Node value, ByteBuffer output)
    {
        Text space = default;
        var name = predicate.Prefixed;
        if (name.IsEmpty && !TrySplit(predicate, out space, out name))
            return;

        output.Append("  <"u8);
        output.Append(name);
        if (!space.IsEmpty)
            WriteAttribute(" xmlns:ns0=\""u8, space, output);
        if (!value.IsLiteral)
        {
            WriteAttribute(value.IsIri ? " rdf:resource=\""u8 : " rdf:nodeID=\""u8, value.Text, output);
            output.Append("/>\n"u8);
            return;
        }

        if (value.Term is not null)
            WriteAttribute(" rdf:datatype=\""u8, value.Term.Iri.Text, output);
        else if (!value.Language.IsEmpty)
            WriteAttribute(" xml:lang=\""u8, value.Language, output);
        output.Append((byte)'>');
        XmlText.Escape(value.Text, output, workspace);
        output.Append("</"u8);
        output.Append(name);
        output.Append(">\n"u8);
    }

    /// <summary>Cuts a property without a declared prefix into a namespace and the longest end that is an XML name.</summary>
    private bool TrySplit(Term predicate, out Text space, out Text name)
    {
        var iri = predicate.Iri.Text;
        var cut = iri.Length;
        for (var at = cut - 1; char.IsAsciiLetterOrDigit((char)iri[at]) || iri[at] is (byte)'-' or (byte)'_' or (byte)'.'; at--)
            cut = XmlTag.IsNameStart(iri[at]) ? at : cut;
        (space, name) = (iri[..cut], workspace.Arena.Concat("ns0:"u8, iri[cut..]));
        return cut < iri.Length || workspace.Reject(ProblemCode.BadIri, $"RDF/XML cannot hold the property {predicate}, which does not end in a name");
    }

    private void WriteAttribute(ReadOnlySpan<byte> start, Text value, ByteBuffer output)
    {
        output.Append(start);
        XmlText.Escape(value, output, workspace, isAttribute: true);
        output.Append((byte)'"');
    }
}
