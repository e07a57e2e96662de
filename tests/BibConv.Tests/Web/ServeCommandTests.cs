using System.Diagnostics;
using System.Globalization;
using System.Text;
using BibConv.Catalog.Store;
using BibConv.Tests.Catalog;
using Xunit.Abstractions;

namespace BibConv.Tests.Web;

public class ServeCommandTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("--urls", "http://loclahost:0", "--urls: 'http://loclahost:0' is not")]
    [InlineData("--urls", "https://127.0.0.1:0", "--urls: 'https://127.0.0.1:0' is not")]
    [InlineData("--store", "missing.db", "missing.db: no such store")]
    [InlineData("--rdf-profile", "x", "is no profile")]
    [InlineData("--max-upload", "0", "--max-upload: '0'")]
    public void WrongOption_IsRefusedAtTheStart(string option, string value, string cause)
    {
        var result = Shell.Bibconv(["serve", option, value, .. option == "--urls" ? Array.Empty<string>() : ["--urls", "http://127.0.0.1:0"]]);

        Assert.Equal(2, result.Status);
        Assert.Contains(cause, result.Error);
    }

    [SkippableFact]
    public async Task WithoutStore_ServesTheWorkbench_KeepsItsPort_AndEndsCleanly()
    {
        using var server = new Served();

        Assert.Equal(200, (await server.Get("")).Status);
        Assert.Contains("--store", (await server.Get("resource/DE-101/1")).Text);

        var second = Shell.Bibconv("serve", "--urls", server.Client.BaseAddress!.ToString());
        Assert.Equal(2, second.Status);
        Assert.StartsWith("bibconv: --urls: cannot listen on", second.Error);

        Shell.Script($"kill -TERM {server.Process.Id}");
        Assert.True(server.Process.WaitForExit(TimeSpan.FromMinutes(1)));
        Assert.Equal(0, server.Process.ExitCode);
    }

    [Fact]
    public async Task EditedTable_ShowsInTheNextConversion()
    {
        const string Record = "00000nam a2200000 c 4500\n001 1\n003 DE-101\n599    $x Notiz\n", Header = "source,when,target,codec,direction,note\n";
        using var folder = new TempFolder();
        folder.Write("marc/local.csv", Header);
        using var server = new Served("--mappings", folder.Path);
        Assert.Contains("$x Notiz", (await server.Post("workbench?to=turtle", Record)).Texts("mark.dropped"));

        folder.Write("marc/local.csv", Header + "599$x,,no.such,,both,\n");
        var broken = await server.Post("workbench?to=turtle", Record);
        folder.Write("marc/local.csv", Header + "599$x,,,,ignore,<b>ours</b>\n");
        var mended = await server.Post("workbench?to=turtle", Record);

        Assert.Equal(503, broken.Status);
        Assert.Contains("local.csv", broken.Text);
        Assert.Contains("<b>ours</b>", mended.Texts(".why .ignored"));
    }

    [Fact]
    public async Task Store_IsServedWhileARunWrites_AndItsLossIsTheOperatorsNews()
    {
        using var library = new Catalog.Library();
        library.Ingest(Title.Collection(new Title("1", "Alt"), new Title("2")));
        using var server = new Served("--store", library.Store);
        var tag = (await server.Get("resource/DE-101/1")).Headers["ETag"];

        using (var writer = new Database(library.Store, canWrite: true))
        {
            writer.Script("BEGIN IMMEDIATE; UPDATE record SET deleted = 1");
            Assert.Equal(304, (await server.Get("resource/DE-101/1", ifNoneMatch: tag)).Status);
        }

        library.Ingest(Title.Collection(new Title("1", "Neu") { Changed = "20240201120000.0" }, new Title("2") { Changed = "20240201120000.0", Status = 'd' }));
        Assert.Contains("\"Neu\"", (await server.Get("resource/DE-101/1", ifNoneMatch: tag)).Text);
        Assert.Equal(410, (await server.Get("resource/DE-101/2")).Status);

        File.Delete(library.Store);
        var failure = await server.Get("resource/DE-101/1");
        Assert.Equal(500, failure.Status);
        Assert.DoesNotContain(library.Store, failure.Text);
        Assert.True(server.Log.TryTake(out var said, TimeSpan.FromMinutes(1)));
        Assert.Contains($"{library.Store}: no such store", said);
    }

    /// <summary>Each client asks each question once; with <c>BIBCONV_LOAD_SECONDS</c> they go on for that long.</summary>
    [Fact]
    public async Task FiftyClients_AllGetTheAnswersThatOneGets()
    {
        using var library = new Catalog.Library();
        library.IngestFiles([Repository.Fixture("delivery.xml")]);
        using var server = new Served("--store", library.Store);
        var upload = File.ReadAllBytes(Repository.Fixture("delivery.xml"));
        Func<Task<Answer>>[] questions =
        [
            () => server.Get("resource/DE-101/9000000011", "text/html"), () => server.Get("resource/DE-101/900000002X", "text/turtle"),
            () => server.Get("resource/DE-101/9000000011", "application/marcxml+xml"), () => server.Get("resource/DE-101/900000002X", "text/x-pica3"),
            () => server.Post("convert?to=jsonld", upload), () => server.Post("workbench?to=oai_dc", upload),
        ];
        var expected = await Task.WhenAll(questions.Select(ask => ask()));
        var seconds = int.Parse(Environment.GetEnvironmentVariable("BIBCONV_LOAD_SECONDS") ?? "0", CultureInfo.InvariantCulture);
        var (clock, answered) = (Stopwatch.StartNew(), 0);

        await Task.WhenAll(Enumerable.Range(0, 50).Select(async client =>
        {
            for (var i = client; i < client + questions.Length || clock.Elapsed.TotalSeconds < seconds; i++, Interlocked.Increment(ref answered))
            {
                var answer = await questions[i % questions.Length]();
                Assert.Equal((200, expected[i % questions.Length].Text), (answer.Status, answer.Text));
            }
        }));

        server.Process.Refresh();
        output.WriteLine($"{answered} answers in {clock.Elapsed.TotalSeconds:F1} s; the server's peak memory was {server.Process.PeakWorkingSet64 >> 20} MB");
        Assert.Empty(server.Log);
    }

    [SkippableFact]
    public async Task Convert_LoadsNothingOfTheServer()
    {
        Repository.Need(OperatingSystem.IsLinux(), "Linux");
        using var folder = new TempFolder();
        var input = folder.Write("in.line", string.Concat(Enumerable.Repeat(File.ReadAllText(Repository.Fixture("multipart.line")) + "\n", 500)));
        using var process = Shell.Start(Shell.Binary, ["convert", "--to", "ntriples", input]);

        // The output is larger than a pipe, so the process waits in the middle of its work.
        await process.StandardOutput.ReadLineAsync();
        var loaded = await File.ReadAllTextAsync($"/proc/{process.Id}/maps", Encoding.UTF8);
        await process.StandardOutput.ReadToEndAsync();

        Assert.Contains("BibConv.Core.dll", loaded);
        Assert.DoesNotContain("AspNetCore", loaded);
        Assert.DoesNotContain("BibConv.Web", loaded);
    }
}
