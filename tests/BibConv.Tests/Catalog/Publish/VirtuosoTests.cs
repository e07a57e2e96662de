using System.Globalization;
using System.Text.Json.Nodes;
using VDS.RDF;
using static BibConv.Tests.Catalog.Publish.Publisher;

namespace BibConv.Tests.Catalog.Publish;

public sealed class VirtuosoTests(Virtuoso virtuoso) : IClassFixture<Virtuoso>, IDisposable
{
    private readonly Publisher _publisher = new();

    private TempFolder Folder => _publisher.Library.Folder;

    public void Dispose() => _publisher.Dispose();

    [SkippableFact]
    public void Run_ThreeNightsAndTheServerKilledInOne_TheGraphEqualsAFreshDump()
    {
        virtuoso.Start();
        var job = _publisher.Library.WriteJob(new { type = "folder", path = "in", settleSeconds = 0 }, $$"""
            "publish": { "path": "releases", "keep": 2, "endpoint": {
              "url": "{{virtuoso.Url}}sparql-auth", "graph": "{{Publisher.Graph}}", "user": "{{Virtuoso.User}}", "passwordEnv": "PASSWORD", "batchSize": 10, "retries": 0 } }
            """);
        JsonNode Run(int status)
        {
            var result = Bibconv("run", job);
            Assert.True(result.Status == status, result.Error);
            return JsonNode.Parse(File.ReadAllText(Directory.GetFiles(Folder["reports"]).Max()))["publish"];
        }

        Folder.Write("in/1", Night(1));
        Run(0);
        Folder.Write("in/2", Night(2));
        virtuoso.KillAfter(16_000);
        var broken = Run(2);
        virtuoso.Start();
        Assert.NotEqual(Comparable(_publisher.FreshDump()), Comparable(virtuoso.Triples(Publisher.Graph)));
        var resumed = Run(0)["graph"];
        Assert.Equal(Comparable(_publisher.FreshDump()), Comparable(virtuoso.Triples(Publisher.Graph)));
        Folder.Write("in/3", Night(3));
        var third = Run(0)["graph"];

        Assert.Equal(Comparable(_publisher.FreshDump()), Comparable(virtuoso.Triples(Publisher.Graph)));
        Assert.InRange((int)resumed["added"] + (int)resumed["removed"], 1, (int)broken["added"] + (int)broken["removed"] - 10);
        Assert.Equal((false, false), ((bool)resumed["reloaded"], (bool)third["reloaded"]));
    }

    [SkippableTheory]
    [InlineData("sparql-auth")]
    [InlineData("sparql-graph-crud-auth")]
    public void Publish_AwkwardTitles_ArriveUnchangedAndCanBeRemoved(string path)
    {
        virtuoso.Start();
        var graph = $"{Publisher.Graph}-{path}";
        string Publish(string endpoint)
        {
            var result = Bibconv("publish", "--store", _publisher.Library.Store, "--out", _publisher.Out,
                "--endpoint", virtuoso.Url + endpoint, "--graph", graph, "--user", Virtuoso.User, "--password-env", "PASSWORD", "--retries", "0");
            Assert.True(result.Status == 0, result.Error);
            Assert.Equal(Comparable(_publisher.FreshDump()), Comparable(virtuoso.Triples(graph)));
            return result.Error;
        }

        _publisher.IngestAwkwardTitles();
        Publish(path);
        Assert.Empty(AwkwardTitles.Except(virtuoso.Triples(graph).Select(triple => triple[2])));

        _publisher.Library.Ingest(Title.Collection(AwkwardTitles.Select((_, i) => new Title($"50{i}") { Changed = "20250101120000.0", Status = 'd' })));
        Assert.Contains($"graph {graph}: 0 added, {AwkwardTitles.Length * 2} removed", Publish("sparql-auth"));
    }

    private static ProcessResult Bibconv(params string[] arguments) => Shell.Run(Shell.Binary, arguments, environment: new() { ["PASSWORD"] = Virtuoso.Password });

    private static List<string> Comparable(string[] dump) => Comparable(Triples.ByDotNetRdf(string.Join('\n', dump), "ntriples").Triples.Select(triple => (string[])
    [
        triple.Subject.ToString(), triple.Predicate.ToString(),
        .. triple.Object is ILiteralNode literal
            ? [literal.Value, literal.Language, literal.Language.Length > 0 || literal.DataType is null or { Fragment: "#string" } ? "" : literal.DataType.AbsoluteUri]
            : (string[])[triple.Object.ToString(), "", ""],
    ]));

    /// <summary>Virtuoso keeps the value of a time, and not its spelling.</summary>
    private static List<string> Comparable(IEnumerable<string[]> triples) => [.. triples
        .Select(triple => string.Join(" | ", triple[4].EndsWith("#dateTime", StringComparison.Ordinal)
            ? [.. triple[..2], DateTime.Parse(triple[2], CultureInfo.InvariantCulture).ToString("O"), .. triple[3..]] : triple))
        .Order(StringComparer.Ordinal)];
}
