using BibConv.Mapping;

namespace BibConv.Formats.Pica.Pica3;

/// <summary>
/// How PICA3 spells a subfield: <c>d=_:_</c> before the value, <c>x=#...#</c> around it, <c>0=...*</c> after it, <c>a=</c> not at all.
/// A marker counts only after those listed before it, unless <c>*</c> follows its code. With <c>?</c> it is read and never written.
/// </summary>
internal sealed record Marker(byte Code, Text Prefix, Text Suffix, bool IsFree, bool IsReadOnly)
{
    public bool IsLink { get; } = Code == '9' && Prefix.Is("!"u8);

    public bool IsBare => Prefix.IsEmpty && Suffix.IsEmpty;

    /// <summary>True for a letter that stands for another code, such as <c>d=$v</c>.</summary>
    public bool IsLetter { get; } = Prefix is [(byte)'$', not (byte)' '] && Suffix.IsEmpty;

    public static Marker Parse(string word, TableRow row)
    {
        var sides = word.Split('=', 2);
        if (sides is not [[var code, .. var flags], var spelling] || !char.IsAsciiLetterOrDigit(code) || flags.Trim('*', '?').Length > 0)
            throw row.Error($"'{word}' is no subfield; write for example B, a=, d=_:_, p*=_;_ or x=#...#");
        var ends = spelling.Replace('_', ' ').Split("...", 2);
        return new Marker((byte)code, Text.From(ends[0]), Text.From(ends.Length > 1 ? ends[1] : ""), flags.Contains('*'), flags.Contains('?'));
    }
}
