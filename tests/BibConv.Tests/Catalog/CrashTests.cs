using System.Diagnostics;
using BibConv.Catalog.Store;
using BibConv.Tests.Catalog.Servers;
using Xunit.Abstractions;

namespace BibConv.Tests.Catalog;

/// <summary>Kills the real binary at random points. <c>BIBCONV_KILLS=20</c> makes it the long test, <c>BIBCONV_SEED</c> picks other points.</summary>
public sealed class CrashTests(ITestOutputHelper output)
{
    [Fact]
    public void Run_KilledAndRunAgain_EndsLikeAnUndisturbedRun()
    {
        var (kills, random) = (Setting("BIBCONV_KILLS", 3), new Random(Setting("BIBCONV_SEED", 1)));
        using var server = new OaiServer(Enumerable.Range(0, 600).Select(i => new Title($"{i * 7}", "geerntet")
        {
            Changed = "20240120120000.0",
            Datestamp = new DateTime(2024, 1, 20).AddMinutes(i),
            IsListed = i < 560,
            HasDeletedHeader = i % 50 == 1,
            Parent = i % 10 == 0 ? $"{(560 + (i / 10 % 40)) * 7}" : null,
        }))
        { PageSize = 20, MostMatches = 300 };
        using var deliveries = new TempFolder();
        for (var week = 1; week <= 4; week++)
        {
            deliveries.Write($"{week}.xml", Title.Collection(Enumerable.Range(5000 + (week * 1500), 2500).Concat(Enumerable.Range(0, 100))
                .Select(id => new Title($"{id}", $"Woche {week}") { Changed = $"2024011{week}120000.0", Status = id % 97 == week ? 'd' : 'n' })));
        }

        string Job(Library library) => library.WriteJob(
            new[] { new { type = "folder", path = deliveries.Path, settleSeconds = 0 }, server.JobSource },
            """ "exports": [{ "path": "out/all.nt" }, { "path": "out/changes-{run}.line", "to": "marc-line", "changes": true }] """);

        using var undisturbed = new Library();
        var watch = Stopwatch.StartNew();
        Assert.Equal(0, Shell.Bibconv("run", Job(undisturbed)).Status);
        var (duration, expected) = (watch.Elapsed, StateOf(undisturbed));

        for (var killed = 0; killed < kills;)
        {
            using var library = new Library();
            // One point in each equal stretch of the run.
            var point = duration * ((killed + random.NextDouble()) / kills);
            using var process = Shell.Start(Shell.Binary, ["run", Job(library)]);
            if (process.WaitForExit(point))
            {
                duration *= 0.9;
                continue;
            }

            process.Kill();
            process.WaitForExit();
            var rerun = Shell.Bibconv("run", Job(library));
            output.WriteLine($"kill {++killed} after {point.TotalMilliseconds:F0} ms; then {rerun.Error.Split('\n')[^2]}");
            Assert.Equal(0, rerun.Status);
            Assert.Equal(expected, StateOf(library));
        }
    }

    private static int Setting(string name, int usual) => int.TryParse(Environment.GetEnvironmentVariable(name), out var number) ? number : usual;

    /// <summary>The store with its tombstones and links, the exports, and whatever else lies beside them.</summary>
    private static string[] StateOf(Library library)
    {
        using var store = StoreReader.Open(library.Store);
        Assert.DoesNotContain(store.Runs(10), run => run.Outcome == "running");
        var files = Directory.GetFileSystemEntries(library.Folder["out"]).Order(StringComparer.Ordinal).ToLookup(file => file.Contains("changes-"));
        return
        [
            library.Export(since: 0), $"{store.Totals()}", string.Join(' ', store.PartsOf(new("DE-101", "3920"))),
            File.ReadAllText(library.Folder["out/all.nt"]), File.ReadAllText(files[true].Last()), .. files[false].Select(Path.GetFileName),
        ];
    }
}
