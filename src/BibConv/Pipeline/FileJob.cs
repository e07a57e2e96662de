using BibConv.Formats;
using BibConv.IO;

namespace BibConv.Pipeline;

/// <summary>A conversion from paths to paths, with the checks that keep a run from destroying its own input.</summary>
internal sealed record FileJob(ConversionOptions Options, IReadOnlyList<string> Inputs)
{
    /// <summary>The output file; standard output if null or <c>-</c>.</summary>
    public string? Output { get; init; }

    /// <summary>A folder that receives a file per record, in place of <see cref="Output"/>.</summary>
    public string? SplitFolder { get; init; }

    public string? ReportFile { get; init; }

    /// <summary>Called from any thread with the records so far, and the share of the input that was read if its size is known.</summary>
    public Action<long, double?>? Progress { get; init; }

    public Report Run(CancellationToken cancellation)
    {
        var settings = new Settings(Options);
        var output = Output is null or "-" ? null : Output;
        if (SplitFolder is not null && Output is not null)
            throw new ConversionException("give either --split or -o");
        var to = FormatRegistry.Writer(Options.To, output);
        if (Options.Mappings is not null)
            FormatRegistry.CheckTables(settings);

        var inputs = Input.Expand(Inputs.Count == 0 ? ["-"] : Inputs);
        OutputFile.EnsureDistinct(inputs, ("-o", output), ("--report", ReportFile), ("--rejects", Options.Rejects));
        var size = inputs.All(input => input.Size is not null) ? inputs.Sum(input => input.Size) : null;

        using var sink = CreateSink(output, to, to.WrapperFor(settings));
        using var reportFile = ReportFile is null ? null : OutputFile.Create(ReportFile);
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

    private IRecordSink CreateSink(string? output, Format to, Wrapper wrapper)
    {
        if (SplitFolder is null)
            return new StreamSink(output is null ? OutputFile.StandardOutput() : OutputFile.Create(output), wrapper);
        // A format that is named after its family has no extension of its own, and is written as the family's first.
        var extension = to.Extensions.Concat(FormatRegistry.All.Where(format => format.Family == to.Family).SelectMany(format => format.Extensions)).FirstOrDefault(".txt");
        return new SplitSink(SplitFolder, extension, wrapper);
    }
}
