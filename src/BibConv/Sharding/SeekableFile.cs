using BibConv.Formats;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Sharding;

/// <summary>A file in which the next record can be found from any byte: unpacked ISO 2709, or XML with nothing but a root around its records.</summary>
/// <param name="input">The file.</param>
/// <param name="settings">The run's settings.</param>
/// <param name="first">Where the first record starts.</param>
/// <param name="record">The name of the record element; null for ISO 2709.</param>
/// <param name="footer">What closes the root element.</param>
internal sealed class SeekableFile(Input input, Settings settings, long first, byte[]? record, byte[] footer)
{
    /// <summary>So much is searched at once, and so far ahead the end of a comment is looked for.</summary>
    private const int Window = 1 << 20;

    /// <summary>More than two tags and the white space between them.</summary>
    private const int Overlap = 4096;

    public static SeekableFile? Of(Input input, Settings settings, CancellationToken cancellation)
    {
        if (input.Path is null)
            return null;
        using var stream = input.Open();
        var file = new OpenInput(input.Name, stream, settings, () => null);
        var format = settings.Options.From is { } name ? FormatRegistry.Reader(name) : FormatRegistry.Detect(file.Head);
        if (file.Info.IsTranscoded || Unpacker.IsPacked(file.Head) || format is null || format.Detect(file.Head) < Likelihood.Likely)
            return null;

        file.Info.Format = format;
        using var source = format.Open(file, settings);
        if (source is Iso2709Framer)
            return new SeekableFile(input, settings, file.StartOffset, null, []);
        if (source is not XmlFramer)
            return null;

        var batch = new Batch();
        source.Fill(batch, cancellation);
        if (batch.Frames is not [{ Fault: null, Envelope: null, Offset: { } offset } frame, ..] || offset - file.StartOffset > file.Head.Length
            || XmlTag.Find(frame.Raw, 0, out var tag) != XmlScan.Found)
        {
            return null;
        }

        return FooterFor(file.Head[..(int)(offset - file.StartOffset)]) is { } end ? new SeekableFile(input, settings, offset, tag.Name.ToArray(), end) : null;
    }

    /// <summary>The records that start from <paramref name="start"/> to before <paramref name="end"/>, as a document of their own.</summary>
    public IEnumerable<OpenInput> Range(long start, long end)
    {
        using var stream = input.Open();
        var file = new OpenInput(input.Name, stream, settings, () => null);
        var (from, to) = (start == 0 ? first : NextRecord(stream, start), NextRecord(stream, end));
        if (from >= to)
            yield break;
        stream.Position = from;
        using var excerpt = new Excerpt(file.Head[..(int)(first - file.StartOffset)].ToArray(), stream, to - from, to < stream.Length ? footer : [], input.Name);
        file.Narrow(excerpt, from - first);
        yield return file;
    }

    /// <summary>What closes the markup before the first record; null if that is more than a root's start tag.</summary>
    private static byte[]? FooterFor(ReadOnlySpan<byte> before)
    {
        byte[] end = [];
        for (var at = 0; XmlTag.Find(before, at, out var tag) == XmlScan.Found; at = tag.End)
        {
            if (tag.IsEnd || tag.IsEmptyElement || (tag.IsStart && end.Length > 0))
                return null;
            if (tag.IsStart)
                end = [.. "</"u8, .. tag.Name, (byte)'>'];
        }

        return end;
    }

    private static Span<byte> ReadAt(Stream stream, long offset, byte[] buffer)
    {
        stream.Position = offset;
        return buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
    }

    /// <summary>The first border between records at or after an offset. It grows with the offset, so ranges neither overlap nor leave gaps.</summary>
    private long NextRecord(Stream stream, long offset)
    {
        var buffer = new byte[Window];
        for (var at = Math.Max(offset, first + 1); at < stream.Length;)
        {
            var start = Math.Max(first, at - Overlap);
            var data = ReadAt(stream, start, buffer);
            var found = record is null ? AfterTerminator(data, (int)(at - start)) : BetweenElements(data, (int)(at - start));
            if (found < 0)
            {
                at = data.Length < Window ? stream.Length : start + Window - Overlap;
                continue;
            }

            var ahead = record is null ? [] : ReadAt(stream, start + found, buffer);
            ahead = ahead.IndexOf("<!"u8) is >= 0 and var opening ? ahead[..opening] : ahead;
            // Records that are commented out look like any others, but for the end of the comment.
            if (Math.Max(ahead.IndexOf("-->"u8), ahead.IndexOf("]]>"u8)) is not (>= 0 and var closing))
                return start + found;
            at = start + found + closing;
        }

        return stream.Length;
    }

    private static int AfterTerminator(ReadOnlySpan<byte> data, int from) => data[(from - 1)..].IndexOf(Iso2709.RecordEnd) is >= 0 and var step ? from + step : -1;

    private int BetweenElements(ReadOnlySpan<byte> data, int from)
    {
        byte[] open = [(byte)'<', .. record!], close = [.. "</"u8, .. record!, (byte)'>'];
        for (var at = from; data[at..].IndexOf(open) is >= 0 and var step; at++)
        {
            at += step;
            if (data[(at + open.Length)..] is [(byte)'>' or <= (byte)' ', ..] && data[Math.Max(0, at - Overlap)..at].TrimEnd(" \t\r\n"u8).EndsWith(close))
                return at;
        }

        return -1;
    }

    /// <summary>The next bytes of a file, between a header and a footer.</summary>
    private sealed class Excerpt(byte[] header, Stream file, long length, byte[] footer, string name) : ReadOnlyStream
    {
        private ReadOnlyMemory<byte> _header = header, _footer = footer;
        private long _left = length;

        public override int Read(Span<byte> buffer)
        {
            if (!_header.IsEmpty || _left == 0)
                return Take(ref _header.IsEmpty ? ref _footer : ref _header, buffer);
            var count = file.Read(buffer[..(int)Math.Min(buffer.Length, _left)]);
            _left -= count;
            return count > 0 || buffer.IsEmpty ? count : throw new ConversionException($"{name}: the file became shorter while it was read");
        }

        private static int Take(ref ReadOnlyMemory<byte> bytes, Span<byte> buffer)
        {
            var count = Math.Min(buffer.Length, bytes.Length);
            bytes.Span[..count].CopyTo(buffer);
            bytes = bytes[count..];
            return count;
        }
    }
}
