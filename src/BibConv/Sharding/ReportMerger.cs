using System.Text.Json;
using BibConv.Reporting;

namespace BibConv.Sharding;

/// <summary>Adds up the reports of shards to the one that a single run gives.</summary>
internal static class ReportMerger
{
    private static readonly Dictionary<string, ProblemCode> Codes = Enum.GetValues<ProblemCode>().ToDictionary(Finding.NameOf);

    public static Report Merge(IReadOnlyList<Manifest> shards)
    {
        var records = new RecordCounts
        {
            Written = Sum("records", "written"),
            Rejected = Sum("records", "rejected"),
            Skipped = Sum("records", "skipped"),
            Deleted = Sum("records", "deleted"),
        };
        var values = new ValueCounts(Sum("values", "carried"), Sum("values", "ignored"), Sum("values", "dropped"));
        var losses = All("losses")
            .GroupBy(loss => (Source: Words(loss, "source")!, Outcome: Words(loss, "outcome")!, Reason: Words(loss, "reason")!))
            .Select(group => new Loss(group.Key.Source, group.Key.Outcome, group.Key.Reason, group.Sum(loss => loss.GetProperty("count").GetInt64()), Words(group.First(), "example")))
            .OrderBy(loss => loss.Outcome, StringComparer.Ordinal).ThenByDescending(loss => loss.Count).ThenBy(loss => $"{loss.Source} {loss.Reason}", StringComparer.Ordinal);

        var counts = new SortedDictionary<string, long>(StringComparer.Ordinal);
        foreach (var count in shards.SelectMany(shard => shard.Report.GetProperty("problemCounts").EnumerateObject()))
            counts[count.Name] = counts.GetValueOrDefault(count.Name) + count.Value.GetInt64();

        // The builder knows how many problems and notes a report keeps. A single run books those of stylesheets last.
        var kept = new ReportBuilder();
        foreach (var problem in Problems(shards).OrderBy(problem => Codes[problem.Code] is ProblemCode.TransformFailed or ProblemCode.TransformMessage))
            kept.Add(problem);
        foreach (var note in All("notes"))
            kept.AddNote(note.GetString()!);
        return new Report(records, values, [.. losses], kept.Problems, counts, shards.Sum(shard => shard.Errors), shards.Sum(shard => shard.Warnings)) { Notes = kept.Build().Notes };

        long Sum(string group, string name) => shards.Sum(shard => shard.Report.GetProperty(group).GetProperty(name).GetInt64());

        IEnumerable<JsonElement> All(string list) => shards.SelectMany(shard => shard.Report.GetProperty(list).EnumerateArray());
    }

    /// <summary>The problems, with records numbered from the start of their file again.</summary>
    private static IEnumerable<Problem> Problems(IEnumerable<Manifest> shards)
    {
        var (file, before) = ((string?)null, 0L);
        foreach (var shard in shards)
        {
            foreach (var problem in shard.Report.GetProperty("problems").EnumerateArray())
            {
                var finding = new Finding(Codes[Words(problem, "code")!], Words(problem, "severity") == "error", Words(problem, "message")!);
                var name = Words(problem, "file")!;
                yield return new Problem(finding, name, Number(problem, "record") + (name == file ? before : 0), Number(problem, "offset"), Words(problem, "id"));
            }

            if (shard.LastFile is not null)
                (file, before) = (shard.LastFile, shard.RecordsOfLastFile + (shard.LastFile == file ? before : 0));
        }
    }

    private static string? Words(JsonElement element, string name) => element.GetProperty(name).GetString();

    private static long? Number(JsonElement element, string name) => element.GetProperty(name) is { ValueKind: JsonValueKind.Number } number ? number.GetInt64() : null;
}
