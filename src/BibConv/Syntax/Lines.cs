namespace BibConv.Syntax;

/// <summary>Splits text at LF, CRLF and CR, and at nothing else: U+0085 and U+2028 can be part of a value.</summary>
internal static class Lines
{
    /// <summary>Gets the line at <paramref name="at"/> if its end is known, and where the next one starts.</summary>
    public static bool TryNext(ReadOnlySpan<byte> data, int at, bool isLast, out ReadOnlySpan<byte> line, out int next)
    {
        var rest = data[at..];
        var length = rest.IndexOfAny((byte)'\n', (byte)'\r');
        line = length < 0 ? rest : rest[..length];
        next = at + line.Length + (length < 0 ? 0 : rest[length..].StartsWith("\r\n"u8) ? 2 : 1);
        return !rest.IsEmpty && (isLast || (length >= 0 && (rest[length] == '\n' || length + 1 < rest.Length)));
    }

    /// <summary>Takes the next line that has <see cref="Content"/> off the text.</summary>
    public static bool TryTake(ref Text rest, out Text line)
    {
        while (TryNext(rest, 0, isLast: true, out var whole, out var next))
        {
            line = rest[(whole.Length - Content(whole).Length)..whole.Length];
            rest = rest[next..];
            if (!line.IsEmpty)
                return true;
        }

        line = default;
        return false;
    }

    /// <summary>A line without what may precede its content: blanks, a DOS end-of-file mark, the byte-order mark of an appended file.</summary>
    public static ReadOnlySpan<byte> Content(ReadOnlySpan<byte> line) =>
        (line.StartsWith("\uFEFF"u8) ? line[3..] : line).TrimStart(" \t\f\u001A"u8);

    /// <summary>The first lines of an input that have content, for format detection.</summary>
    public static List<Text> First(ReadOnlySpan<byte> head, int count)
    {
        var lines = new List<Text>();
        var rest = new Text(head[..Math.Min(head.Length, 8192)].ToArray());
        while (lines.Count < count && TryTake(ref rest, out var line))
            lines.Add(line);
        return lines;
    }
}
