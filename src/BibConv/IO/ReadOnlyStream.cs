namespace BibConv.IO;

/// <summary>The plumbing of a stream that can only be read.</summary>
internal abstract class ReadOnlyStream : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public abstract override int Read(Span<byte> buffer);

    public sealed override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush()
    {
    }
}

/// <summary>Counts the bytes that are read through it.</summary>
internal sealed class CountingStream(Stream inner, bool leaveOpen) : ReadOnlyStream
{
    public long Count { get; private set; }

    public override bool CanSeek => inner.CanSeek;

    public override long Length => inner.Length;

    public override long Position { get => inner.Position; set => inner.Position = value; }

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override int Read(Span<byte> buffer)
    {
        var count = inner.Read(buffer);
        Count += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && !leaveOpen)
            inner.Dispose();
        base.Dispose(disposing);
    }
}

/// <summary>Reads ahead, so that a stream that cannot seek can be looked at and then read from its start.</summary>
internal sealed class PeekStream : ReadOnlyStream
{
    private readonly Stream _inner;
    private int _position;

    public PeekStream(Stream inner, int count)
    {
        _inner = inner;
        var head = new byte[count];
        Head = new Text(head, 0, inner.ReadAtLeast(head, count, throwOnEndOfStream: false));
    }

    public Text Head { get; }

    public void Skip(int count) => _position += count;

    public override int Read(Span<byte> buffer)
    {
        if (_position == Head.Length)
            return _inner.Read(buffer);
        var count = Math.Min(buffer.Length, Head.Length - _position);
        Head.Span.Slice(_position, count).CopyTo(buffer);
        _position += count;
        return count;
    }
}
