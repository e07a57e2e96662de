using System.Text;

namespace BibConv.Bytes;

/// <summary>
/// ISO 5426 over ASCII, the 8-bit character set of MAB2 and UNIMARC, with the non-sort marks of ISO 6630. One byte is one character.
/// Accents stand before their letter, and in Unicode after it; so the text is decomposed, and must be so before it is encoded.
/// </summary>
internal sealed class Iso5426 : Encoding
{
    private const char Unassigned = '\uFFFD';

    /// <summary>A0 to FF, in rows of 16. C8 is the diaeresis and C9 the umlaut, which Unicode does not tell apart.</summary>
    private const string Upper =
        "\u00A0¡„£$¥†§′‘“«♭©℗®" +
        "ʻʼ‚\uFFFD\uFFFD\uFFFD‡·″’”»♯ʹʺ¿" +
        "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030A\u0315\u0313\u030B\u031B\u030C" +
        "\u0327\u031C\u0326\u0328\u0325\u032E\u0323\u0324\u0332\u0333\u0329\u032D\uFFFD\uFE20\uFE21\uFE23" +
        "\uFFFDÆĐ\uFFFD\uFFFD\uFFFDĲ\uFFFDŁØŒ\uFFFDÞ\uFFFD\uFFFD\uFFFD" +
        "\uFFFDæđð\uFFFDıĳ\uFFFDłøœßþ\uFFFD\uFFFD\uFFFD";

    private Iso5426()
    {
    }

    public static Iso5426 Instance { get; } = new();

    public override string WebName => "iso-5426";

    /// <summary>True if every byte is assigned, and no capital such as Ø follows a small letter, as it would where é is meant.</summary>
    public static bool IsPlausible(ReadOnlySpan<byte> bytes)
    {
        for (var i = 0; i < bytes.Length; i++)
        {
            if (CharOf(bytes[i]) == Unassigned || (bytes[i] is >= 0xE0 and < 0xF0 && EndsInSmallLetter(bytes[..i])))
                return false;
        }

        return true;
    }

    public static bool Has(char character) => ByteOf(character) >= 0;

    public override int GetCharCount(byte[] bytes, int index, int count) => count;

    public override int GetByteCount(char[] chars, int index, int count) => count;

    public override int GetMaxCharCount(int byteCount) => byteCount;

    public override int GetMaxByteCount(int charCount) => charCount;

    public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex)
    {
        var source = bytes.AsSpan(byteIndex, byteCount);
        var target = chars.AsSpan(charIndex, byteCount);
        for (var start = 0; start < source.Length;)
        {
            var letter = start;
            while (letter < source.Length && IsAccent(source[letter]))
                letter++;
            // Accents before a delimiter or the end stay where they are.
            var shift = letter < source.Length && source[letter] >= ' ' ? 1 : 0;
            for (var i = start; i < letter; i++)
                target[i + shift] = CharOf(source[i]);
            if (letter < source.Length)
                target[shift == 1 ? start : letter] = CharOf(source[letter]);
            start = letter + 1;
        }

        return byteCount;
    }

    /// <summary>A character that the set lacks becomes a question mark.</summary>
    public override int GetBytes(char[] chars, int charIndex, int charCount, byte[] bytes, int byteIndex)
    {
        var target = bytes.AsSpan(byteIndex, charCount);
        for (var i = 0; i < charCount; i++)
        {
            target[i] = ByteOf(chars[charIndex + i]) is >= 0 and var code ? (byte)code : (byte)'?';
            if (i > 0 && IsAccent(target[i]) && !IsAccent(target[i - 1]) && target[i - 1] >= ' ')
                (target[i - 1], target[i]) = (target[i], target[i - 1]);
        }

        return charCount;
    }

    /// <summary>A subfield code is no letter of the text, nor is an indicator after a tag.</summary>
    private static bool EndsInSmallLetter(ReadOnlySpan<byte> bytes) => bytes is [.., not (0x1F or (>= (byte)'0' and <= (byte)'9')), >= (byte)'a' and <= (byte)'z'];

    private static bool IsAccent(byte code) => code is >= 0xC0 and <= 0xDF;

    private static char CharOf(byte code) => code switch
    {
        < 0x80 => (char)code,
        0x88 or 0x98 => '\u0098',
        0x89 or 0x9C => '\u009C',
        < 0xA0 => Unassigned,
        _ => Upper[code - 0xA0],
    };

    private static int ByteOf(char character) => character switch
    {
        < '\u0080' => character,
        '\u0098' => 0x88,
        '\u009C' => 0x89,
        _ => character != Unassigned && Upper.LastIndexOf(character) is >= 0 and var at ? 0xA0 + at : -1,
    };
}
