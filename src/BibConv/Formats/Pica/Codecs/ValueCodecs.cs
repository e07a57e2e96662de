using BibConv.Mapping;
using BibConv.Model;

namespace BibConv.Formats.Pica.Codecs;

/// <summary>Coded values that PICA spells in its own way. Each gives the empty text for what it does not recognise.</summary>
internal static class ValueCodecs
{
    public static Text IsoDay(Text text, Arena arena) => Dates.FromCompact(Dates.ToCompact(text, arena), arena);

    /// <summary>From <c>14.01</c>, which may go on with a day and words.</summary>
    public static Text ReadShortMonth(Text text, Arena arena) =>
        text is [_, _, (byte)'.', _, _, ..] && Dates.FromShort(arena.Concat(text[..2], text[3..5], "01"u8), arena) is { IsEmpty: false } day ? day[..7] : default;

    public static Text WriteShortMonth(Text text, Arena arena) => text.Length >= 7 && text[4] == '-' ? arena.Concat(text[2..4], "."u8, text[5..7]) : default;

    /// <summary>The codes of MARC 007, without the fill characters at the end.</summary>
    public static Text ReadElectronic(Text text, Arena arena) => text[0] == 'c' ? PhysicalForms.Filled(text, arena) : default;

    public static Text WriteElectronic(Text text, Arena arena) => text[0] == 'c' ? text[..text.Span.TrimEnd((byte)'|').Length] : default;

    /// <summary>The codes of MARC 007, without the category and the undefined position.</summary>
    public static Text ReadMicroform(Text text, Arena arena) => text[0] < 0x80 ? arena.Concat("h"u8, text[..1], " "u8, text[1..]) : default;

    public static Text WriteMicroform(Text text, Arena arena) =>
        text is [(byte)'h', < 0x80] or [(byte)'h', < 0x80, < 0x80, ..] ? arena.Concat(text[1..2], text[Math.Min(3, text.Length)..]) : default;
}
