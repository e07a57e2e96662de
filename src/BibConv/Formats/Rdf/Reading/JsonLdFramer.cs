using System.Buffers;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>
/// Cuts JSON-LD into pieces, which their first byte tells apart: the items of an outer array or <c>@graph</c>, the other members of an outer
/// object, and that object's closing brace. Documents may follow one another.
/// </summary>
internal sealed class JsonLdFramer(OpenInput input, Settings settings) : Framer(input, settings)
{
    private static readonly SearchValues<byte> Marks = SearchValues.Create("\"{}[],"u8);

    private bool _isInObject, _isInArray, _isStopped;

    protected override int Scan(ReadOnlySpan<byte> data, int start, bool isLast)
    {
        while (!_isStopped && (start = data.Length - data[start..].TrimStart(" \t\r\n,\u001A"u8).Length) < data.Length)
        {
            var length = Step(data[start..], start, isLast);
            if (length == 0)
                return start;
            start += length;
        }

        if (isLast && !_isStopped && (_isInObject || _isInArray))
            Notice(data.Length, Finding.Error(ProblemCode.TruncatedInput, "the JSON ends before its last bracket, so records may be missing"));
        return data.Length;
    }

    /// <summary>Each item of our own output, and of most others, begins on a line of its own.</summary>
    protected override int FindResumption(ReadOnlySpan<byte> data) => data.IndexOf("\n{"u8);

    /// <summary>The length of what was handled; 0 if more data is needed.</summary>
    private int Step(ReadOnlySpan<byte> rest, int at, bool isLast)
    {
        switch (rest[0])
        {
            case (byte)'[' when !_isInArray && !_isInObject:
            case (byte)']' when _isInArray:
                (_isInArray, MayBeEmpty) = (!_isInArray, MayBeEmpty || _isInArray);
                return 1;
            case (byte)'{' when !_isInArray && !_isInObject:
                _isInObject = true;
                return 1;
            case (byte)'}' when !_isInArray && _isInObject:
                _isInObject = false;
                Add(at, 1);
                return 1;
            case (byte)'"' when !_isInArray && rest.StartsWith("\"@graph\""u8) && rest[8..].TrimStart(" \t\r\n:"u8) is [(byte)'[', .. var items]:
                _isInArray = true;
                return rest.Length - items.Length;
            case (byte)'"' when !_isInArray && _isInObject:
            case (byte)'{' when _isInArray:
                return Cut(rest, at, isLast);
            default:
                if (rest.Length < 80 && !isLast)
                    return 0;
                Notice(at, Finding.Error(ProblemCode.BadJson, $"reading stopped at '{Text.Excerpt(rest)}', where no JSON-LD can go on"));
                _isStopped = true;
                return rest.Length;
        }
    }

    private int Cut(ReadOnlySpan<byte> rest, int at, bool isLast)
    {
        var length = LengthOf(rest, out var depth);
        if (length == 0 && !isLast)
            return 0;
        _isStopped = length == 0;
        Add(at, _isStopped ? rest.Length : length, fault: depth > JsonText.MaxDepth ? Finding.Error(ProblemCode.LimitExceeded, $"the JSON is nested more than {JsonText.MaxDepth} deep")
            : _isStopped ? Finding.Error(ProblemCode.TruncatedRecord, "the input ends inside this object, or its brackets do not match; reading stopped here") : null);
        return _isStopped ? rest.Length : length;
    }

    /// <summary>The length of an item or a member; 0 if it does not end within the data. An item that lacks its brace ends before the next.</summary>
    private static int LengthOf(ReadOnlySpan<byte> data, out int deepest)
    {
        deepest = 0;
        var isItem = data[0] == '{';
        for (int at = 0, depth = 0; at < data.Length && data[at..].IndexOfAny(Marks) is >= 0 and var step; at++)
        {
            var mark = data[at += step];
            if (mark == '"')
            {
                // A string cannot hold a line end, so one that is not closed ends there.
                for (at++; at < data.Length && data[at] is not ((byte)'"' or (byte)'\n'); at++)
                    at += data[at] == '\\' ? 1 : 0;
            }
            else if (mark is (byte)'{' or (byte)'[')
            {
                deepest = Math.Max(deepest, ++depth);
            }
            else if (depth == 0 || (isItem && depth == 1 && (mark == ']' || (mark == ',' && Sniffing.Start(data[(at + 1)..]) is [(byte)'{', ..]))))
            {
                return at;
            }
            else if (mark != ',' && --depth == 0 && isItem)
            {
                return at + 1;
            }
        }

        return 0;
    }
}
