using System.Globalization;
using System.IO.Hashing;
using BibConv.Catalog.Store;

namespace BibConv.Catalog.Nightly;

/// <summary>A file that a job writes: the whole state, or the changes since this export last succeeded.</summary>
/// <param name="Key">The path as the job spells it, by which the store remembers how far the changes have got.</param>
/// <param name="Target">The full path, in which <c>{run}</c> stands for the run's number.</param>
/// <param name="Options">The format and its options.</param>
internal sealed record ExportStep(string Key, string Target, ConversionOptions Options)
{
    public const string RunMark = "{run}";

    public bool IsChanges { get; init; }

    /// <summary>The full path of the list of deleted records, likewise.</summary>
    public string? Deletions { get; init; }

    /// <summary>Numbers are padded so that names sort in the order of the runs.</summary>
    public static string PathFor(string pattern, long run) => pattern.Replace(RunMark, run.ToString("D6", CultureInfo.InvariantCulture), StringComparison.Ordinal);

    public long? Since(StoreReader? store) => IsChanges ? long.Parse(store?.Bookmark("export", Key) ?? "0", CultureInfo.InvariantCulture) : null;

    public void Run(StoreRun run)
    {
        var since = Since(run.Store);
        using var output = new Staged(PathFor(Target, run.Id), run.Store.Name, "records");
        using var deletions = Deletions is null ? null : new Staged(PathFor(Deletions, run.Id), run.Store.Name, "deletions");
        if (since is not null && !run.Store.HasChangesSince(since.Value))
            return;

        var report = new ExportJob(Options) { Output = output.Draft, Since = since, Deletions = deletions?.Draft }.Run(run.Store, run.Id, run.Cancellation);
        deletions?.Publish();
        output.Publish();
        // Only now: a run that dies before this point has its changes written again by the next, and none are lost.
        if (IsChanges)
            run.Store.SetBookmark("export", Key, run.Id.ToString(CultureInfo.InvariantCulture));
        run.Exports.Add(new ExportResult(PathFor(Target, run.Id), since, report));
    }

    /// <summary>A file in the making, in a hidden folder that belongs to the store. So a run can clear away what a killed one left.</summary>
    private sealed class Staged : IDisposable
    {
        private readonly string _target, _folder;

        public Staged(string target, string store, string role)
        {
            _target = target;
            _folder = Path.Join(Path.GetDirectoryName(target), $".bibconv-{XxHash32.HashToUInt32(Text.From(store)):x8}-{role}");
            Dispose();
            Draft = Path.Join(Directory.CreateDirectory(_folder).FullName, Path.GetFileName(target));
        }

        public string Draft { get; }

        public void Publish()
        {
            using (var file = new FileStream(Draft, FileMode.Open, FileAccess.Write))
                file.Flush(flushToDisk: true);
            if (!OperatingSystem.IsWindows() && File.Exists(_target))
                File.SetUnixFileMode(Draft, File.GetUnixFileMode(_target));
            File.Move(Draft, _target, overwrite: true);
        }

        public void Dispose()
        {
            if (Directory.Exists(_folder))
                Directory.Delete(_folder, recursive: true);
        }
    }
}
