namespace BibConv.Mapping;

/// <summary>
/// The model spells dates as ISO 8601 without a time zone: <c>2024</c>, <c>2024-01</c>, <c>2024-01-31</c>,
/// <c>2024-01-31T22:41:10.0</c>. Each method gives the empty text for what is no date.
/// </summary>
internal static class Dates
{
    /// <summary>From <c>yyyy</c>, <c>yyyymm</c> or <c>yyyymmdd</c>.</summary>
    public static Text FromCompact(Text text, Arena arena)
    {
        if (!IsCompact(text))
            return default;
        if (text.Length == 4)
            return text;
        var date = arena.Allocate(10, out var result);
        text.Span[..4].CopyTo(date);
        (date[4], date[5], date[6], date[7], date[8], date[9]) = ((byte)'-', text[4], text[5], (byte)'-', text[^2], text[^1]);
        return text.Length == 6 ? result[..7] : result;
    }

    public static Text ToCompact(Text text, Arena arena) =>
        Digits(text[..Math.Min(10, text.Length)], arena) is var digits && IsCompact(digits) ? digits : default;

    /// <summary>From <c>yyyymmddhhmmss.f</c>.</summary>
    public static Text FromCompactTimestamp(Text text, Arena arena)
    {
        var digits = Digits(text, arena);
        if (digits.Length < 14 || !IsCompact(digits[..8]) || Number(digits, 8, 2) > 23 || Number(digits, 10, 2) > 59 || Number(digits, 12, 2) > 59)
            return default;
        return Lay(digits, "####-##-##T##:##:##.#"u8, arena);
    }

    public static Text ToCompactTimestamp(Text text, Arena arena)
    {
        var length = text.Length > 20 && text[19] == '.' ? 21 : Math.Min(19, text.Length);
        var digits = Digits(text[..length], arena);
        var compact = digits.Length < 8 ? default : Lay(digits, "##############.#"u8, arena);
        return FromCompactTimestamp(compact, arena).IsEmpty ? default : compact;
    }

    /// <summary>From <c>yymmdd</c>. Machine-readable cataloguing began in the 1960s, which settles the century.</summary>
    public static Text FromShort(Text text, Arena arena) =>
        text.Length == 6 ? FromCompact(arena.Concat(text[0] >= '6' ? "19"u8 : "20"u8, text), arena) : default;

    public static Text ToShort(Text text, Arena arena) => ToCompact(text, arena) is { Length: 8 } compact ? compact[2..] : default;

    private static bool IsCompact(Text text)
    {
        if (text.Length is not (4 or 6 or 8) || !text.IsDigits)
            return false;
        var (year, month, day) = (Number(text, 0, 4), text.Length > 4 ? Number(text, 4, 2) : 1, text.Length > 6 ? Number(text, 6, 2) : 1);
        return year > 0 && month is >= 1 and <= 12 && day >= 1 && (day <= 28 || day <= DateTime.DaysInMonth(year, month));
    }

    private static int Number(Text digits, int start, int length)
    {
        var number = 0;
        foreach (var digit in digits.Span.Slice(start, length))
            number = (number * 10) + digit - '0';
        return number;
    }

    private static Text Digits(Text text, Arena arena)
    {
        var target = arena.Allocate(text.Length, out var digits);
        var count = 0;
        foreach (var b in text.Span)
        {
            if (char.IsAsciiDigit((char)b))
                target[count++] = b;
        }

        return digits[..count];
    }

    /// <summary>Puts the digits in place of each <c>#</c>, and zeros once they run out.</summary>
    private static Text Lay(ReadOnlySpan<byte> digits, ReadOnlySpan<byte> pattern, Arena arena)
    {
        var target = arena.Allocate(pattern.Length, out var result);
        for (int i = 0, next = 0; i < pattern.Length; i++)
            target[i] = pattern[i] != '#' ? pattern[i] : next < digits.Length ? digits[next++] : (byte)'0';
        return result;
    }
}
