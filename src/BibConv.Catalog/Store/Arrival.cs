using BibConv.Pipeline;

namespace BibConv.Catalog.Store;

/// <summary>What the store needs to know of a delivered record, beside its bytes.</summary>
internal sealed record Arrival(RecordKey Key, RecordVersion Version, Reading Reading, Envelope? Envelope, IReadOnlyList<(RecordKey Key, string SortKey)> Parents)
{
    /// <summary>True for a deletion that is only an OAI-PMH header.</summary>
    public bool IsBare => Version.Size == 0;

    /// <summary>The OAI identifier, unless it tells catalogue and id by itself.</summary>
    public string? Alias => Envelope is { Identifier: { Length: > 0 } identifier, IsDnb: false } ? identifier : null;
}
