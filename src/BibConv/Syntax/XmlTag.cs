namespace BibConv.Syntax;

internal enum XmlScan
{
    Found,

    /// <summary>The data holds no further markup.</summary>
    End,

    /// <summary>The data ends inside the markup that starts at <see cref="XmlTag.Start"/>.</summary>
    Unfinished,
}

/// <summary>A piece of XML markup, found without judging it: a tag, comment, CDATA section, instruction or declaration.</summary>
internal readonly ref struct XmlTag
{
    private readonly ReadOnlySpan<byte> _markup;

    private XmlTag(ReadOnlySpan<byte> markup, int start)
    {
        _markup = markup;
        Start = start;
    }

    public int Start { get; }

    public int End => Start + _markup.Length;

    public bool IsStart => _markup.Length > 1 && IsNameStart(_markup[1]);

    public bool IsEnd => _markup.StartsWith("</"u8);

    public bool IsEmptyElement => IsStart && _markup.EndsWith("/>"u8);

    /// <summary>The name with its prefix.</summary>
    public ReadOnlySpan<byte> Name => NameAt(_markup[(IsEnd ? 2 : 1)..]);

    public ReadOnlySpan<byte> LocalName => Name[(Name.LastIndexOf((byte)':') + 1)..];

    public static bool IsNameStart(byte b) => char.IsAsciiLetter((char)b) || b == '_' || b >= 0x80;

    /// <summary>The name at the start of the text.</summary>
    public static ReadOnlySpan<byte> NameAt(ReadOnlySpan<byte> text)
    {
        var length = 0;
        while (length < text.Length && (char)text[length] is not (' ' or '\t' or '\r' or '\n' or '/' or '>' or '<'))
            length++;
        return text[..length];
    }

    /// <summary>Finds the next markup. A tag that lacks its <c>&gt;</c> ends before the next <c>&lt;</c>.</summary>
    public static XmlScan Find(ReadOnlySpan<byte> data, int from, out XmlTag tag)
    {
        var at = data[from..].IndexOf((byte)'<');
        if (at < 0)
        {
            tag = new XmlTag(default, data.Length);
            return XmlScan.End;
        }

        var rest = data[(from + at)..];
        var length = rest switch
        {
            [_, (byte)'!', (byte)'-', (byte)'-', ..] => Through(rest, "-->"u8),
            [_, (byte)'!', (byte)'[', ..] => Through(rest, "]]>"u8),
            [_, (byte)'?', ..] => Through(rest, "?>"u8),
            _ => TagLength(rest),
        };
        tag = new XmlTag(rest[..Math.Max(0, length)], from + at);
        return length < 0 ? XmlScan.Unfinished : XmlScan.Found;
    }

    /// <summary>An attribute's value as it is written; empty if there is none.</summary>
    public static ReadOnlySpan<byte> Attribute(ReadOnlySpan<byte> markup, ReadOnlySpan<byte> name)
    {
        while (markup.IndexOf((byte)'=') is >= 0 and var equals)
        {
            var before = markup[..equals].TrimEnd(" \t\r\n"u8);
            if (markup[(equals + 1)..].TrimStart(" \t\r\n"u8) is not [var quote, .. var value] || value.IndexOf(quote) is not (>= 0 and var length))
                break;
            if (before[(before.LastIndexOfAny(" \t\r\n"u8) + 1)..].SequenceEqual(name))
                return value[..length];
            markup = value[(length + 1)..];
        }

        return default;
    }

    public ReadOnlySpan<byte> Attribute(ReadOnlySpan<byte> name) => Attribute(_markup, name);

    private static int Through(ReadOnlySpan<byte> rest, ReadOnlySpan<byte> end) => rest[2..].IndexOf(end) is >= 0 and var at ? at + 2 + end.Length : -1;

    private static int TagLength(ReadOnlySpan<byte> rest)
    {
        byte quote = 0;
        for (var at = 1; rest[at..].IndexOfAny("<>\"'"u8) is >= 0 and var step; at++)
        {
            at += step;
            if (rest[at] == '<' || (rest[at] == '>' && quote == 0))
                return rest[at] == '<' ? at : at + 1;
            if (rest[at] != '>')
                quote = quote == 0 ? rest[at] : quote == rest[at] ? (byte)0 : quote;
        }

        return -1;
    }
}
