using System.Text.Json;
using BibConv.Catalog.Harvest;
using BibConv.Catalog.Nightly;
using BibConv.Catalog.Store;

namespace BibConv.Tests.Catalog;

/// <summary>A folder with a store, and the commands on it in this process, under a clock that never makes anyone wait.</summary>
internal sealed class Library : IDisposable
{
    private int _files;

    public TempFolder Folder { get; } = new();

    public string Store => Folder["store.db"];

    public HastyClock Clock { get; } = new();

    public Dictionary<string, string> Variables { get; } = [];

    public Surroundings Surroundings => new(Clock, Variables.GetValueOrDefault);

    public static string[] Codes(Report report) => [.. report.Problems.Select(problem => problem.Code)];

    public static string[] IdsIn(string marcLines) => [.. marcLines.Split('\n').Where(line => line.StartsWith("001 ", StringComparison.Ordinal)).Select(line => line[4..])];

    public RunReport Ingest(params string[] contents) => IngestFiles([.. contents.Select(content => Folder.Write($"in/{++_files}", content))]);

    public RunReport IngestFiles(string[] paths, ConversionOptions? options = null, bool force = false) =>
        new IngestJob(Store, options ?? new(), Surroundings).Ingest(paths, force, default);

    public string Export(string to = "marc-line", long? since = null, ConversionOptions? options = null)
    {
        var report = new ExportJob((options ?? new()) with { To = to }) { Output = Folder["export"], Since = since }.Run(Store, default);
        Assert.Equal(0, report.Errors);
        return File.ReadAllText(Folder["export"]);
    }

    public string[] Ids() => IdsIn(Export());

    /// <summary>Writes a job with these sources and further keys, and returns its path.</summary>
    public string WriteJob(object source, string more = "") =>
        Folder.Write("job.json", $$"""{ "store": "store.db", "sources": {{JsonSerializer.Serialize(source as object[] ?? [source])}}, {{more}} }""");

    public RunReport Run(object source, string more = "") => JobFile.Load(WriteJob(source, more), Surroundings).Run(Surroundings, default);

    /// <summary>Harvests without a store, to the MARC line format.</summary>
    public (string[] Ids, Report Report) Harvest(PagedSource source, bool withParents = false)
    {
        var job = new HarvestJob(new() { To = "marc-line" }, source, Surroundings) { Output = Folder["harvest"], Parents = withParents ? ParentSource.For(source) : null };
        var report = job.Run(default);
        return (IdsIn(File.ReadAllText(Folder["harvest"])), report);
    }

    public void Dispose() => Folder.Dispose();
}

/// <summary>Notes each pause and jumps over it.</summary>
internal sealed class HastyClock : TimeProvider
{
    public DateTimeOffset Now { get; set; } = System.GetUtcNow();

    public List<TimeSpan> Pauses { get; } = [];

    public Action? DuringPause { get; set; }

    public override DateTimeOffset GetUtcNow() => Now;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        Pauses.Add(dueTime);
        Now += dueTime;
        DuringPause?.Invoke();
        return System.CreateTimer(callback, state, TimeSpan.Zero, period);
    }
}
