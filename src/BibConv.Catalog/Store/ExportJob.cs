using BibConv.Formats;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Catalog.Store;

/// <summary>Writes a store's current records, or its changes and deletions since a run, in any format.</summary>
internal sealed record ExportJob(ConversionOptions Options)
{
    /// <summary>The output file; standard output if null or <c>-</c>.</summary>
    public string? Output { get; init; }

    /// <summary>The run after which changes count; null for the whole state.</summary>
    public long? Since { get; init; }

    /// <summary>A file that lists the deleted records, one a line: catalogue, tab, id.</summary>
    public string? Deletions { get; init; }

    public string? ReportFile { get; init; }

    /// <summary>Exports one consistent state of a store that a run may be writing to.</summary>
    public Report Run(string store, CancellationToken cancellation)
    {
        RefuseReadingOptions(Options);
        if (Deletions is not null && Since is null)
            throw new ConversionException("--deletions goes with --since; '--since 0' lists all");
        using var reader = StoreReader.Open(store);
        OutputFile.EnsureDistinct([], [.. StoreFiles(store), ("-o", Output is "-" ? null : Output), ("--deletions", Deletions), ("--report", ReportFile), ("--rejects", Options.Rejects)]);
        reader.Freeze();
        if (Since > reader.LastRun)
            throw new ConversionException($"--since: the store has no run {Since}; its last is {reader.LastRun}");
        return Run(reader, reader.LastEndedRun, cancellation);
    }

    public static void RefuseReadingOptions(ConversionOptions options)
    {
        if (options.From is not null || options.Encoding is not null)
            throw new ConversionException($"{(options.From is null ? "--encoding" : "--from")}: the store knows how each of its records is read; leave this option out");
    }

    /// <summary>The files that make up a store, which no output may replace.</summary>
    public static IEnumerable<(string Option, string? Path)> StoreFiles(string store) =>
        [("--store", store), ("--store", store + "-wal"), ("--store", store + "-shm"), ("--store", store + ".lock")];

    /// <summary>Exports from an open store, whose state includes all of run <paramref name="upTo"/>.</summary>
    public Report Run(StoreReader store, long upTo, CancellationToken cancellation)
    {
        var settings = new Settings(Options);
        var output = Output is "-" ? null : Output;
        var to = FormatRegistry.Writer(Options.To, output);
        if (Options.Mappings is not null)
            FormatRegistry.CheckTables(settings);

        using var reportFile = ReportFile is null ? null : OutputFile.Create(ReportFile);
        using var deletions = Deletions is null ? null : OutputFile.Create(Deletions);
        using var rejects = Options.Rejects is null ? null : new RejectsFile(Options.Rejects);
        using var sink = new StreamSink(output is null ? OutputFile.StandardOutput() : OutputFile.Create(output), to.WrapperFor(settings));
        var records = Since is { } since ? store.ChangesSince(since) : store.Current();
        var report = new StoreConversion(settings, to, store.Name).Run(deletions is null ? records : Listing(records, deletions), sink, rejects, cancellation);

        List<string> notes = [$"this is the state after run {upTo}; '--since {upTo}' gives the changes that follow"];
        if (report.Records.Deleted > 0 && deletions is null)
            notes.Add($"{to.Name} cannot express deletions; --deletions FILE lists the {report.Records.Deleted} deleted records");
        report = new Report(report.Records, report.Values, report.Losses, report.Problems, report.ProblemCounts, report.Errors, report.Warnings) { Notes = notes };
        reportFile?.Write(ReportWriter.For(ReportFile!, report));
        reportFile?.Complete();
        rejects?.Complete();
        deletions?.Complete();
        sink.Complete();
        return report;
    }

    private static IEnumerable<StoredRecord> Listing(IEnumerable<StoredRecord> records, OutputFile deletions)
    {
        static string Cell(string text) => text.Replace("\\", "\\\\").Replace("\t", "\\t").Replace("\n", "\\n").Replace("\r", "\\r");

        foreach (var record in records)
        {
            if (record.IsDeleted)
                deletions.Write(Text.From($"{Cell(record.Key.Catalogue)}\t{Cell(record.Key.Id)}\n"));
            yield return record;
        }
    }
}
