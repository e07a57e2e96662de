using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BibConv.Pipeline;

namespace BibConv.Reporting;

/// <summary>Adds up the ledgers of one worker's records.</summary>
internal sealed class LossTally
{
    private readonly Dictionary<Key, Entry> _entries = [];
    private readonly Dictionary<(string, LossReason), Entry> _withdrawn = [];
    private long _carried;

    /// <summary>Counts a written record. <paramref name="order"/> grows with the input, and picks the example.</summary>
    public void Add(NativeRecord record, Ledger ledger, Text id, long order)
    {
        for (var i = 0; i < ledger.Count; i++)
        {
            if (ledger[i] is not { } reason)
            {
                _carried++;
                continue;
            }

            ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(_entries, new Key(record.KeyOf(i), reason), out _);
            entry ??= new Entry(record.LabelOf(i), reason, order, id.IsEmpty ? null : id.ToString());
            entry.Count++;
        }
    }

    /// <summary>Books a value that was counted as carried as lost after all.</summary>
    public void Withdraw(string source, LossReason reason, string id)
    {
        _carried--;
        if (!_withdrawn.TryGetValue((source, reason), out var entry))
            _withdrawn[(source, reason)] = entry = new Entry(source, reason, long.MaxValue, id);
        entry.Count++;
    }

    public static (ValueCounts Values, List<Loss> Losses) Merge(IReadOnlyCollection<LossTally> tallies)
    {
        var entries = tallies.SelectMany(tally => tally._entries.Values.Concat(tally._withdrawn.Values)).ToList();
        var losses = entries
            .GroupBy(entry => (entry.Source, entry.Reason.IsIgnored, entry.Reason.Text))
            .Select(group => new Loss(group.Key.Source, group.Key.IsIgnored ? "ignored" : "dropped", group.Key.Text,
                group.Sum(entry => entry.Count), group.MinBy(entry => entry.Order)!.Example))
            .ToList();
        losses.Sort((a, b) => a.Outcome != b.Outcome ? string.CompareOrdinal(a.Outcome, b.Outcome)
            : a.Count != b.Count ? b.Count.CompareTo(a.Count)
            : string.CompareOrdinal($"{a.Source} {a.Reason}", $"{b.Source} {b.Reason}"));
        var ignored = entries.Where(entry => entry.Reason.IsIgnored).Sum(entry => entry.Count);
        return (new ValueCounts(tallies.Sum(tally => tally._carried), ignored, entries.Sum(entry => entry.Count) - ignored), losses);
    }

    private readonly struct Key(long source, LossReason reason) : IEquatable<Key>
    {
        private readonly long _source = source;
        private readonly LossReason _reason = reason;

        public bool Equals(Key other) => _source == other._source && _reason == other._reason;

        public override bool Equals(object? obj) => obj is Key other && Equals(other);

        public override int GetHashCode() => _source.GetHashCode() ^ RuntimeHelpers.GetHashCode(_reason);
    }

    private sealed record Entry(string Source, LossReason Reason, long Order, string? Example)
    {
        public long Count { get; set; }
    }
}
