using System.Globalization;

namespace BibConv.Reporting;

/// <summary>A report as one self-contained page without scripts. It holds all that the JSON form holds.</summary>
internal static class HtmlReport
{
    /// <summary>Longer lists are folded, so that the problems stay within reach.</summary>
    private const int OpenLosses = 25, OpenProblems = 10;

    public static void Write(Report report, Stream output)
    {
        var (records, values) = (report.Records, report.Values);
        output.Write(HtmlPage.Of("Conversion report", $"<b>bibconv</b>", $"""
            <div><h1>Conversion report</h1>
            <p class="soft">{Count(records.Read, "record")} read, with {Count(report.Errors, "error")} and {Count(report.Warnings, "warning")}.</p></div>
            <div class="pair">
            {Totals("Records", [("written", records.Written), ("rejected", records.Rejected), ("skipped", records.Skipped), ("deleted", records.Deleted)])}
            {Totals("Values of the written records", [("carried", values.Carried), ("ignored", values.Ignored), ("dropped", values.Dropped)])}
            </div>
            <section class="card" id="dropped"><h2>Dropped, by field</h2>{Losses(report, "dropped", OpenLosses)}</section>
            <section class="card" id="problems"><h2>Problems, by code</h2>{Problems(report)}</section>
            <section class="card" id="ignored"><h2>Ignored on purpose</h2>{Losses(report, "ignored", OpenLosses / 2)}</section>
            """).ToUtf8());
    }

    /// <summary>The problems by code, errors first, and then the notes.</summary>
    public static Html Problems(Report report)
    {
        var groups = report.Problems.GroupBy(problem => problem.Code)
            .OrderByDescending(group => group.Any(problem => problem.IsError)).ThenByDescending(group => report.ProblemCounts.GetValueOrDefault(group.Key));
        return $"""
            {Html.If(report.Problems.Count == 0, $"<p class='soft'>No problems.</p>")}
            {Html.Each(groups, group => ProblemsOfCode([.. group], report.ProblemCounts.GetValueOrDefault(group.Key)))}
            {Html.Each(report.Notes, note => $"<p class='soft text'>Note: {note}</p>")}
            """;
    }

    public static Html Count(long number, string noun) => $"{number} {noun}{(number == 1 ? "" : "s")}";

    private static Html Totals(string heading, (string Name, long Count)[] counts)
    {
        var sum = counts.Sum(count => count.Count);
        return $"""
            <section class="card"><h2>{heading}</h2>
            <div class="stack">{Html.Each(counts.Where(count => count.Count > 0), count => $"<span class='{count.Name}' style='width:{Percent(count.Count, sum)}'></span>")}</div>
            <dl class="totals"><div><dt>read</dt><dd>{sum}</dd></div>{Html.Each(counts, count => $"<div><dt class='key {count.Name}'>{count.Name}</dt><dd>{count.Count}</dd></div>")}</dl>
            </section>
            """;
    }

    private static Html Losses(Report report, string outcome, int open)
    {
        var losses = report.Losses.Where(loss => loss.Outcome == outcome).ToList();
        if (losses.Count == 0)
            return $"<p class='soft'>Nothing was {outcome}.</p>";
        var most = losses.Max(loss => loss.Count);
        return $"{Chart(losses.Take(open))}{Html.If(losses.Count > open, $"<details><summary>{losses.Count - open} more</summary>{Chart(losses.Skip(open))}</details>")}";

        Html Chart(IEnumerable<Loss> rows) => $"""
            <div class="scroll"><table class="chart {outcome}">
            <thead><tr><th>Field</th><td></td><th class="number">Values</th><th>Reason</th><th>First in record</th></tr></thead>
            <tbody>{Html.Each(rows, loss => $"""
                <tr><th scope="row"><code class="text">{loss.Source}</code></th><td><div class="bar" style="width:{Percent(loss.Count, most)}"></div></td><td class="number">{loss.Count}</td><td>{loss.Reason}</td><td><code class="text">{loss.Example}</code></td></tr>
                """, "\n")}</tbody></table></div>
            """;
    }

    private static Html ProblemsOfCode(List<Problem> problems, long total) => $"""
        <details{Html.If(problems.Count <= OpenProblems, $" open")}>
        <summary>{Html.Each(problems.Select(problem => problem.Severity).Distinct().Order(StringComparer.Ordinal), severity => $"<span class='badge {severity}'>{severity}</span> ")}<code>{problems[0].Code}</code> <span class="soft">× {total}</span></summary>
        <div class="scroll"><table>
        <thead><tr><th>File</th><th class="number">Record</th><th class="number">Byte</th><th>Id</th><th>Cause</th></tr></thead>
        <tbody>{Html.Each(problems, problem => $"""
            <tr><td><code class="text">{problem.File}</code></td><td class="number">{Optional(problem.Record)}</td><td class="number">{Optional(problem.Offset)}</td><td><code class="text">{problem.Id}</code></td><td class="text">{problem.Message}</td></tr>
            """, "\n")}</tbody></table></div>
        {Html.If(total > problems.Count, $"<p class='soft'>The first {problems.Count} of {total} are listed.</p>")}
        </details>
        """;

    private static string? Optional(long? number) => number?.ToString(CultureInfo.InvariantCulture);

    private static string Percent(long part, long whole) => (100.0 * part / whole).ToString("0.##", CultureInfo.InvariantCulture) + "%";
}
