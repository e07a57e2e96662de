using System.IO.Compression;
using BibConv.IO;
using BibConv.Reporting;

namespace BibConv.Sharding;

/// <summary>Joins the outputs and reports of all shards of a job. It copies bytes, and so serves every format and every stylesheet.</summary>
internal sealed record MergeJob(IReadOnlyList<string> Manifests, string? Output, string? ReportFile)
{
    public Report Run(CancellationToken cancellation)
    {
        var shards = Manifests.Select(Manifest.Read).OrderBy(manifest => manifest.Shard.Index).ToList();
        Check(shards);
        var output = Output is null or "-" ? null : Output;
        OutputFile.EnsureDistinct(Input.Expand([.. Manifests, .. shards.Select(shard => shard.Output)]), ("-o", output), ("--report", ReportFile));
        var report = MergeReports(shards);

        using var merged = output is null ? OutputFile.StandardOutput() : OutputFile.Create(output);
        using var reportFile = ReportFile is null ? null : OutputFile.Create(ReportFile);
        var isUnreadable = report.Errors > 0 && report.Records.Read == report.Records.Rejected && shards.Any(shard => shard.SawUnreadable);
        if (!isUnreadable)
            Join(shards, merged, cancellation);
        reportFile?.Write(ReportWriter.For(ReportFile!, report));
        reportFile?.Complete();
        if (isUnreadable && report.Problems.First(problem => problem.IsError) is var first)
            throw new ConversionException($"{first.File}: no record could be read: {first.Message}");
        merged.Complete();
        return report;
    }

    private static void Check(List<Manifest> shards)
    {
        if (shards.Count == 0)
            throw new ConversionException("--merge takes the manifests of all shards");
        if (shards.Find(shard => shard.Job != shards[0].Job || shard.Shard.Count != shards[0].Shard.Count) is { } foreign)
            throw new ConversionException($"--merge: {shards[0].Output} and {foreign.Output} differ in their inputs, options or number of shards");
        if (shards.CountBy(shard => shard.Shard).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
            throw new ConversionException($"--merge: shard {repeated} is given twice");
        if (Enumerable.Range(1, Math.Max(1, shards[0].Shard.Count)).Except(shards.Select(shard => shard.Shard.Index)).Take(20).ToList() is [_, ..] missing)
            throw new ConversionException($"--merge: of {shards[0].Shard.Count} shards these are missing: {string.Join(", ", missing)}");
    }

    private static Report MergeReports(List<Manifest> shards)
    {
        try
        {
            return ReportMerger.Merge(shards);
        }
        catch (Exception error) when (error is KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new ConversionException("--merge: the report in a manifest is damaged, or is from another version of bibconv", error);
        }
    }

    private static void Join(List<Manifest> shards, OutputFile merged, CancellationToken cancellation)
    {
        var filled = shards.FindAll(shard => shard.Length > shard.Frame.Head + shard.Frame.Tail) is [_, ..] some ? some : shards[..1];
        if (filled.Skip(1).FirstOrDefault(shard => shard.Frame.Context is null || shard.Frame.Context != filled[0].Frame.Context) is { } misfit)
            throw new ConversionException($"--merge: {filled[0].Output} and {misfit.Output} do not fit into one document");

        var buffer = new byte[1 << 20];
        foreach (var shard in filled)
        {
            var (isFirst, isLast) = (ReferenceEquals(shard, filled[0]), ReferenceEquals(shard, filled[^1]));
            merged.Write(Text.From(isFirst ? "" : shard.Frame.Separator));
            Copy(shard, isFirst ? 0 : shard.Frame.Head, isLast ? shard.Length : shard.Length - shard.Frame.Tail, merged, buffer, cancellation);
        }
    }

    private static void Copy(Manifest shard, long start, long end, OutputFile merged, byte[] buffer, CancellationToken cancellation)
    {
        using var file = File.OpenRead(shard.Output);
        using Stream part = shard.Output.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? new GZipStream(file, CompressionMode.Decompress) : file;
        var at = 0L;
        try
        {
            for (int count; (count = part.Read(buffer)) > 0; at += count)
            {
                cancellation.ThrowIfCancellationRequested();
                merged.Write(buffer.AsSpan((int)Math.Clamp(start - at, 0, count)..(int)Math.Clamp(Math.Max(start, end) - at, 0, count)));
            }
        }
        catch (InvalidDataException error)
        {
            throw new ConversionException($"{shard.Output}: is damaged; run shard {shard.Shard} again", error);
        }

        if (at != shard.Length)
            throw new ConversionException($"{shard.Output}: holds {at} bytes where {shard.Length} were written; run shard {shard.Shard} again");
    }
}
