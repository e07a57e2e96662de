using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Plus;

/// <summary>
/// Frames PICA/JSON by its brackets. <c>[["</c> before a letter or digit always begins a record, since no string can hold that;
/// so an unbalanced record ends there.
/// </summary>
internal sealed class PicaJsonFramer(OpenInput input, Settings settings) : Framer(input, settings)
{
    private static readonly JsonNesting Nesting = new('[', ']', StartsRecord);

    private readonly bool _isWrapped = Sniffing.Start(input.Head).TrimStart("[ \t\r\n"u8) is [(byte)'{', ..];
    private int _openArrays;

    public static int FindRecord(ReadOnlySpan<byte> data)
    {
        for (var at = 0; data[at..].IndexOf((byte)'[') is >= 0 and var step; at++)
        {
            if (StartsRecord(data[(at += step)..]))
                return at;
        }

        return -1;
    }

    protected override int Scan(ReadOnlySpan<byte> data, int start, bool isLast)
    {
        while (FindRecord(data[start..]) is >= 0 and var gap)
        {
            PassOver(data, start, start += gap);
            var length = Nesting.Length(data[start..], out _);
            if (length < 0 && !isLast)
                return start;
            if (length < 0)
            {
                Add(start, data.Length - start, fault: Finding.Error(ProblemCode.TruncatedRecord, "the input ends inside the record"));
                return data.Length;
            }

            Add(start, data.Slice(start, length).TrimEnd(", \t\r\n"u8).Length);
            start += length;
        }

        if (!isLast)
            return start;
        PassOver(data, start, data.Length);
        if (_openArrays > 0 && !_isWrapped)
            Notice(data.Length, Finding.Error(ProblemCode.TruncatedInput, "the JSON ends before ']', so records may be missing"));
        return data.Length;
    }

    protected override int FindResumption(ReadOnlySpan<byte> data) => FindRecord(data);

    private static bool StartsRecord(ReadOnlySpan<byte> data) =>
        Sniffing.Start(data[1..]) is [(byte)'[', .. var field] && Sniffing.Start(field) is [(byte)'"', var first, ..] && char.IsAsciiLetterOrDigit((char)first);

    private void PassOver(ReadOnlySpan<byte> data, int start, int end)
    {
        var between = data[start..end];
        _openArrays += between.Count((byte)'[') - between.Count((byte)']');
        MayBeEmpty |= between.Contains((byte)']') && !_isWrapped;
        if (!_isWrapped && between.Trim("[], \t\r\n\u001A\u001E\uFEFF"u8) is { IsEmpty: false } stray)
            Notice(start, Finding.Error(ProblemCode.StrayData, $"text between records was passed over: '{Text.Excerpt(stray)}'"));
    }
}
