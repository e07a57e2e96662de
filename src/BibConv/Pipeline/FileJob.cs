using BibConv.Formats;
using BibConv.IO;

namespace BibConv.Pipeline;

/// <summary>A conversion from paths to paths, with the checks that keep a run from destroying its own input.</summary>
internal sealed record FileJob(ConversionOptions Options, IReadOnlyList<string> Inputs)
{
    /// <summary>The output file; standard output if null or <c>-</c>.</summary>
    public string? Output { get; init; }

    public string? ReportFile { get; init; }

    /// <summary>Called from any thread with the records so far, and the share of the input that was read if its size is known.</summary>
    public Action<long, double?>? Progress { get; init; }

    public Report Run(CancellationToken cancellation)
    {
        var settings = new Settings(Options);
        var output = Output is null or "-" ? null : Output;
        var to = FormatRegistry.Writer(Options.To, output);
        if (Options.Mappings is not null)
            FormatRegistry.CheckTables(settings);

        var inputs = Input.Expand(Inputs.Count == 0 ? ["-"] : Inputs);
        OutputFile.EnsureDistinct(inputs, ("-o", output), ("--report", ReportFile), ("--rejects", Options.Rejects));
        var size = inputs.All(input => input.Size is not null) ? inputs.Sum(input => input.Size) : null;

        using var reportFile = ReportFile is null ? null : OutputFile.Create(ReportFile);
        using var sink = new StreamSink(output is null ? OutputFile.StandardOutput() : OutputFile.Create(output), to.WrapperFor(settings));
        var job = new Job(settings, to)
        {
            Progress = Progress is null ? null : records => Progress(records, size > 0 ? inputs.Sum(input => input.BytesRead) / (double)size : null),
            Reported = report =>
            {
                reportFile?.Write(report.WriteJson);
                reportFile?.Complete();
            },
        };
        return job.Run(inputs, sink, cancellation);
    }
}
