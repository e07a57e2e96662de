namespace BibConv.Reporting;

/// <summary>Picks the form of <c>--report</c> by the file's name.</summary>
internal static class ReportWriter
{
    /// <summary>Writes a page for <c>.html</c> and <c>.htm</c>, also before <c>.gz</c>; else the JSON, which may hold more than the report.</summary>
    public static Action<Stream> For(string path, Report report, Action<Stream>? json = null)
    {
        var plain = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
        return Path.GetExtension(plain).ToLowerInvariant() is ".html" or ".htm" ? stream => HtmlReport.Write(report, stream) : json ?? report.WriteJson;
    }
}
