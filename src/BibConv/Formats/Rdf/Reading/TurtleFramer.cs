using System.Buffers;
using System.Text;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>Cuts Turtle into directives and statements. A string or IRI that is not closed ends with its line, so the next statement is found again.</summary>
internal sealed class TurtleFramer(OpenInput input, Settings settings) : Framer(input, settings)
{
    public const int MaxDepth = 64;

    private static readonly SearchValues<byte> Marks = SearchValues.Create("\"'<#\\.[]()"u8);

    public static bool StartsDirective(ReadOnlySpan<byte> text) =>
        text.StartsWith("@prefix"u8) || text.StartsWith("@base"u8) || StartsWord(text, "prefix"u8) || StartsWord(text, "base"u8);

    /// <summary>The place of the next token.</summary>
    public static int SkipSpace(ReadOnlySpan<byte> data, int at, bool isLast)
    {
        while (true)
        {
            at = data.Length - data[at..].TrimStart(" \t\r\n\u001A"u8).Length;
            if (data[at..].StartsWith("\uFEFF"u8))
                at += 3;
            else if (data[at..].StartsWith("#"u8) && Lines.TryNext(data, at, isLast, out _, out var next))
                at = next;
            else
                return at;
        }
    }

    protected override int Scan(ReadOnlySpan<byte> data, int start, bool isLast)
    {
        while ((start = SkipSpace(data, start, isLast)) < data.Length)
        {
            var rest = data[start..];
            var depth = 0;
            // Only the directives of SPARQL's style have no full stop.
            var length = rest[0] != '@' && StartsDirective(rest) ? rest.IndexOf((byte)'>') + 1 : StatementLength(rest, isLast, out depth);
            if (length == 0 && !isLast)
                break;
            var fault = depth > MaxDepth ? Finding.Error(ProblemCode.LimitExceeded, $"the Turtle is nested more than {MaxDepth} deep")
                : length == 0 ? Finding.Error(ProblemCode.TruncatedRecord, "the input ends inside this statement, or a long string in it is never closed") : null;
            length = length == 0 ? rest.Length : length;
            MayBeEmpty = true;
            Add(start, length, fault: fault);
            start += length;
        }

        return start;
    }

    protected override int FindResumption(ReadOnlySpan<byte> data) =>
        (data.IndexOf(" .\n"u8) is >= 0 and var at ? at : data.IndexOf(" .\r"u8)) is >= 0 and var stop ? stop + 2 : -1;

    private static bool StartsWord(ReadOnlySpan<byte> text, ReadOnlySpan<byte> word) =>
        text.Length > word.Length && text[word.Length] is <= (byte)' ' or (byte)'<' && Ascii.EqualsIgnoreCase(text[..word.Length], word);

    /// <summary>0 if the statement does not end within the data.</summary>
    private static int StatementLength(ReadOnlySpan<byte> data, bool isLast, out int deepest)
    {
        deepest = 0;
        for (int at = 0, depth = 0; at < data.Length && data[at..].IndexOfAny(Marks) is >= 0 and var step;)
        {
            var mark = data[at += step];
            at++;
            if (mark == '.' && (at == data.Length ? isLast : data[at] is <= (byte)' ' or (byte)'#' or (byte)'<' or (byte)'[' or (byte)'@'))
                return at;
            depth = Math.Max(0, depth + (mark is (byte)'[' or (byte)'(' ? 1 : mark is (byte)']' or (byte)')' ? -1 : 0));
            deepest = Math.Max(deepest, depth);
            if (mark == '\\')
                at++;
            else if (mark is (byte)'"' or (byte)'\'' && data[at..].StartsWith([mark, mark]))
                at = AfterLongString(data, at + 2, mark);
            else if (mark is (byte)'"' or (byte)'\'' or (byte)'<' or (byte)'#' && !SkipInLine(data, ref at, mark) && at < data.Length && data[..at].TrimEnd(" \t"u8).EndsWith(" ."u8))
                return at;
        }

        return 0;
    }

    private static int AfterLongString(ReadOnlySpan<byte> data, int at, byte quote)
    {
        for (; at < data.Length && data[at..].IndexOfAny(quote, (byte)'\\') is >= 0 and var step; at += data[at] == '\\' ? 2 : 1)
        {
            if (data[(at += step)..].StartsWith([quote, quote, quote]))
                return at + 3;
        }

        return data.Length;
    }

    /// <summary>Moves past a string, IRI or comment. False if the line ends before a string or IRI does.</summary>
    private static bool SkipInLine(ReadOnlySpan<byte> data, ref int at, byte mark)
    {
        var close = mark == '<' ? (byte)'>' : mark == '#' ? (byte)'\n' : mark;
        for (; at < data.Length && data[at] is not ((byte)'\n' or (byte)'\r'); at++)
        {
            if (data[at] == close)
                return ++at > 0;
            at += data[at] == '\\' && mark != '#' ? 1 : 0;
        }

        return mark == '#';
    }
}
