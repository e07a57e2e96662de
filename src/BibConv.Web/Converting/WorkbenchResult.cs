using System.Text;
using BibConv.Formats.Rdf;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Web.Http;

namespace BibConv.Web.Converting;

/// <summary><c>POST /workbench</c>: the lower half of the workbench, as a fragment of HTML.</summary>
internal sealed class WorkbenchResult
{
    /// <summary>A browser gets slow with more; the counts and the download cover everything.</summary>
    private const int ShownRecords = 50, ShownValues = 20_000, ShownBytes = 256 * 1024;

    private readonly List<Html> _records = [];
    private string? _from;
    private int _values;

    public static Reply Answer(Upload upload, CancellationToken cancellation)
    {
        var result = new WorkbenchResult();
        var (report, output) = upload.Convert(new WatchedFormat(upload.To, result.Add), cancellation);
        return Reply.Page(result.Show(report, upload.To, output.Span));
    }

    private static Html Legend(long count, string outcome) => $"<span class='{(count > 0 ? "legend" : "")} {outcome}'>{count} {outcome}</span>";

    private void Add(Workspace workspace)
    {
        // Every RDF syntax reaches the workers as N-Triples.
        _from ??= workspace.Source is Graph ? workspace.Input.Format!.Family.Name : workspace.Input.Format!.Name;
        if (_records.Count == ShownRecords || _values > ShownValues)
            return;
        var record = workspace.Source!;
        var id = workspace.Input.Format!.Family.IdOf(record);
        _values += record.ValueCount;
        _records.Add($"<h3>Record {workspace.Place.Ordinal} <code>{id.ToString()}</code></h3>{new Listing(workspace.Ledger).Of(record)}");
    }

    private Html Show(Report report, Format to, ReadOnlySpan<byte> output)
    {
        var (records, values) = (report.Records, report.Values);
        (long Count, string Fate)[] unwritten = [(records.Rejected, "rejected"), (records.Skipped, "skipped"), (records.Deleted, "deleted")];
        // ISO 2709 and its kin have no line breaks of their own.
        var text = Encoding.UTF8.GetString(output[..Math.Min(output.Length, ShownBytes)]).Replace("\u001D", "\u001D\n", StringComparison.Ordinal);
        return $"""
            <p id="summary">{HtmlReport.Count(records.Written, "record")} written{Html.Each(unwritten.Where(fate => fate.Count > 0), fate => $", <b>{fate.Count} {fate.Fate}</b>")}.
            {HtmlReport.Count(values.Read, "value")}: {values.Carried} carried, {Legend(values.Ignored, "ignored")}, {Legend(values.Dropped, "dropped")}.
            {Html.If(report.Errors + report.Warnings > 0, $"<a href='#problems'>{HtmlReport.Count(report.Errors, "error")}, {HtmlReport.Count(report.Warnings, "warning")}</a>")}</p>
            <div class="pair">
            <section class="card"><h2>Source <code>{_from}</code></h2><div class="pane" id="source" tabindex="0" role="region" aria-label="Source">
            {Html.Each(_records, record => record, "\n")}
            {Html.If(_records.Count == 0, $"<p class='soft'>No record was written.</p>")}
            {Html.If(records.Written > _records.Count, $"<p class='soft'>The first {_records.Count} of {records.Written} records are shown.</p>")}
            </div></section>
            <section class="card"><h2>Result <code>{to.Name}</code></h2><div class="pane" tabindex="0" role="region" aria-label="Result">
            <pre id="result" class="text">{text}</pre>
            {Html.If(output.Length > ShownBytes, $"<p class='soft'>This is the beginning; the download has all {output.Length} bytes.</p>")}
            </div></section>
            </div>
            <section class="card" id="problems"><h2>Problems</h2>{HtmlReport.Problems(report)}</section>
            """;
    }
}
