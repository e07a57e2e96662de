using BibConv.Formats;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Catalog.Harvest;

/// <summary>A harvest without a store: each page is converted and written while the next is fetched.</summary>
internal sealed record HarvestJob(ConversionOptions Options, PagedSource Source, Surroundings Surroundings)
{
    /// <summary>The output file; standard output if null or <c>-</c>.</summary>
    public string? Output { get; init; }

    public string? ReportFile { get; init; }

    public ParentSource? Parents { get; init; }

    public Action<long>? Progress { get; init; }

    public Report Run(CancellationToken cancellation)
    {
        var settings = new Settings(Options);
        var output = Output is "-" ? null : Output;
        var to = FormatRegistry.Writer(Options.To, output);
        if (Options.Mappings is not null)
            FormatRegistry.CheckTables(settings);
        OutputFile.EnsureDistinct([], ("-o", output), ("--report", ReportFile), ("--rejects", Options.Rejects));

        using var reportFile = ReportFile is null ? null : OutputFile.Create(ReportFile);
        using var sink = new StreamSink(output is null ? OutputFile.StandardOutput() : OutputFile.Create(output), to.WrapperFor(settings));
        var parents = Parents is null ? null : new ParentQueue(Parents, settings);
        var pages = Source.Pages(null, Surroundings, cancellation).Concat(parents?.Pages(Surroundings, cancellation) ?? []);
        using var reader = new PageReader(pages, settings, parents);
        var job = new Job(settings, to)
        {
            Progress = Progress,
            Reported = report =>
            {
                reportFile?.Write(ReportWriter.For(ReportFile!, report));
                reportFile?.Complete();
            },
        };
        return job.Run(reader.Fill, () => reader.SawUnreadable, sink, cancellation);
    }
}
