using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace BibConv.Bytes;

/// <summary>Names character sets and turns their bytes into UTF-8.</summary>
internal static class Charsets
{
    /// <summary>The bytes from 0 up to a limit, in order.</summary>
    public static byte[] Below(int limit)
    {
        var bytes = new byte[limit];
        for (var i = 0; i < limit; i++)
            bytes[i] = (byte)i;
        return bytes;
    }

    /// <summary>Also serves for Latin-1, whose control range nobody means.</summary>
    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static bool IsMarc8(string? name) => Simplify(name) is "marc8" or "ansel";

    public static Encoding? Find(string name)
    {
        if (Simplify(name) == "iso5426")
            return Iso5426.Instance;
        name = Simplify(name) switch
        {
            "utf8" => "utf-8",
            "utf16" or "utf16le" => "utf-16",
            "utf16be" => "utf-16be",
            "latin1" => "iso-8859-1",
            "latin9" => "iso-8859-15",
            "ansi" or "cp1252" or "win1252" => "windows-1252",
            ['c', 'p', ..] and var page when page.StartsWith("cp125", StringComparison.Ordinal) => "windows-" + page[2..],
            _ => name.Trim(),
        };
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Recognises UTF-16 and UTF-32 by a byte-order mark, or UTF-16 by the zero bytes of Latin text.</summary>
    public static Encoding? DetectWide(ReadOnlySpan<byte> head)
    {
        switch (head)
        {
            case [0xFF, 0xFE, 0, 0, ..]: return Encoding.UTF32;
            case [0, 0, 0xFE, 0xFF, ..]: return new UTF32Encoding(bigEndian: true, byteOrderMark: true);
            case [0xFF, 0xFE, ..]: return Encoding.Unicode;
            case [0xFE, 0xFF, ..]: return Encoding.BigEndianUnicode;
        }

        int pairs = Math.Min(head.Length, 200) / 2, little = 0, big = 0;
        for (var i = 0; i < pairs; i++)
        {
            little += head[2 * i] != 0 && head[(2 * i) + 1] == 0 ? 1 : 0;
            big += head[2 * i] == 0 && head[(2 * i) + 1] != 0 ? 1 : 0;
        }

        return pairs < 2 ? null : little * 2 > pairs ? Encoding.Unicode : big * 2 > pairs ? Encoding.BigEndianUnicode : null;
    }

    /// <summary>True if most of what is not ASCII is well-formed UTF-8, which 8-bit text is only by rare accident.</summary>
    public static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        int good = 0, bad = 0;
        for (int at; (at = bytes.IndexOfAnyInRange((byte)0x80, byte.MaxValue)) >= 0;)
        {
            _ = Rune.DecodeFromUtf8(bytes[at..], out _, out var width) == OperationStatus.Done ? good++ : bad++;
            bytes = bytes[(at + width)..];
        }

        return good > 0 && good >= bad;
    }

    /// <summary>
    /// True if the bytes are UTF-8 but for pairs of the single bytes 98 and 9C. Those are the non-sort marks of ISO 6630, which a
    /// conversion has left in their 8-bit form.
    /// </summary>
    public static bool IsUtf8WithBareMarks(ReadOnlySpan<byte> bytes)
    {
        var marks = 0;
        for (int at; (at = bytes.IndexOfAnyInRange((byte)0x80, byte.MaxValue)) >= 0;)
        {
            if (Rune.DecodeFromUtf8(bytes[at..], out _, out var width) != OperationStatus.Done && bytes[at] != (marks++ % 2 == 0 ? 0x98 : 0x9C))
                return false;
            bytes = bytes[(at + width)..];
        }

        return marks > 0 && marks % 2 == 0;
    }

    /// <summary>In UTF-8, each damaged sequence becomes U+FFFD.</summary>
    public static Text Decode(Text bytes, Encoding encoding, Arena arena)
    {
        if (Ascii.IsValid(bytes.Span) || (encoding is UTF8Encoding && Utf8.IsValid(bytes)))
            return bytes;
        if (encoding is not UTF8Encoding || !IsUtf8WithBareMarks(bytes))
            return arena.Copy(encoding.CodePage == 1252 ? WithMarks(encoding.GetString(bytes)) : encoding.GetString(bytes));

        var result = arena.Begin();
        for (var rest = bytes.Span; !rest.IsEmpty;)
        {
            result.Append(Rune.DecodeFromUtf8(rest, out var rune, out var width) == OperationStatus.Done ? rune : new Rune(rest[0]));
            rest = rest[width..];
        }

        return result.End();
    }

    /// <summary>Decodes a whole small file as editors and spreadsheets save it.</summary>
    public static string DecodeFile(ReadOnlySpan<byte> bytes) =>
        (DetectWide(bytes) ?? (Utf8.IsValid(bytes) || IsMostlyUtf8(bytes) ? Encoding.UTF8 : Windows1252)).GetString(bytes).TrimStart('\uFEFF');

    /// <summary>Windows-1252 has a small tilde and an oe ligature at 98 and 9C. Close together and in that order, they are non-sort marks.</summary>
    private static string WithMarks(string text)
    {
        if (!text.Contains('\u02DC'))
            return text;
        var characters = text.ToCharArray();
        for (var at = 0; (at = text.IndexOf('\u02DC', at)) >= 0; at++)
        {
            if (text.IndexOf('\u0153', at, Math.Min(32, text.Length - at)) is > 0 and var end)
                (characters[at], characters[end]) = ('\u0098', '\u009C');
        }

        return new string(characters);
    }

    private static string? Simplify(string? name) =>
        name is null ? null : string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
}
