using BibConv.Syntax;

namespace BibConv.Formats.Pica;

/// <summary>A PPN or IDN: digits and a check character.</summary>
internal static class RecordNumber
{
    /// <summary>The length of the digits at the start of the text, with a final X.</summary>
    public static int LengthIn(ReadOnlySpan<byte> text) =>
        text.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and var end ? end + (end > 0 && text[end] is (byte)'X' or (byte)'x' ? 1 : 0) : text.Length;

    public static bool HasShape(ReadOnlySpan<byte> text) => !text.IsEmpty && LengthIn(text) == text.Length;

    public static bool IsValid(ReadOnlySpan<byte> text)
    {
        if (text.Length is < 8 or > 11 || !HasShape(text))
            return false;
        var sum = 0;
        for (var i = 0; i < text.Length - 1; i++)
            sum += (text[i] - '0') * (text.Length - i);
        return (11 - (sum % 11)) % 11 == (text[^1] > '9' ? 10 : text[^1] - '0');
    }

    /// <summary>
    /// WinIBW runs a link and its expansion together. The check character tells nine digits from ten; where both pass, only
    /// a class number (045X) is taken to begin with a digit.
    /// </summary>
    public static bool TrySplit(Text link, Tag tag, out Text number, out Text expansion)
    {
        var isClass = tag[1] == '4' && tag[2] == '5';
        var hasTen = link.Length >= 10 && IsValid(link.Span[..10]);
        var length = link.Length > 9 && (!hasTen || (isClass && link.Length > 10)) && IsValid(link.Span[..9]) ? 9 : hasTen ? 10 : link.Length;
        if (HasShape(link) && link.Length <= 10)
            length = link.Length;
        (number, expansion) = (link[..length], link[length..]);
        return !expansion.IsEmpty;
    }
}
