using BibConv.Pipeline;

namespace BibConv.Formats.Rdf.Writing;

/// <summary>Writes Turtle: the prefixes once, then one block per record, with the resource first and the nodes that hang on it below.</summary>
internal sealed class TurtleWriter : RecordWriter
{
    public static Wrapper WrapperFor(Vocabulary vocabulary) => new(string.Concat(vocabulary.Prefixes.Select(pair => $"@prefix {pair.Key}: <{pair.Value}> .\n")), "");

    public override void Write(NativeRecord record, ByteBuffer output)
    {
        var triples = ((Graph)record).Arrange();
        for (var i = 0; i < triples.Length; i++)
        {
            ref readonly var triple = ref triples[i];
            var isNewSubject = i == 0 || triple.Subject != triples[i - 1].Subject;
            if (isNewSubject)
            {
                output.Append(i == 0 ? "\n"u8 : " .\n"u8);
                NTriplesWriter.Write(triple.Subject, output, abbreviates: true);
            }

            if (isNewSubject || triple.Predicate.Key != triples[i - 1].Predicate.Key)
            {
                output.Append(isNewSubject ? "\n    "u8 : " ;\n    "u8);
                output.Append(triple.Predicate.Prefixed.Is("rdf:type"u8) ? "a"u8 : triple.Predicate.Prefixed.IsEmpty ? triple.Predicate.Bracketed : triple.Predicate.Prefixed);
                output.Append((byte)' ');
            }
            else
            {
                output.Append(" ,\n        "u8);
            }

            NTriplesWriter.Write(triple.Object, output, abbreviates: true);
        }

        if (!triples.IsEmpty)
            output.Append(" .\n"u8);
    }
}
