using System.IO.Compression;

namespace BibConv.IO;

/// <summary>
/// Unpacks gzip and notices when it is cut off. <see cref="GZipStream"/> checks each member's checksum, but takes a missing end
/// for the end. So once the input is used up, it is offered a byte that cannot start a member: after a whole file it
/// stops there, while inside a member it goes on.
/// </summary>
internal sealed class CheckedGzipStream : ReadOnlyStream
{
    private readonly Probe _packed;
    private readonly GZipStream _gzip;

    public CheckedGzipStream(Stream packed)
    {
        _packed = new Probe(packed);
        _gzip = new GZipStream(_packed, CompressionMode.Decompress);
    }

    public override int Read(Span<byte> buffer)
    {
        var count = _gzip.Read(buffer);
        if (_packed.ReadsPastEnd > (count > 0 ? 0 : 1))
            throw new InvalidDataException("gzip ends before its checksum.");
        if (count == 0 && !buffer.IsEmpty && _packed.ReadsPastEnd == 0 && !_packed.EndsInPadding())
            throw new InvalidDataException("Other data follows the end of the gzip stream.");
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _gzip.Dispose();
        base.Dispose(disposing);
    }

    private sealed class Probe(Stream inner) : ReadOnlyStream
    {
        private uint _lastBytes;

        public int ReadsPastEnd { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            var count = ReadInner(buffer);
            if (count > 0 || ++ReadsPastEnd > 1)
                return count;
            buffer[0] = 0;
            return 1;
        }

        /// <summary>Tape blocks are filled up with zeros, while a member ends with its length.</summary>
        public bool EndsInPadding()
        {
            for (var rest = new byte[4096]; ReadInner(rest) > 0;)
            {
            }

            return _lastBytes == 0;
        }

        private int ReadInner(Span<byte> buffer)
        {
            var count = inner.Read(buffer);
            foreach (var b in buffer[Math.Max(0, count - 4)..count])
                _lastBytes = (_lastBytes << 8) | b;
            return count;
        }
    }
}
