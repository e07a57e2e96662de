using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>Frames the band form by its record terminators. Where one was lost, the record ends at the next leader.</summary>
internal sealed class MabBandFramer(OpenInput input, Settings settings) : Framer(input, settings)
{
    private static ReadOnlySpan<byte> Padding => [0, (byte)' ', (byte)'\t', (byte)'\r', (byte)'\n', 0x1A, Iso2709.RecordEnd, 0xEF, 0xBB, 0xBF];

    protected override int Scan(ReadOnlySpan<byte> data, int start, bool isLast)
    {
        while (data[start..].IndexOfAnyExcept(Padding) is >= 0 and var padding)
        {
            start += padding;
            var length = data[start..].IndexOf(Iso2709.RecordEnd) + 1;
            if (length == 0 && !isLast)
                return start;
            var raw = length == 0 ? data[start..] : data.Slice(start, length);
            for (int next; (next = NextLeader(raw)) > 0; start += next, raw = raw[next..])
                AddUnterminated(start, raw[..next], "the next record begins");
            if (length == 0)
                AddUnterminated(start, raw, "the input ends");
            else
                Add(start, raw.Length);
            start += raw.Length;
        }

        return data.Length;
    }

    protected override int FindResumption(ReadOnlySpan<byte> data) => data.IndexOf(Iso2709.RecordEnd);

    private static int NextLeader(ReadOnlySpan<byte> raw) => raw.Length > 7 && raw[7..].IndexOf("M2.01200024"u8) is >= 0 and var at ? at + 1 : -1;

    private void AddUnterminated(int start, ReadOnlySpan<byte> raw, string what)
    {
        raw = raw.TrimEnd("\r\n"u8);
        if (!MabLeader.StartsWith(raw) && !raw.Contains(Iso2709.FieldEnd))
            Notice(start, Finding.Error(ProblemCode.StrayData, $"{raw.Length} bytes that are no record were passed over: '{Text.Excerpt(raw)}'"));
        else if (Iso2709.Number(raw, 0, 5) == raw.Length + 1 && raw[^1] == Iso2709.FieldEnd)
            Add(start, raw.Length, fault: Finding.Warning(ProblemCode.BadLength, "the record is whole but lacks its terminator"));
        else
            Add(start, raw.Length, fault: Finding.Error(ProblemCode.TruncatedRecord, $"{what} after {raw.Length} bytes of the record"));
    }
}
