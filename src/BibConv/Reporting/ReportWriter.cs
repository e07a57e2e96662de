namespace BibConv.Reporting;

/// <summary>Picks the form of <c>--report</c> by the file's name.</summary>
internal static class ReportWriter
{
    /// <summary>HTML for <c>.html</c> and <c>.htm</c>, also before <c>.gz</c>; else JSON.</summary>
    public static Action<Report, Stream> For(string path)
    {
        var plain = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
        return Path.GetExtension(plain).ToLowerInvariant() is ".html" or ".htm" ? HtmlReport.Write : JsonReport.Write;
    }

    /// <summary>Writes the report as a page if the name asks for one, and else the JSON, which may hold more than the report.</summary>
    public static Action<Stream> For(string path, Report report, Action<Stream>? json = null) =>
        For(path) == HtmlReport.Write ? stream => HtmlReport.Write(report, stream) : json ?? report.WriteJson;
}
