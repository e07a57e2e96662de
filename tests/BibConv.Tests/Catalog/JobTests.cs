using System.Text.Json.Nodes;
using BibConv.Catalog.Nightly;
using BibConv.Tests.Catalog.Servers;

namespace BibConv.Tests.Catalog;

public sealed class JobTests : IDisposable
{
    private readonly Library _library = new();

    private TempFolder Folder => _library.Folder;

    public void Dispose() => _library.Dispose();

    [Fact]
    public void Run_ExampleJob_PlansRunsAndShowsItsStatus()
    {
        foreach (var name in new[] { "job.json", "deliveries/week-01.line", "deliveries/week-02.line" })
            Folder.Write(name, File.ReadAllBytes(Repository.Fixture("job/" + name)));

        var plan = Shell.Bibconv("run", "--dry-run", Folder["job.json"]);
        Assert.Matches("(?s)to be created.*week-01.line.*week-02.line.*whole state as turtle", plan.Output);
        Assert.False(Directory.Exists(Folder["out"]));
        var (first, second) = (Shell.Bibconv("run", Folder["job.json"]), Shell.Bibconv("run", "--quiet", Folder["job.json"]));

        Assert.Equal((0, 0, ""), (first.Status, second.Status, second.Error));
        Assert.EndsWith("run 1: 4 added, 1 changed, 1 deleted, 0 unchanged, 0 rejected, 0 skipped; deliveries: 2 applied\n", first.Error);
        Assert.Equal(Shell.Bibconv("export", "--store", Folder["out/catalogue.db"], "--to", "turtle").Output, File.ReadAllText(Folder["out/catalogue.ttl"]));
        Assert.Matches(@"records +3\ntombstones +1\n(?s:.*)\n2 .* run +done +0 .*\n1 .* run +done +4 +1 +1 ", Shell.Bibconv("status", "--store", Folder["out/catalogue.db"]).Output);
        var report = JsonNode.Parse(File.ReadAllText(Folder["out/reports/run-000001.json"]))!;
        Assert.Equal((6, 3, "done"), ((int)report["records"]["read"], (int)report["exports"][0]["report"]["records"]["written"], (string)report["run"]["outcome"]));
    }

    [Fact]
    public void Run_ExportOfChangesFails_TheNextRunMakesUpForIt()
    {
        RunReport Run() => _library.Run(new { type = "folder", path = "in" }, """ "exports": [{ "path": "out/{run}.nt", "changes": true }] """);
        Folder.Write("in/1", Title.Collection(new("1"), new("2")));
        Run();
        Folder.Write("in/2", Title.Collection(new("2") { Status = 'd' }, new("3")));
        Directory.CreateDirectory(Folder["out/000002.nt"]);

        var (failed, next, idle) = (Run(), Run(), Run());

        Assert.Equal((2, "export-failed"), (failed.ExitStatus, failed.Intake.Problems.Single().Code));
        Assert.Equal((0, 1L, 1L), (next.ExitStatus, next.Exports[0].Since, next.Exports[0].Report.Records.Written));
        Assert.Equal("DE-101\t2\n", File.ReadAllText(Folder["out/000003.nt.deleted.tsv"]));
        Assert.Empty(idle.Exports);
    }

    [Fact]
    public void Run_OneSourceFails_TheOthersAndTheExportsGoOn()
    {
        Folder.Write("in/1", Title.Collection(new("1"), new("2", "<kaputt")));

        var report = _library.Run(new object[] { new { type = "folder", path = "gone" }, new { type = "folder", path = "in" } }, """ "exports": [{ "path": "all.xml" }] """);

        Assert.Equal((2, 1L), (report.ExitStatus, report.Exports[0].Report.Records.Written));
        Assert.Equal(["source-failed", "bad-xml"], Library.Codes(report.Intake));
        Assert.Contains("<kaputt", File.ReadAllText(Folder["reports/run-000001.rejects"]));
    }

