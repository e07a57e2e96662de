using System.Runtime.CompilerServices;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Rdf.Writing;

/// <summary>Writes N-Triples in UTF-8, a record's triples together.</summary>
internal sealed class NTriplesWriter : RecordWriter
{
    public override void Write(NativeRecord record, ByteBuffer output)
    {
        var triples = ((Graph)record).Arrange();
        for (var i = 0; i < triples.Length; i++)
            Write(triples[i], output);
    }

    public static void Write(in Triple triple, ByteBuffer output)
    {
        Write(triple.Subject, output, abbreviates: false);
        output.Append((byte)' ', triple.Predicate.Bracketed, (byte)' ');
        Write(triple.Object, output, abbreviates: false);
        output.Append(" .\n"u8);
    }

    /// <summary>Writes a node; with <paramref name="abbreviates"/>, known terms by their prefix as Turtle allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(in Node node, ByteBuffer output, bool abbreviates)
    {
        if (node is { IsIri: true, Term: null })
            output.Append((byte)'<', node.Text, (byte)'>');
        else
            WriteOther(node, output, abbreviates);
    }

    private static void WriteOther(in Node node, ByteBuffer output, bool abbreviates)
    {
        var term = node.Term is null ? default : abbreviates && !node.Term.Prefixed.IsEmpty ? node.Term.Prefixed : node.Term.Bracketed;
        if (node.IsLiteral)
        {
            JsonText.Quote(node.Text, output);
            if (term.IsEmpty && node.Language.IsEmpty)
                return;
            output.Append(term.IsEmpty ? "@"u8 : "^^"u8);
            output.Append(term.IsEmpty ? node.Language : term);
        }
        else if (!term.IsEmpty)
        {
            output.Append(term);
        }
        else
        {
            output.Append("_:"u8);
            output.Append(node.Text);
        }
    }
}
