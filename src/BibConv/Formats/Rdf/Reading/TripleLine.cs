using System.Buffers;
using System.Globalization;
using System.Text;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>A line of N-Triples cut into its terms, each with its brackets, quotes and escapes. <see cref="Suffix"/> is a literal's language or datatype.</summary>
internal readonly record struct TripleLine(Text Subject, Text Predicate, Text Object, Text Suffix)
{
    private static readonly SearchValues<byte> WordEnd = SearchValues.Create(" \t<>\"#;,[]()"u8);

    /// <summary>False for a damaged line, of which <paramref name="triple"/> holds the terms before the damage.</summary>
    public static bool TryParse(Text line, out TripleLine triple)
    {
        var subject = TakeNode(ref line);
        var predicate = subject.IsEmpty ? default : TakeNode(ref line);
        Text value = default, suffix = default;
        if (predicate.StartsWith("<"u8) && (value = TakeNode(ref line)).IsEmpty && !(value = TakeString(ref line)).IsEmpty)
        {
            if (line.StartsWith("@"u8))
                suffix = TakeWord(ref line);
            else if (line.StartsWith("^^<"u8) && line[2..] is var rest && !(suffix = TakeNode(ref rest)).IsEmpty)
                line = rest;
        }

        triple = new TripleLine(subject, predicate, value, suffix);
        return !value.IsEmpty && line.Trim() is [(byte)'.', .. var end] && end.Trim() is [] or [(byte)'#', ..];
    }

    /// <summary>Resolves the backslashes of a string or IRI. False if one of them stands for nothing.</summary>
    public static bool TryUnescape(Text text, Arena arena, out Text result)
    {
        result = text;
        if (!text.Span.Contains((byte)'\\'))
            return true;
        var plain = arena.Begin();
        var isValid = true;
        while (isValid && text.Split("\\"u8, out var before, out text) is var hasEscape)
        {
            plain.Append(before);
            if (!hasEscape)
                break;
            if (!text.IsEmpty && "tbnrf\"'\\"u8.IndexOf(text[0]) is >= 0 and var simple)
            {
                plain.Append("\t\b\n\r\f\"'\\"u8[simple]);
                text = text[1..];
                continue;
            }

            var point = TakeCodePoint(ref text);
            // Writers in Java spell a character beyond U+FFFF as its two surrogates.
            if (point is >= 0xD800 and < 0xDC00 && text.StartsWith("\\"u8) && (text = text[1..]).Length > 0 && TakeCodePoint(ref text) is >= 0xDC00 and < 0xE000 and var low)
                point = char.ConvertToUtf32((char)point, (char)low);
            isValid = Rune.TryCreate(point, out var rune);
            plain.Append(rune);
        }

        result = plain.End();
        return isValid;
    }

    private static int TakeCodePoint(ref Text text)
    {
        var digits = text.StartsWith("u"u8) ? 4 : text.StartsWith("U"u8) ? 8 : int.MaxValue;
        if (digits >= text.Length || !int.TryParse(text.Span.Slice(1, digits), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var point))
            return -1;
        text = text[(digits + 1)..];
        return point;
    }

    private static Text TakeNode(ref Text rest)
    {
        rest = rest.Trim();
        if (rest.StartsWith("_:"u8))
            return TakeWord(ref rest) is { Length: > 2 } label ? label : default;
        return rest.StartsWith("<"u8) && rest.Span[1..].IndexOfAny((byte)'<', (byte)'>') is >= 0 and var end && rest[end + 1] == '>' ? Take(ref rest, end + 2) : default;
    }

    private static Text TakeWord(ref Text rest) =>
        Take(ref rest, rest.Span[..(rest.Span.IndexOfAny(WordEnd) is >= 0 and var end ? end : rest.Length)].TrimEnd((byte)'.').Length);

    private static Text TakeString(ref Text rest)
    {
        for (var at = 1; rest.StartsWith("\""u8) && at < rest.Length && rest.Span[at..].IndexOfAny((byte)'"', (byte)'\\') is >= 0 and var step; at += step + 2)
        {
            if (rest[at + step] == '"')
                return Take(ref rest, at + step + 1);
        }

        return default;
    }

    private static Text Take(ref Text rest, int length)
    {
        var taken = rest[..length];
        rest = rest[length..];
        return taken;
    }
}
