using BibConv.Reporting;
using BibConv.Web.Http;
using Microsoft.AspNetCore.Http;

namespace BibConv.Web.Converting;

/// <summary><c>POST /convert</c>.</summary>
internal static class ConvertRoute
{
    /// <summary>Few clients read headers, so a result that lacks records is sent only to one that asked for it.</summary>
    public static Reply Answer(Upload upload, CancellationToken cancellation)
    {
        var (report, output) = upload.Convert(upload.To, cancellation);
        var (records, values) = (report.Records, report.Values);
        var reply = upload.ReportForm is not null ? ReportOf(report, upload.ReportForm)
            : report.Errors > 0 && !upload.IsPartial ? ReportOf(report, "json") with { Status = StatusCodes.Status422UnprocessableEntity }
            : new Reply(MediaTypes.ContentType(MediaTypes.Of(upload.To)), output);
        return reply
            .With("Bibconv-Records", $"read={records.Read}, written={records.Written}, rejected={records.Rejected}, skipped={records.Skipped}, deleted={records.Deleted}")
            .With("Bibconv-Values", $"read={values.Read}, carried={values.Carried}, ignored={values.Ignored}, dropped={values.Dropped}")
            .With("Bibconv-Problems", $"errors={report.Errors}, warnings={report.Warnings}");
    }

    private static Reply ReportOf(Report report, string form)
    {
        using var body = new MemoryStream();
        ReportWriter.For($"report.{form}", report)(body);
        return new Reply(form == "html" ? MediaTypes.ContentType(MediaTypes.Page) : "application/json", body.ToArray());
    }
}
