using BibConv.IO;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>Bytes that are appended and then read from anywhere. They stay in memory while they are few, and go to a temporary file otherwise.</summary>
internal sealed class Spool(int memory) : IDisposable
{
    private readonly ByteBuffer _tail = new();
    private FileStream? _file;
    private long _written;

    public long Length => _written + _tail.Length;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        _tail.Append(bytes);
        if (_tail.Length < memory)
            return;
        try
        {
            RandomAccess.Write((_file ??= TemporaryFile.Create(0)).SafeFileHandle, _tail.Span, _written);
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            throw new ConversionException($"RDF is sorted into records in {Path.GetTempPath()}, which has no room for it; set TMPDIR to a larger folder", error);
        }

        (_written, _tail.Length) = (Length, 0);
    }

    public void Read(long position, Span<byte> target)
    {
        while (position < _written && !target.IsEmpty)
        {
            var count = RandomAccess.Read(_file!.SafeFileHandle, target, position);
            position += count > 0 ? count : throw new EndOfStreamException("a temporary file was cut short");
            target = target[count..];
        }

        if (!target.IsEmpty)
            _tail.Span.Slice((int)(position - _written), target.Length).CopyTo(target);
    }

    public void Dispose() => _file?.Dispose();
}