    [Theory]
    [InlineData("'sources': [{ 'type': 'ftp' }]", "sources[0].type: 'ftp' is none of")]
    [InlineData("'sources': [{ 'type': 'folder', 'path': 'in', 'patern': '*' }]", "sources[0].patern: is no key here; the keys are type, path, pattern")]
    [InlineData("'sources': [{ 'type': 'folder', 'path': 7 }]", "sources[0].path: must be a text")]
    [InlineData("'sources': [{ 'type': 'folder', 'path': '.' }]", "sources[0].path: the job's own file")]
    [InlineData("'sources': [{ 'type': 'folder', 'path': 'in', 'encoding': 'morse' }]", "sources[0].encoding: 'morse' is unknown")]
    [InlineData("'sources': [{ 'type': 'oai', 'url': 'http://a:geheim@127.0.0.1/' }]", "sources[0].url: the address must hold no")]
    [InlineData("'sources': [{ 'type': 'oai', 'url': 'http://127.0.0.1/', 'tokenEnv': 'geheim' }]", "sources[0].tokenEnv: must be the name of an environment variable")]
    [InlineData("'sources': [{ 'type': 'oai', 'url': 'http://127.0.0.1/', 'since': '31.1.2024' }]", "sources[0].since: '31.1.2024' is no date")]
    [InlineData("'sources': [{ 'type': 'oai', 'url': 'http://127.0.0.1/', 'retries': -1 }]", "sources[0].retries: must be a whole number from 0")]
    [InlineData("'sources': [{ 'type': 'sftp', 'url': 'sftp://127.0.0.1/', 'user': 'a' }]", "sources[0].hostKey: is missing")]
    [InlineData("'exports': [{ 'path': 'a.xml' }, { 'path': 'b', 'to': 'word' }]", "exports[1].to: 'word' is no format")]
    [InlineData("'exports': [{ 'path': 'a.nt', 'rdfProfile': 'mine' }]", "exports[0].rdfProfile: ")]
    [InlineData("'exports': [{ 'path': 'a.xml', 'changes': true }]", "exports[0].path: must contain {run}")]
    [InlineData("'exports': [{ 'path': 's.db', 'to': 'marc' }]", "is already the job, its store or another export")]
    [InlineData("'store': 'b.db'", "store: is given twice")]
    [InlineData("'parents': {}", "parents.url: is missing")]
    [InlineData("\n'sources' [", "line 2: this is not JSON")]
    public void Load_FaultyJob_NamesTheKey(string keys, string words)
    {
        var job = Folder.Write("job.json", $"{{ 'store': 's.db', {keys} }}".Replace('\'', '"'));

        var message = Assert.Throws<ConversionException>(() => JobFile.Load(job, _library.Surroundings)).Message;

        Assert.StartsWith(job, message);
        Assert.Contains(words, message);
        Assert.DoesNotContain("geheim", message);
    }

    [SkippableFact]
    public void Commands_PipeHarvestAndExport_WorkTogether()
    {
        using var server = new OaiServer(new("1") { Parent = "2" }, new("2") { IsListed = false });
        Folder.Write("a.xml", Title.Collection(new Title("3")));

        var result = Shell.Script($"""
            set -e
            gzip <a.xml | bibconv ingest --store s.db
            bibconv harvest oai {server.Url} --set dnb:reiheA --since 2024-01-10 --with-parents --store s.db
            bibconv export --store s.db --since 1 --to marc-line
            bibconv harvest oai {server.Url} --identifier oai:dnb.de/dnb/2 --to marc-line
            bibconv export --store s.db --to marc -o s.db
            """, Folder.Path);

        Assert.Equal(["1", "2", "2"], Library.IdsIn(result.Output));
        Assert.Equal((2, "bibconv: -o: s.db is also the file of --store; choose another name"), (result.Status, result.Error.Split('\n')[^2]));
    }
}
