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
}
