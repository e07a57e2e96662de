using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Syntax;

/// <summary>
/// Frames ISO 2709 by its record terminators, since the length in a leader is so often wrong. Line ends, blanks and padding between
/// records are passed over. Where a terminator was lost, the next leader is searched for.
/// </summary>
internal sealed class Iso2709Framer(OpenInput input, Settings settings) : Framer(input, settings)
{
    private static ReadOnlySpan<byte> Padding => [0, (byte)' ', (byte)'\t', (byte)'\r', (byte)'\n', 0x1A, Iso2709.RecordEnd, 0xEF, 0xBB, 0xBF];

    protected override int Scan(ReadOnlySpan<byte> data, int start, bool isLast)
    {
        while (data[start..].IndexOfAnyExcept(Padding) is >= 0 and var padding)
        {
            // Blanks may also stand for the length in a leader.
            if (padding >= 5 && data[(start + padding - 5)..].StartsWith("     "u8) && char.IsAsciiLetter((char)data[start + padding]))
                padding -= 5;
            start += padding;
            var length = data[start..].IndexOf(Iso2709.RecordEnd) + 1;
            if (length == 0 && !isLast)
                return start;
            var raw = length == 0 ? data[start..] : data.Slice(start, length);
            for (var stated = Iso2709.Number(raw, 0, 5); stated != raw.Length && NextLeader(raw) is > 0 and var next; stated = Iso2709.Number(raw, 0, 5))
            {
                AddUnterminated(start, raw[..next], "the next record begins");
                raw = raw[next..];
                start += next;
            }

            if (length == 0)
                AddUnterminated(start, raw, "the input ends");
            else
                Add(start, raw.Length);
            start += raw.Length;
        }

        return isLast ? data.Length : Math.Max(start, data.Length - 5);
    }

    protected override int FindResumption(ReadOnlySpan<byte> data) => data.IndexOf(Iso2709.RecordEnd);

    private void AddUnterminated(int start, ReadOnlySpan<byte> raw, string what)
    {
        raw = raw.TrimEnd("\r\n"u8);
        var stated = Iso2709.Number(raw, 0, 5);
        if (stated < 0 && !raw.Contains(Iso2709.FieldEnd))
            Notice(start, Finding.Error(ProblemCode.StrayData, $"{raw.Length} bytes that are no record were passed over: '{Text.Excerpt(raw)}'"));
        else if (stated == raw.Length + 1 && raw[^1] == Iso2709.FieldEnd)
            Add(start, raw.Length, fault: Finding.Warning(ProblemCode.BadLength, "the record is whole but lacks its terminator"));
        else
            Add(start, raw.Length, fault: Finding.Error(ProblemCode.TruncatedRecord, $"{what} after {raw.Length} bytes of the record{(stated > 0 ? $", whose leader gives {stated}" : "")}"));
    }

    /// <summary>Where a further record starts within the bytes: a leader whose base address ends a directory.</summary>
    private static int NextLeader(ReadOnlySpan<byte> raw)
    {
        for (var at = 21; at < raw.Length && raw[at..].IndexOf("450"u8) is >= 0 and var step; at++)
        {
            at += step;
            var candidate = raw[(at - 20)..];
            var address = Iso2709.Number(candidate, 12, 5);
            if (char.IsAsciiLetter((char)candidate[5]) && candidate[10..].StartsWith("22"u8) && Iso2709.Number(candidate, 0, 5) > 0
                && address > FieldRecord.LeaderLength && address <= candidate.Length && (address - 25) % 12 == 0 && candidate[address - 1] == Iso2709.FieldEnd)
            {
                return at - 20;
            }
        }

        return -1;
    }
}
