using BibConv.Catalog.Harvest;
using BibConv.Catalog.Store;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Catalog.Nightly;

/// <summary>A run that only fills a store: from files that the user names, or from one harvest.</summary>
internal sealed record IngestJob(string Store, ConversionOptions Options, Surroundings Surroundings)
{
    public string? ReportFile { get; init; }

    public RunReport Ingest(IReadOnlyList<string> paths, bool force, CancellationToken cancellation)
    {
        var inputs = Input.Expand(paths.Count == 0 ? ["-"] : paths);
        return Run("ingest", inputs, (run, settings) =>
        {
            var step = new DeliveryStep(run, settings) { Force = force };
            foreach (var input in inputs)
                run.Attempt(input.Name, ProblemCode.SourceFailed, () => step.Apply(input));
            if (run.Deliveries.Count > 0 && run.Deliveries.TrueForAll(delivery => delivery.Outcome == "unreadable"))
                throw new ConversionException($"{run.Deliveries[0].Name}: no record could be read");
        }, cancellation);
    }

    public RunReport Harvest(PagedSource source, ParentSource? parents, CancellationToken cancellation) => Run("harvest", [], (run, settings) =>
    {
        var step = new HarvestStep(run, settings);
        run.Attempt(source.Remote.Name, ProblemCode.SourceFailed, () => step.Fetch(source));
        if (parents is not null)
            run.Attempt(parents.Remote.Name, ProblemCode.SourceFailed, () => step.Complete(parents));
    }, cancellation);

    private RunReport Run(string command, List<Input> inputs, Action<StoreRun, Settings> steps, CancellationToken cancellation)
    {
        if (Options is { To: not null } or { RdfProfile: not null } or { PlainDc: true } or { Columns: not null } or { Unicode: not null } or { MinConfidence: not null } or { Provenance: true })
            throw new ConversionException("the store keeps records as they are delivered; options for the output belong to 'bibconv export'");
        var settings = StoreRun.Check(Options);
        OutputFile.EnsureDistinct(inputs, [.. ExportJob.StoreFiles(Store), ("--report", ReportFile), ("--rejects", Options.Rejects)]);
        using var run = new StoreRun(Store, command, Surroundings, cancellation);
        return run.Execute(() => steps(run, settings), ReportFile, Options.Rejects, wantsEmptyRejects: true);
    }
}
