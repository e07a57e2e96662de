using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>The positions of the leader that describe the container rather than the resource.</summary>
internal static class MarcLeader
{
    /// <summary>The record's leader as every writer puts it: Unicode, two indicators, the usual directory, and digits where lengths go.</summary>
    public static Text ForOutput(FieldRecord record, Arena arena)
    {
        var leader = arena.Allocate(FieldRecord.LeaderLength, out var text);
        record.Leader.Span.CopyTo(leader);
        "a22"u8.CopyTo(leader[9..]);
        "4500"u8.CopyTo(leader[20..]);
        foreach (var start in (ReadOnlySpan<int>)[0, 12])
        {
            if (Iso2709.Number(leader, start, 5) < 0)
                "00000"u8.CopyTo(leader[start..]);
        }

        return text;
    }

    /// <summary>True for the types of record that describe a resource, as opposed to authority, holdings, classification and community data.</summary>
    public static bool IsBibliographic(Text leader) => leader[6] is not ((byte)'z' or (byte)'u' or (byte)'v' or (byte)'x' or (byte)'y' or (byte)'w' or (byte)'q');
}
