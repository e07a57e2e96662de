using System.Buffers;

namespace BibConv.Syntax;

/// <summary>Finds the end of a JSON object or array by counting one kind of bracket outside strings, without parsing.</summary>
internal sealed class JsonNesting(char open, char close, Func<ReadOnlySpan<byte>, bool> startsRecord)
{
    private readonly SearchValues<byte> _structure = SearchValues.Create((byte)open, (byte)close, (byte)'"', (byte)'\\');

    /// <summary>The length of what opens the data: up to its closing bracket, or else up to the next record; -1 if the data ends first.</summary>
    public int Length(ReadOnlySpan<byte> data, out bool isClosed)
    {
        var (depth, isInString) = (1, false);
        isClosed = false;
        for (var at = 1; at < data.Length && data[at..].IndexOfAny(_structure) is >= 0 and var step; at++)
        {
            var sign = data[at += step];
            if (sign == open && startsRecord(data[at..]))
                return at;
            if (sign == '\\')
                at++;
            else if (sign == '"')
                isInString = !isInString;
            else if (!isInString && (isClosed = (depth += sign == open ? 1 : -1) == 0))
                return at + 1;
        }

        return -1;
    }
}
