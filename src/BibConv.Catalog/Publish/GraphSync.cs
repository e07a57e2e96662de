using System.IO.Hashing;
using BibConv.Catalog.Harvest;

namespace BibConv.Catalog.Publish;

/// <summary>
/// How far a graph has got: on its way to a release, by a full load or by that release's delta, <paramref name="Sent"/> triples
/// were acknowledged. Of a delta, the removals come first.
/// </summary>
internal sealed record GraphState(long Release, string Sha256, bool IsLoad, long Sent, bool IsComplete);

/// <summary>Brings a graph up to a release: by the deltas since the one it has where that is possible, and else by loading it in full.</summary>
internal sealed class GraphSync(ReleaseFolder folder, Endpoint endpoint, RemoteGraph graph, List<string> notes)
{
    private const int MaxBatchBytes = 1 << 20;

    /// <summary>A graph is known by where it is queried, so one protocol can load it and the other keep it up.</summary>
    private readonly string _statePath = folder.StatePath($"graph-{XxHash3.HashToUInt64(Text.From($"{endpoint.Query ?? endpoint.Remote.Url} {endpoint.Graph}")):x16}.json");

    private long _added, _removed;
    private bool _isReloaded;

    public GraphResult Run(Release target)
    {
        var state = endpoint.Reloads ? null : ReleaseFolder.ReadJson<GraphState>(_statePath);
        if (state is not null && StepsFrom(state, target) is { } steps)
        {
            foreach (var release in steps)
                Apply(release, release.Number == state.Release ? Resumed(release, state) : new GraphState(release.Number, release.Sha256, IsLoad: false, 0, IsComplete: false));
            var found = graph.Count();
            if (found == target.Triples)
                return Result(target);
            notes.Add($"the graph had {found} triples in place of {target.Triples}, so it is loaded in full");
        }
        else if (graph.Count() is > 0 and var present && state is null)
        {
            // Counting first also shows a wrong address or login while the graph is still whole.
            notes.Add($"the {present} triples that were in the graph are replaced");
        }

        Apply(target, new GraphState(target.Number, target.Sha256, IsLoad: true, 0, IsComplete: false));
        var count = graph.Count();
        return count == target.Triples ? Result(target) : throw new SourceException(
            $"{endpoint.Remote.Name}: the server accepted all {target.Triples} triples, but {count} are counted in the graph"
            + (endpoint.Query is null ? "; if the server cuts long answers off, name a query endpoint" : ""));
    }

    private GraphResult Result(Release target) => new(endpoint.Graph, target.Triples, _added, _removed, _isReloaded);

    /// <summary>The releases to apply, the interrupted one first; null if one of them is gone or cannot be applied.</summary>
    private List<Release>? StepsFrom(GraphState state, Release target)
    {
        List<Release> steps = [];
        var sha256 = state.Sha256;
        for (var number = state.IsComplete ? state.Release + 1 : state.Release; number <= target.Number; number++)
        {
            var (release, isResumed) = (folder.Find(number), number == state.Release);
            if (release is null || (isResumed ? release.Sha256 : release.Delta?.FromSha256) != sha256
                || !(isResumed && state.IsLoad ? folder.IsIntact(release, Release.Dump) : folder.IsIntact(release, Release.Added, Release.Removed)))
            {
                notes.Add($"the deltas from release {Release.NameOf(state.Release)} on are not all there, so the graph is loaded in full");
                return null;
            }

            // The Graph Store protocol cannot remove single triples.
            if (endpoint.IsGraphStore && !(isResumed && state.IsLoad) && release.Delta!.Removed > 0)
                return null;
            steps.Add(release);
            sha256 = release.Sha256;
        }

        return sha256 == target.Sha256 ? steps : null;
    }

    /// <summary>A server that crashed may have lost the last things it acknowledged. A count would miss as many lost additions as removals.</summary>
    private GraphState Resumed(Release release, GraphState state)
    {
        var removals = state.IsLoad ? 0 : release.Delta!.Removed;
        var isAddition = state.Sent > removals;
        var place = state.Sent - (isAddition ? removals : 0);
        var last = Triples(release, state, isAddition).SkipWhile(_ => --place > 0).Take(1);
        if (state.Sent == 0 || last.Any(triple => graph.Has(triple) == !isAddition))
            return state with { Sent = 0 };
        notes.Add($"release {release.Name} is taken up again after {state.Sent} triples");
        return state;
    }

    private void Apply(Release release, GraphState state)
    {
        // Saved first, so that no run takes a graph that was touched for the release before.
        ReleaseFolder.WriteJson(_statePath, state);
        _isReloaded |= state.IsLoad;
        if (state is { IsLoad: true, Sent: 0 })
            graph.Clear();
        var removals = state.IsLoad ? 0 : release.Delta!.Removed;
        if (state.Sent < removals)
            _removed += Send(Triples(release, state, isAddition: false), state.Sent, graph.Remove, ref state);
        _added += Send(Triples(release, state, isAddition: true), state.Sent - removals, graph.Add, ref state);
        ReleaseFolder.WriteJson(_statePath, state with { IsComplete = true });
    }

    private IEnumerable<Text> Triples(Release release, GraphState state, bool isAddition) =>
        TripleFile.Read(folder.PathOf(release.Number, state.IsLoad ? Release.Dump : isAddition ? Release.Added : Release.Removed));

    private long Send(IEnumerable<Text> triples, long skipped, Action<Text> send, ref GraphState state)
    {
        var (batch, before) = (new ByteBuffer(), state.Sent);
        using var source = triples.GetEnumerator();
        while (skipped > 0 && source.MoveNext())
            skipped--;
        while (true)
        {
            var count = 0;
            for (batch.Length = 0; count < endpoint.BatchSize && batch.Length < MaxBatchBytes && source.MoveNext(); count++)
                RemoteGraph.Append(source.Current, batch);
            if (count == 0)
                return state.Sent - before;
            send(batch.Content);
            ReleaseFolder.WriteJson(_statePath, state = state with { Sent = state.Sent + count });
        }
    }
}
