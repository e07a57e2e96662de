using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>
/// Frames MARC-in-JSON by its braces. An object that opens with <c>"leader"</c> or <c>"fields"</c> always begins a record, since no
/// string can hold those quotation marks; so an unbalanced record ends there, and records are found inside other objects.
/// </summary>
internal sealed class MarcJsonFramer(OpenInput input, Settings settings) : Framer(input, settings)
{
    private static readonly JsonNesting Nesting = new('{', '}', StartsRecord);

    private int _openArrays;
    private bool _isWrapped;

    protected override int Scan(ReadOnlySpan<byte> data, int start, bool isLast)
    {
        while (data[start..].IndexOf((byte)'{') is var gap && (gap >= 0 || isLast))
        {
            PassOver(data, start, gap < 0 ? data.Length : start + gap);
            if (gap < 0)
            {
                if (_openArrays > 0 && !_isWrapped)
                    Notice(data.Length, Finding.Error(ProblemCode.TruncatedInput, "the JSON ends before ']', so records may be missing"));
                return data.Length;
            }

            start += gap;
            var length = Nesting.Length(data[start..], out var isClosed);
            if (length < 0 && !isLast)
                return start;
            var raw = length < 0 ? data[start..] : data.Slice(start, length);
            if (length < 0)
            {
                Add(start, raw.Length, fault: Finding.Error(ProblemCode.TruncatedRecord, "the input ends inside the record"));
                return data.Length;
            }

            if (isClosed || raw.IndexOf("\"leader\""u8) >= 0 || raw.IndexOf("fields\""u8) >= 0)
                Add(start, raw.TrimEnd(", \t\r\n"u8).Length);
            else
                _isWrapped = true;
            start += length;
        }

        return start;
    }

    protected override int FindResumption(ReadOnlySpan<byte> data)
    {
        for (var at = 0; data[at..].IndexOf((byte)'{') is >= 0 and var step; at++)
        {
            if (StartsRecord(data[(at += step)..]))
                return at;
        }

        return -1;
    }

    private void PassOver(ReadOnlySpan<byte> data, int start, int end)
    {
        var between = data[start..end];
        _openArrays += between.Count((byte)'[') - between.Count((byte)']');
        MayBeEmpty |= between.Contains((byte)']');
        if (!_isWrapped && between.Trim("[], \t\r\n\u001E\uFEFF"u8) is { IsEmpty: false } stray)
            Notice(start, Finding.Error(ProblemCode.StrayData, $"text between records was passed over: '{Text.Excerpt(stray)}'"));
    }

    private static bool StartsRecord(ReadOnlySpan<byte> data) => Sniffing.Start(data[1..]) is var key && (key.StartsWith("\"leader\""u8) || key.StartsWith("\"fields\""u8));
}
