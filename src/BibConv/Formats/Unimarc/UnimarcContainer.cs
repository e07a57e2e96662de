using System.Text;
using BibConv.Syntax;

namespace BibConv.Formats.Unimarc;

/// <summary>The positions that describe the container rather than the resource: the ends of the leader, and the character sets in 100.</summary>
internal static class UnimarcContainer
{
    public static readonly Tag GeneralData = Tag.Of("100");

    private const int Sets = 26, SetsEnd = 34;

    /// <summary>The codes of the two basic character sets, such as <c>0103</c>; empty if the record has none.</summary>
    public static Text CharacterSets(FieldRecord record) => record.ValueOf(GeneralData, 'a') is { Length: >= Sets + 4 } data ? data.Slice(Sets, 4) : default;

    /// <summary>Makes 100 say Unicode, which every writer writes, and gives the leader to write.</summary>
    public static Text PrepareForOutput(FieldRecord record, Arena arena)
    {
        foreach (ref var subfield in record.IndexOf(GeneralData) is >= 0 and var at ? record.SubfieldsOf(record.Fields[at]) : default)
        {
            if (subfield is { Code: (byte)'a', Value: { Length: >= Sets + 2 } data } && Ascii.IsValid(data.Span) && !data[Sets..].StartsWith("50"u8))
                subfield.Value = arena.Concat(data[..Sets], "50      "u8, data[Math.Min(SetsEnd, data.Length)..]);
        }

        var leader = arena.Allocate(FieldRecord.LeaderLength, out var text);
        record.Leader.Span.CopyTo(leader);
        "22"u8.CopyTo(leader[10..]);
        "450 "u8.CopyTo(leader[20..]);
        foreach (var start in (ReadOnlySpan<int>)[0, 12])
        {
            if (Iso2709.Number(leader, start, 5) < 0)
                "00000"u8.CopyTo(leader[start..]);
        }

        return text;
    }
}
