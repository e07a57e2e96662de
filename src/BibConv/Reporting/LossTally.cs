using BibConv.Pipeline;

namespace BibConv.Reporting;

/// <summary>Adds up the ledgers of one worker's records.</summary>
internal sealed class LossTally
{
    private readonly NumberMap<Entry> _bySource = new();
    private readonly List<Entry> _entries = [];
    private readonly Dictionary<string, Entry> _withdrawn = [];
    private int[] _lost = [];
    private long _carried;

    /// <summary>Counts a written record. <paramref name="order"/> grows with the input, and picks the example.</summary>
    public void Add(NativeRecord record, Ledger ledger, Text id, long order)
    {
        if (_lost.Length < ledger.Count)
            _lost = new int[ledger.Count * 2];
        var lost = _lost.AsSpan(0, ledger.ListLost(_lost));
        _carried += ledger.Count - lost.Length;
        foreach (var origin in lost)
        {
            var (key, reason) = (record.KeyOf(origin), ledger[origin]!);
            Count(_bySource[key] ?? _bySource.Add(key, NewEntry(record.LabelOf(origin), reason, order, id)), reason, order, id);
        }
    }

    /// <summary>Books a value that was counted as carried as lost after all.</summary>
    public void Withdraw(string source, LossReason reason, string id)
    {
        _carried--;
        if (!_withdrawn.TryGetValue(source, out var entry))
            _withdrawn[source] = entry = NewEntry(source, reason, long.MaxValue, Text.From(id));
        Count(entry, reason, long.MaxValue, Text.From(id));
    }

    public static (ValueCounts Values, List<Loss> Losses) Merge(IReadOnlyCollection<LossTally> tallies)
    {
        var merged = new Dictionary<string, Entry>();
        long carried = 0, ignored = 0, dropped = 0;
        foreach (var tally in tallies)
        {
            carried += tally._carried;
            foreach (var entry in tally._entries)
            {
                (entry.Reason.IsIgnored ? ref ignored : ref dropped) += entry.Count;
                var key = $"{entry.Source}\n{entry.Outcome}\n{entry.Reason.Text}";
                merged[key] = merged.GetValueOrDefault(key) is { } other ? (other.Order <= entry.Order ? other : entry) with { Count = other.Count + entry.Count } : entry;
            }
        }

        var losses = merged.Values.Select(entry => new Loss(entry.Source, entry.Outcome, entry.Reason.Text, entry.Count, entry.Example)).ToList();
        losses.Sort((a, b) => a.Outcome != b.Outcome ? string.CompareOrdinal(a.Outcome, b.Outcome)
            : a.Count != b.Count ? b.Count.CompareTo(a.Count)
            : string.CompareOrdinal($"{a.Source} {a.Reason}", $"{b.Source} {b.Reason}"));
        return (new ValueCounts(carried, ignored, dropped), losses);
    }

    /// <summary>Counts a loss among the entries of one source, given the first of them.</summary>
    private void Count(Entry entry, LossReason reason, long order, Text id)
    {
        while (entry.Reason != reason)
            entry = entry.OtherReason ??= NewEntry(entry.Source, reason, order, id);
        entry.Count++;
    }

    private Entry NewEntry(string source, LossReason reason, long order, Text id)
    {
        _entries.Add(new Entry(source, reason, order, id.IsEmpty ? null : id.ToString()));
        return _entries[^1];
    }

    private sealed record Entry(string Source, LossReason Reason, long Order, string? Example)
    {
        public long Count { get; set; }

        /// <summary>The next entry of the same source.</summary>
        public Entry? OtherReason { get; set; }

        public string Outcome => Reason.IsIgnored ? "ignored" : "dropped";
    }
}
