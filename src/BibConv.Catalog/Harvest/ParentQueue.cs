using BibConv.Catalog.Store;
using BibConv.Pipeline;

namespace BibConv.Catalog.Harvest;

/// <summary>Watches the records of a harvest without a store, and fetches the head records that they lack, and theirs in turn.</summary>
internal sealed class ParentQueue(ParentSource source, Settings settings)
{
    private readonly Inspector _inspector = new(settings);
    private readonly HashSet<RecordKey> _present = [], _queued = [];
    private readonly Queue<MissingParent> _queue = [];

    public void Watch(Batch batch)
    {
        foreach (var frame in batch.Frames)
        {
            if (frame.IsNotice || _inspector.Inspect(frame, batch.Input) is not { } record)
                continue;
            if (!record.Version.IsDeleted)
                _present.Add(record.Key);
            // Each is queued once, which ends every cycle.
            foreach (var (parent, _) in record.Parents.Where(parent => _queued.Add(parent.Key)))
                _queue.Enqueue(new MissingParent(parent, record.Key, record.Envelope?.Identifier));
        }
    }

    /// <summary>Each page must have been watched before the next is asked for.</summary>
    public IEnumerable<Page> Pages(Surroundings surroundings, CancellationToken cancellation)
    {
        using var client = new OaiClient(source.Remote, surroundings);
        while (_queue.TryDequeue(out var parent))
        {
            var cause = "it belongs to another catalogue";
            if (!_present.Contains(parent.Key) && source.IdentifierOf(parent) is { } identifier && client.GetRecord(identifier, source.Prefix, out cause, cancellation) is { } page)
            {
                yield return page;
                cause = "the server answered with a deletion, or with another record";
            }

            if (!_present.Contains(parent.Key))
                yield return new Page(source.Remote.Name, null, Problem: ParentSource.Unresolved(parent, cause));
        }
    }
}
