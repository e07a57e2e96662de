using System.Runtime.InteropServices;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>Numbers by hash, in any quantity: sorted in runs, merged on disk, and then looked up with about one read each.</summary>
internal sealed class SubjectIndex(int memory) : IDisposable
{
    private const int EntrySize = 16, PageLength = 64;

    private readonly List<Entry> _run = [];
    private readonly List<long> _runEnds = [];
    private readonly List<ulong> _pageStarts = [];
    private readonly Spool _runs = new(memory), _sorted = new(memory);
    private readonly Entry[] _page = new Entry[PageLength];

    public void Add(ulong hash, long value)
    {
        _run.Add(new Entry(hash, value));
        if (_run.Count * EntrySize >= memory)
            EndRun();
    }

    /// <summary>Ends the adding. Equal entries become one.</summary>
    public void Sort(CancellationToken cancellation)
    {
        EndRun();
        var heads = new PriorityQueue<IEnumerator<Entry>, Entry>();
        for (var i = 0; i < _runEnds.Count; i++)
            Advance(Entries(_runs, i == 0 ? 0 : _runEnds[i - 1], _runEnds[i], new Entry[PageLength * 8]).GetEnumerator());

        for (Entry? last = null; heads.TryDequeue(out var run, out var entry); last = entry)
        {
            cancellation.ThrowIfCancellationRequested();
            Advance(run);
            if (entry == last)
                continue;
            if (_sorted.Length % (PageLength * EntrySize) == 0)
                _pageStarts.Add(entry.Hash);
            _sorted.Append(MemoryMarshal.AsBytes(new ReadOnlySpan<Entry>(in entry)));
        }

        _runs.Dispose();

        void Advance(IEnumerator<Entry> run)
        {
            if (run.MoveNext())
                heads.Enqueue(run, run.Current);
        }
    }

    /// <summary>The values of a hash in rising order. One search must end before the next begins.</summary>
    public IEnumerable<long> Find(ulong hash)
    {
        var page = _pageStarts.BinarySearch(hash) is var found && found < 0 ? ~found : found;
        while (page > 0 && (page == _pageStarts.Count || _pageStarts[page] >= hash))
            page--;
        foreach (var entry in Entries(_sorted, (long)page * PageLength * EntrySize, _sorted.Length, _page))
        {
            if (entry.Hash > hash)
                yield break;
            if (entry.Hash == hash)
                yield return entry.Value;
        }
    }

    public void Dispose()
    {
        _runs.Dispose();
        _sorted.Dispose();
    }

    private static IEnumerable<Entry> Entries(Spool spool, long from, long to, Entry[] buffer)
    {
        for (; from < to; from += buffer.Length * EntrySize)
        {
            var count = (int)Math.Min(buffer.Length, (to - from) / EntrySize);
            spool.Read(from, MemoryMarshal.AsBytes(buffer.AsSpan(0, count)));
            for (var i = 0; i < count; i++)
                yield return buffer[i];
        }
    }

    private void EndRun()
    {
        _run.Sort();
        _runs.Append(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_run)));
        _runEnds.Add(_runs.Length);
        _run.Clear();
    }

    private readonly record struct Entry(ulong Hash, long Value) : IComparable<Entry>
    {
        public int CompareTo(Entry other) => Hash != other.Hash ? Hash.CompareTo(other.Hash) : Value.CompareTo(other.Value);
    }
}
