using BibConv.IO;
using BibConv.Pipeline;

namespace BibConv.Syntax;

/// <summary>Frames formats with a field per line. Lines end in LF, CRLF or CR; empty lines around a record are not part of it.</summary>
internal abstract class LineFramer(OpenInput input, Settings settings) : Framer(input, settings)
{
    /// <summary>
    /// True if <paramref name="line"/> begins a new record, given the open <paramref name="record"/> and whether an empty line lies between
    /// them. The record is empty while the end of one that is too large is sought.
    /// </summary>
    protected abstract bool StartsRecord(ReadOnlySpan<byte> line, ReadOnlySpan<byte> record, bool afterEmptyLine);

    protected override int Scan(ReadOnlySpan<byte> data, int start, bool isLast)
    {
        int first = -1, end = 0, at = start;
        var afterEmptyLine = false;
        while (Lines.TryNext(data, at, isLast, out var line, out var next))
        {
            var content = Lines.Content(line);
            if (!content.IsEmpty)
            {
                if (first >= 0 && StartsRecord(content, data[first..end], afterEmptyLine))
                {
                    Add(first, end - first);
                    first = -1;
                }

                (first, end) = (first < 0 ? at : first, at + line.Length);
            }

            (afterEmptyLine, at) = (content.IsEmpty, next);
        }

        if (isLast && first >= 0)
            Add(first, end - first);
        return isLast || first < 0 ? at : first;
    }

    protected override int FindResumption(ReadOnlySpan<byte> data)
    {
        var afterEmptyLine = false;
        for (var at = 0; Lines.TryNext(data, at, isLast: false, out var line, out var next); at = next)
        {
            var content = Lines.Content(line);
            if (at > 0 && !content.IsEmpty && StartsRecord(content, [], afterEmptyLine))
                return at;
            afterEmptyLine = at > 0 && content.IsEmpty;
        }

        return -1;
    }
}
