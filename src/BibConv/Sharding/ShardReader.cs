using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Xslt;

namespace BibConv.Sharding;

/// <summary>
/// Reads one shard. The inputs are laid end to end and cut into equal ranges of bytes, so that the shards in order hold the records in
/// order. A file that a range covers in part is cut by seeking if it can be; otherwise its records are counted and shared out in proportion.
/// </summary>
internal sealed class ShardReader : IBatchSource
{
    private readonly Settings _settings;
    private readonly XsltInput? _xslt;
    private readonly IEnumerator<Part> _parts;
    private readonly List<FileStream> _spools = [];
    private readonly Lock _busy = new();
    private Part? _part;
    private long _frames;

    public ShardReader(Shard shard, IReadOnlyList<Input> inputs, Settings settings, XsltInput? xslt, CancellationToken cancellation)
    {
        (_settings, _xslt) = (settings, xslt);
        _parts = Parts(shard, inputs, cancellation).GetEnumerator();
    }

    public bool SawUnreadable { get; private set; }

    /// <summary>The file that was read last. Records are numbered from the shard's start, and the next shard may go on in that file.</summary>
    public string? LastFile { get; private set; }

    public long RecordsOfLastFile { get; private set; }

    public bool Fill(Batch batch, CancellationToken cancellation)
    {
        lock (_busy)
        {
            while (batch.Frames.Count == 0)
            {
                if (_part is null && !_parts.MoveNext())
                    return false;
                _part = _parts.Current;
                if (_frames < _part.End && _part.Reader.Fill(batch, cancellation))
                {
                    Trim(batch, _part);
                    continue;
                }

                SawUnreadable |= _part.Reader.SawUnreadable;
                _part.Reader.Dispose();
                (_part, _frames) = (null, 0);
            }

            if (batch.Input.Name != LastFile)
                (LastFile, RecordsOfLastFile) = (batch.Input.Name, 0);
            batch.RecordsBefore = RecordsOfLastFile;
            RecordsOfLastFile += batch.Frames.Count(frame => !frame.IsNotice);
            return true;
        }
    }

    public void Dispose()
    {
        // After a failure a worker may be stuck in a read; it keeps its input until the process ends.
        if (!_busy.TryEnter(TimeSpan.FromMilliseconds(200)))
            return;
        _part?.Reader.Dispose();
        _parts.Dispose();
        _spools.ForEach(spool => spool.Dispose());
        _busy.Exit();
    }

    /// <summary>An empty file counts too, so that exactly one shard looks at it.</summary>
    private static long WeightOf(Input input) => Math.Max(1, input.Size ?? 0);

    private void Trim(Batch batch, Part part)
    {
        var count = batch.Frames.Count;
        var end = (int)Math.Min(count, part.End - _frames);
        batch.Frames.RemoveRange(end, count - end);
        batch.Frames.RemoveRange(0, (int)Math.Clamp(part.First - _frames, 0, end));
        _frames += count;
    }

    private IEnumerable<Part> Parts(Shard shard, IReadOnlyList<Input> named, CancellationToken cancellation)
    {
        var inputs = named.Select(input => input.Size is null ? Spool(input) : input).ToList();
        var total = inputs.Sum(WeightOf);
        var (start, end) = (Shard.Scale(total, shard.Index - 1, shard.Count), Shard.Scale(total, shard.Index, shard.Count));
        foreach (var input in inputs)
        {
            var size = WeightOf(input);
            if (Math.Max(start, 0) < Math.Min(end, size))
                yield return Cut(input, Math.Max(start, 0), Math.Min(end, size), cancellation);
            (start, end) = (start - size, end - size);
        }
    }

    private Input Spool(Input input)
    {
        _spools.Add(TemporaryFile.Create());
        return input.Spooled(_spools[^1]);
    }

    private Part Cut(Input input, long start, long end, CancellationToken cancellation)
    {
        var size = WeightOf(input);
        var isWhole = end - start == size;
        if (_xslt is not null)
        {
            var batches = isWhole ? 0 : _xslt.CountBatches(input);
            var results = isWhole ? _xslt.Transform(input) : _xslt.Transform(input, Shard.Scale(batches, start, size), Shard.Scale(batches, end, size));
            return new Part(new InputReader(results, _xslt.ResultSettings));
        }

        if (isWhole)
            return new Part(new InputReader([input], _settings));
        if (SeekableFile.Of(input, _settings, cancellation) is { } file)
            return new Part(new InputReader(file.Range(start, end), _settings));

        var frames = 0L;
        using (var counter = new InputReader([input], _settings))
        {
            for (var batch = new Batch(); counter.Fill(batch, cancellation); batch.Clear())
                frames += batch.Frames.Count;
        }

        return new Part(new InputReader([input], _settings), Shard.Scale(frames, start, size), Shard.Scale(frames, end, size));
    }

    /// <summary>The frames of a reader from <c>First</c> to before <c>End</c>.</summary>
    private sealed record Part(InputReader Reader, long First = 0, long End = long.MaxValue);
}
