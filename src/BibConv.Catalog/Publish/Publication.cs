using System.Text.Json.Nodes;

namespace BibConv.Catalog.Publish;

/// <summary>What was sent to a graph that now has the release's number of triples.</summary>
internal sealed record GraphResult(string Iri, long Triples, long Added, long Removed, bool IsReloaded);

/// <summary>What publishing did. If nothing had changed, <paramref name="Release"/> is the one that was there.</summary>
internal sealed record Publication(string Path, Release Release, bool IsNew, Report Report, List<string> Notes)
{
    public GraphResult? Graph { get; init; }

    /// <summary>Why the triple store is not up to date.</summary>
    public string? Failure { get; init; }

    public IEnumerable<string> Summary()
    {
        foreach (var note in Notes)
            yield return $"note: {note}";
        yield return $"{Path}: {Release.Triples} triples of {Release.Records} records"
            + (!IsNew ? "; nothing has changed, so there is no new release" : Release.Delta is { } delta ? $"; {delta.Added} added, {delta.Removed} removed" : "");
        if (Graph is not null)
            yield return $"graph {Graph.Iri}: {(Graph.IsReloaded ? "loaded in full; " : "")}{Graph.Added} added, {Graph.Removed} removed, {Graph.Triples} counted";
    }

    public JsonObject ToJson() => new()
    {
        ["path"] = Path,
        ["release"] = Release.Number,
        ["new"] = IsNew,
        ["triples"] = Release.Triples,
        ["added"] = IsNew ? Release.Delta?.Added : 0,
        ["removed"] = IsNew ? Release.Delta?.Removed : 0,
        ["graph"] = Graph is null ? null
            : new JsonObject { ["iri"] = Graph.Iri, ["triples"] = Graph.Triples, ["added"] = Graph.Added, ["removed"] = Graph.Removed, ["reloaded"] = Graph.IsReloaded },
        ["failure"] = Failure,
        ["notes"] = new JsonArray([.. Notes.Select(note => JsonValue.Create(note))]),
    };

    /// <summary>The report of the conversion, with <c>publish</c> added.</summary>
    public void WriteJson(Stream output)
    {
        var root = ReportJson.Of(Report);
        root["publish"] = ToJson();
        ReportJson.Write(root, output);
    }
}
