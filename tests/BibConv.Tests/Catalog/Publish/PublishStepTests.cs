using BibConv.Catalog.Nightly;
using BibConv.Tests.Catalog.Servers;
using static BibConv.Tests.Catalog.Publish.Publisher;

namespace BibConv.Tests.Catalog.Publish;

public sealed class PublishStepTests : IDisposable
{
    private static readonly object Source = new { type = "folder", path = "in", settleSeconds = 0 };

    private readonly Publisher _publisher = new();

    private Library Library => _publisher.Library;

    public void Dispose() => _publisher.Dispose();

    [Fact]
    public void Run_TripleStoreIsDown_FailsAfterTheReleaseAndTheNextRunMakesUpForIt()
    {
        using var server = new MockTripleStore { Fault = write => write == 1 ? new Answer("down", 503) : null };
        var publish = $$"""
            "publish": { "path": "releases", "to": ["turtle"], "rdfProfile": "dnb-classic", "genidBase": "https://example.org/.well-known/genid/",
              "endpoint": { "url": "{{server.Url}}data", "graph": "{{Graph}}", "retries": 0 } }
            """;
        Library.Folder.Write("in/1", Night(1));
        Assert.Contains($"publish  a release in {_publisher.Out}, and the graph {Graph} at {server.Url}data", JobFile.Load(Library.WriteJob(Source, publish), Library.Surroundings).Plan());

        var (failed, next) = (Library.Run(Source, publish), Library.Run(Source, publish));

        Assert.Equal((2, "publish-failed", true), (failed.ExitStatus, Library.Codes(failed.Intake).Last(), failed.Publication.IsNew));
        Assert.Equal((0, false, server.Graph.Triples.Count), (next.ExitStatus, next.Publication.IsNew, Lines(next.Publication).Length));
        Assert.Contains(Lines(next.Publication), line => line.StartsWith("<http://d-nb.info/1> ", StringComparison.Ordinal) && line.Contains("<https://example.org/.well-known/genid/"));
        Assert.True(File.Exists(Path.Join(next.Publication.Path, "dump.ttl.gz")));
    }

    [Fact]
    public void Run_RecordsAreRejected_TheStatusSaysSoAndAllOfThemMakeNoRelease()
    {
        const string Publish = """ "publish": { "path": "releases", "strict": true } """;
        Library.Folder.Write("in/1", Title.Collection(new Title("1") { Catalogue = "XX-1" }));
        var none = Library.Run(Source, Publish);
        Assert.Empty(_publisher.Entries());
        Library.Folder.Write("in/2", Title.Collection(new Title("2")));
        var some = Library.Run(Source, Publish);

        Assert.Contains("every record was rejected", none.Run.Message);
        Assert.Equal((2, 1, 1), (none.ExitStatus, some.ExitStatus, some.Publication.Release.Records));
    }

    [Theory]
    [InlineData("""{ "to": "turtle" }""", "publish.path: is missing")]
    [InlineData("""{ "path": "out", "to": "marc" }""", "publish.to: a release is RDF")]
    [InlineData("""{ "path": "out", "genidBase": "urn:x" }""", "publish.genidBase: must end in")]
    [InlineData("""{ "path": "out", "licence": "urn:x" }""", "publish.licence: is no key here")]
    [InlineData("""{ "path": "store.db" }""", "is already the job, its store")]
    [InlineData("""{ "path": "in/releases" }""", "would be taken for a delivery")]
    public void Load_BadStep_NamesTheKey(string publish, string message) =>
        Assert.Contains(message, Assert.Throws<ConversionException>(() => JobFile.Load(Library.WriteJob(Source, $"\"publish\": {publish}"), Library.Surroundings)).Message);
}
