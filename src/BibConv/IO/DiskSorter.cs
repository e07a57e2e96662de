namespace BibConv.IO;

/// <summary>
/// Sorts entries by their bytes in bounded memory: sorted runs go to temporary files and are merged. An entry starts with its key and
/// a zero byte, so that equal keys come together, in an order that does not depend on the order of arrival.
/// </summary>
internal sealed class DiskSorter(int memory = 8 << 20) : IDisposable
{
    /// <summary>So many runs of one size are merged into one, which bounds the open files.</summary>
    private const int FanIn = 32;

    private const int Overhead = 32;

    private static readonly Comparer<byte[]> ByBytes = Comparer<byte[]>.Create(static (a, b) => a.AsSpan().SequenceCompareTo(b));

    private readonly List<byte[]> _entries = [];
    private readonly List<(FileStream File, int Level)> _runs = [];
    private long _size;

    /// <summary>Makes an entry. A zero character in the key would end it early, and is left out.</summary>
    public static byte[] Entry(string key, Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Text.From(key.Replace("\0", "")));
        writer.Write((byte)0);
        write(writer);
        return bytes.ToArray();
    }

    /// <summary>Reads what <see cref="Entry"/> wrote after the key.</summary>
    public static BinaryReader ContentOf(byte[] entry) => new(new MemoryStream(entry, KeyOf(entry).Length + 1, entry.Length - KeyOf(entry).Length - 1));

    /// <summary>Appends an entry to a worker's output, from where <see cref="AddAll"/> takes it.</summary>
    public static void Append(byte[] entry, ByteBuffer output)
    {
        BitConverter.TryWriteBytes(output.Extend(sizeof(int)), entry.Length);
        output.Append(entry);
    }

    public void AddAll(ReadOnlySpan<byte> appended)
    {
        for (int length; !appended.IsEmpty; appended = appended[(sizeof(int) + length)..])
            Add(appended.Slice(sizeof(int), length = BitConverter.ToInt32(appended)).ToArray());
    }

    public void Add(byte[] entry)
    {
        _entries.Add(entry);
        if ((_size += entry.Length + Overhead) < memory)
            return;
        _entries.Sort(ByBytes);
        _runs.Add((Spill(_entries), 0));
        _entries.Clear();
        _size = 0;
        while (_runs.Count >= FanIn && _runs[^FanIn].Level == _runs[^1].Level)
        {
            var merged = _runs[^FanIn..];
            var run = Spill(Merge(merged.Select(old => Read(old.File))));
            merged.ForEach(old => old.File.Dispose());
            _runs.RemoveRange(_runs.Count - FanIn, FanIn);
            _runs.Add((run, merged[0].Level + 1));
        }
    }

    /// <summary>All entries in order, each with whether it is the first of its key. It can be called again after the last one.</summary>
    public IEnumerable<(byte[] Entry, bool StartsKey)> Sorted(CancellationToken cancellation)
    {
        _entries.Sort(ByBytes);
        byte[]? previous = null;
        foreach (var entry in Merge(_runs.Select(run => Read(run.File)).Append(_entries)))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return (entry, previous is null || !KeyOf(entry).SequenceEqual(KeyOf(previous)));
            previous = entry;
        }
    }

    /// <summary>The entries key by key. One key's entries are in memory together.</summary>
    public IEnumerable<List<byte[]>> Groups(CancellationToken cancellation)
    {
        List<byte[]> group = [];
        foreach (var (entry, startsKey) in Sorted(cancellation))
        {
            if (startsKey && group.Count > 0)
            {
                yield return group;
                group = [];
            }

            group.Add(entry);
        }

        if (group.Count > 0)
            yield return group;
    }

    public void Dispose() => _runs.ForEach(run => run.File.Dispose());

    private static ReadOnlySpan<byte> KeyOf(byte[] entry) => entry.AsSpan(0, Array.IndexOf(entry, (byte)0));

    private static FileStream Spill(IEnumerable<byte[]> sorted)
    {
        var file = TemporaryFile.Create();
        try
        {
            foreach (var entry in sorted)
            {
                file.Write(BitConverter.GetBytes(entry.Length));
                file.Write(entry);
            }

            file.Flush();
            return file;
        }
        catch (IOException error)
        {
            throw new ConversionException($"a temporary file in {Path.GetTempPath()} cannot be written: {error.Message}", error);
        }
    }

    private static IEnumerable<byte[]> Read(FileStream run)
    {
        run.Position = 0;
        for (var length = new byte[sizeof(int)]; run.ReadAtLeast(length, length.Length, throwOnEndOfStream: false) > 0;)
        {
            var entry = new byte[BitConverter.ToInt32(length)];
            run.ReadExactly(entry);
            yield return entry;
        }
    }

    private static IEnumerable<byte[]> Merge(IEnumerable<IEnumerable<byte[]>> runs)
    {
        var heads = new PriorityQueue<IEnumerator<byte[]>, byte[]>(ByBytes);
        foreach (var run in runs.Select(run => run.GetEnumerator()).Where(run => run.MoveNext()))
            heads.Enqueue(run, run.Current);
        while (heads.TryDequeue(out var run, out var entry))
        {
            yield return entry;
            if (run.MoveNext())
                heads.Enqueue(run, run.Current);
        }
    }
}
