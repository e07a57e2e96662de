using System.Text.Json.Nodes;
using BibConv.Catalog.Publish;
using BibConv.Catalog.Store;

namespace BibConv.Catalog.Nightly;

/// <summary>What became of a delivery: it was <c>applied</c>, is <c>known</c> already, or is <c>incomplete</c> or <c>unreadable</c>.</summary>
internal sealed record DeliveryResult(string Name, string Sha256, string Outcome, long Records);

internal sealed record ExportResult(string Path, long? Since, Report Report);

/// <summary>What a run did. Its JSON is that of a conversion's report, with the run, its deliveries, exports and release added.</summary>
internal sealed record RunReport(RunRow Run, Report Intake, IReadOnlyList<DeliveryResult> Deliveries, IReadOnlyList<ExportResult> Exports)
{
    public Publication? Publication { get; init; }

    public int ExitStatus => Run.Outcome switch { "done" => 0, "problems" => 1, _ => 2 };

    public void WriteJson(Stream output)
    {
        var (root, tally) = (ReportJson.Of(Intake), Run.Tally);
        root.Insert(0, "run", new JsonObject
        {
            ["id"] = Run.Id,
            ["command"] = Run.Command,
            ["started"] = Run.Started,
            ["finished"] = Run.Finished,
            ["outcome"] = Run.Outcome,
            ["status"] = ExitStatus,
            ["message"] = Run.Message,
            ["added"] = tally.Added,
            ["changed"] = tally.Changed,
            ["deleted"] = tally.Deleted,
            ["unchanged"] = tally.Unchanged,
        });
        root["deliveries"] = new JsonArray([.. Deliveries.Select(delivery =>
            new JsonObject { ["name"] = delivery.Name, ["sha256"] = delivery.Sha256, ["outcome"] = delivery.Outcome, ["records"] = delivery.Records })]);
        root["exports"] = new JsonArray([.. Exports.Select(export =>
            new JsonObject { ["path"] = export.Path, ["since"] = export.Since, ["report"] = ReportJson.Of(export.Report) })]);
        if (Publication is not null)
        {
            root["publish"] = Publication.ToJson();
            root["publish"]!["report"] = ReportJson.Of(Publication.Report);
        }

        ReportJson.Write(root, output);
    }

    /// <summary>The run in a few lines, for a terminal or for cron's mail.</summary>
    public IEnumerable<string> Summary()
    {
        foreach (var line in Intake.Notes.Take(5).Select(note => $"note: {note}").Concat(Excerpt(Intake)))
            yield return line;
        foreach (var (path, _, report) in Exports)
        {
            foreach (var line in Excerpt(report))
                yield return line;
            yield return $"{path}: {report.Records.Written} written, {report.Records.Rejected} rejected"
                + (report.Records.Deleted > 0 ? $", {report.Records.Deleted} listed as deleted" : "");
        }

        foreach (var line in Publication is null ? [] : Excerpt(Publication.Report).Concat(Publication.Summary()))
            yield return line;

        var deliveries = Deliveries.CountBy(delivery => delivery.Outcome).Select(group => $"{group.Value} {group.Key}");
        yield return $"run {Run.Id}: {Run.Tally}" + (Deliveries.Count > 0 ? $"; deliveries: {string.Join(", ", deliveries)}" : "");
        if (Run.Message is not null)
            yield return $"bibconv: {Run.Message}";
    }

    private static IEnumerable<string> Excerpt(Report report)
    {
        const int PerCode = 3;
        foreach (var problems in report.Problems.GroupBy(problem => problem.Code))
        {
            foreach (var problem in problems.Take(PerCode))
                yield return problem.ToString();
            if (report.ProblemCounts[problems.Key] - PerCode is > 0 and var more)
                yield return $"... and {more} more [{problems.Key}]";
        }
    }
}
