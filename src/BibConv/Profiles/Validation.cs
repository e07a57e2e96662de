using BibConv.Formats;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Profiles;

/// <summary>A run of <c>validate</c>.</summary>
internal static class Validation
{
    /// <summary>Checks the inputs. <paramref name="found"/> hears of every finding, whereas the report keeps the first of each code.</summary>
    public static Report Run(string profile, ConversionOptions options, IReadOnlyList<string> paths, string? reportPath, Action<Problem>? found, CancellationToken cancellation)
    {
        var settings = new Settings(options);
        var format = new ValidationFormat(Profile.Named(settings.Mappings, profile));
        if (options.Mappings is not null)
            FormatRegistry.CheckTables(settings);
        var inputs = Input.Expand(paths.Count == 0 ? ["-"] : paths);
        OutputFile.EnsureDistinct(inputs, ("--report", reportPath));

        using var sink = new StreamSink(OutputFile.Borrow(Stream.Null), Wrapper.None);
        using var reportFile = reportPath is null ? null : OutputFile.Create(reportPath);
        var job = new Job(settings, format)
        {
            Found = found,
            Reported = report =>
            {
                reportFile?.Write(ReportWriter.For(reportPath!, report));
                reportFile?.Complete();
            },
        };
        return job.Run(inputs, sink, cancellation);
    }
}
