using BibConv.Catalog.Harvest;
using BibConv.Catalog.Store;
using BibConv.Formats;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Catalog.Nightly;

/// <summary>A checked job file. A run fetches every source, completes the head records, writes every export, and publishes.</summary>
internal sealed record NightlyJob(string Store, string Reports, IReadOnlyList<Source> Sources, ParentSource? Parents, IReadOnlyList<ExportStep> Exports)
{
    public PublishStep? Publish { get; init; }

    public RunReport Run(Surroundings surroundings, CancellationToken cancellation)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Store)!);
        using var run = new StoreRun(Store, "run", surroundings, cancellation);
        var report = Path.Join(Directory.CreateDirectory(Reports).FullName, ExportStep.PathFor("run-" + ExportStep.RunMark, run.Id));
        return run.Execute(() => Steps(run), report + ".json", report + ".rejects", wantsEmptyRejects: false);
    }

    /// <summary>What a run would do, in lines. No server is contacted, and nothing is changed.</summary>
    public IEnumerable<string> Plan()
    {
        using var store = File.Exists(Store) && new FileInfo(Store).Length > 0 ? StoreReader.Open(Store) : null;
        var next = (store?.LastRun ?? 0) + 1;
        yield return $"store    {Store}{(store is null ? " (to be created)" : "")}, run {next}";
        foreach (var source in Sources)
        {
            yield return $"fetch    {source.Name}";
            foreach (var line in Details(source, store))
                yield return $"           {line}";
        }

        if (Parents is not null)
            yield return $"complete {Parents.Name}, at most {Parents.Limit}";
        foreach (var export in Exports)
        {
            var what = export.Since(store) is { } since ? $"the changes since run {since}, if any," : "the whole state";
            yield return $"export   {what} as {FormatRegistry.Writer(export.Options.To, export.Target).Name} to {ExportStep.PathFor(export.Target, next)}";
        }

        if (Publish is not null)
            yield return $"publish  {Publish.Plan}";
        yield return $"report   in {Reports}";
    }

    private static IEnumerable<string> Details(Source source, StoreReader? store)
    {
        if (source is OaiSource { Identifier: null } oai)
        {
            var position = OaiPosition.Parse(store?.Bookmark(oai.BookmarkKey.Kind, oai.BookmarkKey.Name)) ?? new OaiPosition { From = oai.Since };
            return [(position.From is { } from ? $"changes from {from:s}Z" : "everything") + (position.Token is null ? "" : ", going on where the last run stopped")];
        }

        if (source is not LocalFolder folder)
            return [];
        return !Directory.Exists(folder.Folder) ? ["the folder does not exist"] : folder.List(default).Where(folder.Takes).Order(StringComparer.Ordinal)
            .Where(name => store?.Bookmark("file", folder.Location + name) != folder.Stamp(name, default).Bookmark);
    }

    private void Steps(StoreRun run)
    {
        foreach (var source in Sources)
        {
            var settings = new Settings(source.Reading);
            if (source is FolderSource folder)
                run.Attempt(folder.Location, ProblemCode.SourceFailed, () => new DeliveryStep(run, settings).Fetch(folder));
            else if (source is PagedSource paged)
                run.Attempt(paged.Remote.Name, ProblemCode.SourceFailed, () => new HarvestStep(run, settings).Fetch(paged));
        }

        if (Parents is not null)
            run.Attempt(Parents.Remote.Name, ProblemCode.SourceFailed, () => new HarvestStep(run, new Settings(Parents.Reading)).Complete(Parents));
        foreach (var export in Exports)
            run.Attempt(ExportStep.PathFor(export.Target, run.Id), ProblemCode.ExportFailed, () => export.Run(run));
        if (Publish is not null)
            run.Attempt(Publish.Job.Folder, ProblemCode.PublishFailed, () => Publish.Run(run));
    }
}
