using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Syntax;

/// <summary>
/// A source that finds records by their delimiters, without parsing them. A subclass only scans; this class reads, carries an
/// unfinished record over to the next batch, and enforces the limit on a record's size.
/// </summary>
internal abstract class Framer(OpenInput input, Settings settings) : RecordSource
{
    /// <summary>No delimiter is longer, so this much is kept when a buffer is thrown away.</summary>
    private const int Overlap = 256;

    private readonly int _limit = settings.Options.MaxRecordSize;
    private readonly ByteBuffer _carried = new();
    private Batch? _batch;
    private long _offset = input.StartOffset;
    private bool _isSkipping;

    /// <summary>For tests: the least that is read before a scan. Frames must not depend on it.</summary>
    public int ChunkSize { get; set; } = Batch.Size;

    public sealed override bool Fill(Batch batch, CancellationToken cancellation)
    {
        _batch = batch;
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            // Doubling keeps the rescans of a long record linear.
            var size = _carried.Length <= ChunkSize / 2 ? ChunkSize : Math.Max(ChunkSize, (int)Math.Min(_carried.Length * 2L, _limit + (long)Batch.Size));
            if (batch.Buffer.Length < size)
                batch.Buffer = new byte[size];
            _carried.Span.CopyTo(batch.Buffer);
            var wanted = size - _carried.Length;
            var read = input.Stream.ReadAtLeast(batch.Buffer.AsSpan(_carried.Length, wanted), wanted, throwOnEndOfStream: false);
            var data = batch.Buffer.AsSpan(0, _carried.Length + read);
            var isLast = read < wanted;

            var consumed = _isSkipping ? Skip(data, 0) : 0;
            if (!_isSkipping)
                consumed = Scan(data, consumed, isLast);
            if (!isLast && !_isSkipping && data.Length - consumed >= _limit + Batch.Size)
            {
                Add(consumed, data.Length - consumed, AbandonRecord());
                consumed = Skip(data, consumed + 1);
            }

            _carried.Length = 0;
            _carried.Append(data[consumed..]);
            _offset += consumed;
            if (isLast || batch.Frames.Count > 0)
                return !isLast;
        }
    }

    /// <summary>
    /// Adds each whole record from <paramref name="start"/> on, and returns where the unfinished rest begins; that rest comes again
    /// at the start of the next call. With <paramref name="isLast"/> nothing follows, and all must be accounted for.
    /// </summary>
    protected abstract int Scan(ReadOnlySpan<byte> data, int start, bool isLast);

    /// <summary>Given the inside of a record that is too large: where scanning can go on, or -1 if not within this data.</summary>
    protected abstract int FindResumption(ReadOnlySpan<byte> data);

    /// <summary>Forgets the unfinished record, which is too large, and gives its envelope.</summary>
    protected virtual Envelope? AbandonRecord() => null;

    /// <summary>Adds a record. With a <paramref name="fault"/> that is an error, it is rejected unread.</summary>
    protected void Add(int start, int length, Envelope? envelope = null, Finding? fault = null)
    {
        if (length > _limit)
        {
            (length, fault) = (0, Finding.Error(ProblemCode.RecordTooLarge,
                $"the record is larger than {_limit} bytes, or never ends; it is not in the rejects, and --max-record-size raises the limit"));
        }

        _batch!.Frames.Add(new Frame(new Text(_batch.Buffer, start, length), _offset + start, envelope, fault));
    }

    /// <summary>Adds a record that had to be unwrapped.</summary>
    protected void Add(int start, Text unwrapped, Envelope? envelope) => _batch!.Frames.Add(new Frame(unwrapped, _offset + start, envelope));

    protected void Notice(int at, Finding finding) => _batch!.Frames.Add(Frame.Notice(_offset + at, finding));

    private int Skip(ReadOnlySpan<byte> data, int from)
    {
        var at = FindResumption(data[from..]);
        _isSkipping = at < 0;
        return _isSkipping ? Math.Max(from, data.Length - Overlap) : from + at;
    }
}
