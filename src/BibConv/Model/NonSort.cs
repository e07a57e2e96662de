namespace BibConv.Model;

/// <summary>In the model, words that sorting skips stand between U+0098 and U+009C.</summary>
internal static class NonSort
{
    public static ReadOnlySpan<byte> Begin => [0xC2, 0x98];

    public static ReadOnlySpan<byte> End => [0xC2, 0x9C];

    /// <summary>Marks the first <paramref name="length"/> bytes, leaving a final blank outside as the DNB does.</summary>
    public static Text Mark(Text text, int length, Arena arena)
    {
        length = text.Span[..length].TrimEnd((byte)' ').Length;
        return length == 0 ? text : arena.Concat(Begin, text[..length], End, text[length..]);
    }

    /// <summary>Removes the marks and keeps the words.</summary>
    public static Text Strip(Text text, Arena arena)
    {
        var at = text.IndexOf(0xC2);
        if (at < 0)
            return text;

        var rest = text.Span;
        var result = arena.Begin();
        for (; at >= 0 && at + 1 < rest.Length; at = rest.IndexOf((byte)0xC2))
        {
            result.Append(rest[..(rest[at + 1] is 0x98 or 0x9C ? at : at + 2)]);
            rest = rest[(at + 2)..];
        }

        result.Append(rest);
        return result.End().Trim();
    }
}
