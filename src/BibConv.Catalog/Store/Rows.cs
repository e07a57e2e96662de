using BibConv.Pipeline;

namespace BibConv.Catalog.Store;

/// <summary>A record's identity. Ids collide between catalogues; an unknown catalogue is the empty string.</summary>
internal readonly record struct RecordKey(string Catalogue, string Id)
{
    public override string ToString() => Catalogue.Length == 0 ? Id : $"({Catalogue}){Id}";
}

/// <summary>A record as it was delivered, or its tombstone, whose bytes may be empty.</summary>
internal sealed record StoredRecord(RecordKey Key, RecordVersion Version, long Run, Reading Reading, Envelope? Envelope, byte[] Raw)
{
    public bool IsDeleted => Version.IsDeleted;
}

/// <summary>A set, series or host that a part links to and that is not at hand, with one of those parts.</summary>
internal sealed record MissingParent(RecordKey Key, RecordKey Part, string? PartIdentifier)
{
    public bool IsDeleted { get; init; }

    /// <summary>When it was last asked for in vain.</summary>
    public DateTime? Tried { get; init; }

    public string? Cause { get; init; }
}

/// <summary>What became of the records of a delivery or a run. A version that is not newer than the stored one is unchanged.</summary>
internal readonly record struct Tally(long Added = 0, long Changed = 0, long Deleted = 0, long Unchanged = 0, long Rejected = 0, long Skipped = 0)
{
    public long Read => Added + Changed + Deleted + Unchanged + Rejected + Skipped;

    public static Tally operator +(Tally a, Tally b) => new(
        a.Added + b.Added, a.Changed + b.Changed, a.Deleted + b.Deleted, a.Unchanged + b.Unchanged, a.Rejected + b.Rejected, a.Skipped + b.Skipped);

    public override string ToString() =>
        $"{Added} added, {Changed} changed, {Deleted} deleted, {Unchanged} unchanged, {Rejected} rejected, {Skipped} skipped";
}

internal sealed record RunRow(long Id, string Command, string Started, string? Finished, string Outcome, Tally Tally, string? Message);
