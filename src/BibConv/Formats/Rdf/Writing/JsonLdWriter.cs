using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Rdf.Writing;

/// <summary>Writes flattened JSON-LD with the context inline, so that reading it needs no network: a node object per subject, a property per line.</summary>
internal sealed class JsonLdWriter : RecordWriter
{
    public static Wrapper WrapperFor(Vocabulary vocabulary) => new(
        $"{{\n\"@context\": {{\n{string.Join(",\n", vocabulary.Prefixes.Select(pair => $"  \"{pair.Key}\": \"{pair.Value}\""))}\n}},\n\"@graph\": [\n",
        "\n]\n}\n",
        Separator: ",\n");

    public override void Write(NativeRecord record, ByteBuffer output)
    {
        var triples = ((Graph)record).Arrange();
        for (int from = 0, to; from < triples.Length; from = to)
        {
            ref readonly var first = ref triples[from];
            if (from == 0 || first.Subject != triples[from - 1].Subject)
            {
                output.Append(from == 0 ? "{\n  \"@id\": "u8 : "\n},\n{\n  \"@id\": "u8);
                WriteId(first.Subject, output);
            }

            for (to = from + 1; to < triples.Length && triples[to].Predicate.Key == first.Predicate.Key && triples[to].Subject == first.Subject;)
                to++;
            WriteProperty(triples[from..to], output);
        }

        if (!triples.IsEmpty)
            output.Append("\n}"u8);
    }

    private static void WriteProperty(ArrangedTriples triples, ByteBuffer output)
    {
        var predicate = triples[0].Predicate;
        var isType = predicate.Prefixed.Is("rdf:type"u8);
        for (var i = 0; i < triples.Length; i++)
            isType &= triples[i].Object.IsIri;

        output.Append(",\n  "u8);
        JsonText.Quote(isType ? "@type"u8 : NameOf(predicate), output);
        output.Append(triples.Length > 1 ? ": ["u8 : ": "u8);
        for (var i = 0; i < triples.Length; i++)
        {
            output.Append(i > 0 ? ", "u8 : default);
            if (isType)
                WriteId(triples[i].Object, output);
            else
                WriteValue(triples[i].Object, output);
        }

        output.Append(triples.Length > 1 ? "]"u8 : default);
    }

    private static void WriteValue(in Node value, ByteBuffer output)
    {
        if (value.IsLiteral && value.Term is null && value.Language.IsEmpty)
        {
            JsonText.Quote(value.Text, output);
            return;
        }

        output.Append(value.IsLiteral ? "{\"@value\": "u8 : "{\"@id\": "u8);
        if (value.IsLiteral)
        {
            JsonText.Quote(value.Text, output);
            output.Append(value.Term is null ? ", \"@language\": "u8 : ", \"@type\": "u8);
            JsonText.Quote(value.Term is null ? value.Language : NameOf(value.Term), output);
        }
        else
        {
            WriteId(value, output);
        }

        output.Append((byte)'}');
    }

    private static void WriteId(in Node node, ByteBuffer output)
    {
        output.Append(node.IsIri ? "\""u8 : "\"_:"u8);
        output.Append(node.Term is null ? node.Text : NameOf(node.Term));
        output.Append((byte)'"');
    }

    private static Text NameOf(Term term) => term.Prefixed.IsEmpty ? term.Iri.Text : term.Prefixed;
}
