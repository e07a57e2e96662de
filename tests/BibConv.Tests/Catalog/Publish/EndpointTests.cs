using BibConv.Bytes;
using BibConv.Catalog.Harvest;
using BibConv.Catalog.Publish;
using BibConv.Tests.Catalog.Servers;
using VDS.RDF;
using static BibConv.Tests.Catalog.Publish.Publisher;

namespace BibConv.Tests.Catalog.Publish;

public sealed class EndpointTests : IDisposable
{
    private const int BatchSize = 20;

    private readonly Publisher _publisher = new();
    private readonly MockTripleStore _server = new();

    public EndpointTests() => _publisher.Library.Ingest(Night(1));

    public void Dispose()
    {
        _server.Dispose();
        _publisher.Dispose();
    }

    [Theory]
    [InlineData("update", null)]
    [InlineData("data", null)]
    [InlineData("graphs", "graph-store")]
    public void Publish_ThreeNights_KeepsTheGraphEqual(string path, string? protocol)
    {
        var (stale, other) = (Triples.ByDotNetRdf("<urn:a> <urn:b> <urn:c> .", "ntriples").Triples, _server.GraphOf("urn:other"));
        _server.Graph.Assert(stale);
        other.Assert(stale);
        _publisher.IngestAwkwardTitles();
        Assert.Contains("the 1 triples that were in the graph are replaced", AssertEqual(Publish(path, protocol)).Notes);
        foreach (var night in new[] { 2, 3 })
        {
            _publisher.Library.Ingest(Night(night));
            Assert.Equal(path != "update", AssertEqual(Publish(path, protocol)).Graph.IsReloaded);
        }

        _publisher.Library.Ingest(Title.Collection(new Title("999")));
        Assert.False(AssertEqual(Publish(path, protocol)).Graph.IsReloaded);
        var writes = _server.Writes.Count;
        AssertEqual(Publish(path, protocol));

        Assert.Equal((writes, 1), (_server.Writes.Count, other.Triples.Count));
        Assert.Equal(BatchSize, _server.Writes.Max(body => body.Split(" .\n").Length - 1));
        Assert.Empty(AwkwardTitles.Except(_server.Graph.Triples.ObjectNodes.OfType<ILiteralNode>().Select(literal => literal.Value)));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 4)]
    [InlineData(2, 1)]
    [InlineData(2, 3)]
    [InlineData(2, 6)]
    public void Publish_ServerFailsInANight_TheNextNightGoesOnFromThere(int night, int failingWrite)
    {
        if (night == 2)
        {
            Publish();
            _publisher.Library.Ingest(Night(2));
        }

        var broken = PublishUntil(failingWrite);
        var acknowledged = _server.Writes.SkipLast(1).Sum(body => body.Split(" .\n").Length - 1);
        _publisher.Library.Ingest(Night(3));
        var next = AssertEqual(Publish());

        var due = (broken.Release.Delta is { } delta ? delta.Added + delta.Removed : broken.Release.Triples) + next.Release.Delta.Added + next.Release.Delta.Removed;
        Assert.Equal(due - acknowledged, next.Graph.Added + next.Graph.Removed);
    }

    [Fact]
    public void Publish_ServerLostWhatItAcknowledged_StartsTheDeltaAgain()
    {
        Publish();
        var checkpoint = _server.Graph.Triples.ToList();
        _publisher.Library.Ingest(Night(2));
        PublishUntil(3);
        _server.Graph.Clear();
        _server.Graph.Assert(checkpoint);

        Assert.False(AssertEqual(Publish()).Graph.IsReloaded);
    }

    [Fact]
    public void Publish_DeltaWasPruned_LoadsInFull()
    {
        Publish();
        _publisher.Library.Ingest(Night(2));
        _publisher.Publish();
        _publisher.Library.Ingest(Night(3));

        Assert.Contains("not all there", AssertEqual(_publisher.Publish(Job() with { Keep = 1 })).Notes[0]);
    }

    [Fact]
    public void Publish_GraphWasChangedByOthers_TheCountOrReloadHealsIt()
    {
        Publish();
        _server.Graph.Retract(_server.Graph.Triples.First());
        Assert.Contains("in place of", AssertEqual(Publish()).Notes[0]);

        _server.Graph.Retract(_server.Graph.Triples.First());
        _server.Graph.Assert(Triples.ByDotNetRdf("<urn:a> <urn:b> <urn:c> .", "ntriples").Triples);
        AssertEqual(_publisher.Publish(Job() with { Endpoint = Job().Endpoint with { Reloads = true } }));
    }

    [Fact]
    public void Command_ServerAnswersWithSuccessAndStoresNothing_FailsAndKeepsTheRelease()
    {
        _server.Fault = _ => new Answer("");

        var result = Shell.Bibconv("publish", "--store", _publisher.Library.Store, "--out", _publisher.Out, "--endpoint", _server.Url + "update", "--graph", Publisher.Graph);

        Assert.Equal(2, result.Status);
        Assert.Matches(@"bibconv: http://.*/ds/update: the server accepted all \d+ triples, but 0 are counted in the graph\n$", result.Error);
        Assert.Equal(["000001", "latest"], _publisher.Entries());
    }

    [Theory]
    [InlineData("update", "--reload", "--endpoint needs --graph")]
    [InlineData("update", "--graph urn:a>}", "--graph: 'urn:a>}' is no absolute IRI")]
    [InlineData("data?graph=urn:b", "--graph urn:a", "must not name a graph")]
    public void Command_BadGraph_IsRefusedBeforeAnyRequest(string path, string options, string message)
    {
        var result = Shell.Bibconv(["publish", "--store", _publisher.Library.Store, "--out", _publisher.Out, "--endpoint", _server.Url + path, .. options.Split(' ')]);

        Assert.Equal((2, 0), (result.Status, _server.Authorizations.Count));
        Assert.Contains(message, result.Error);
    }

    [Fact]
    public void Publish_ServerIsBusyOnce_RepeatsTheBatch()
    {
        _server.Fault = write => write == 3 ? new Answer("busy", 503) : null;

        AssertEqual(_publisher.Publish(_publisher.Job with { Endpoint = Endpoint.Create(new Remote(new Uri(_server.Url + "update")), Publisher.Graph, batchSize: 100) }));
        Assert.Equal(_server.Writes[2], _server.Writes[3]);
    }

    [Fact]
    public void Publish_AddressIsAWebPage_FailsBeforeItWrites()
    {
        using var page = new LoopbackServer(_ => new Answer("<html><h1>Welcome</h1></html>"));

        var result = _publisher.Publish(_publisher.Job with { Endpoint = Endpoint.Create(new Remote(new Uri(page.Url)), Publisher.Graph) });

        Assert.Matches("no SPARQL result.*Welcome", result.Failure);
        Assert.DoesNotContain(page.Requests, request => request.Headers["Content-Type"] == "application/sparql-update");
    }

    [Theory]
    [InlineData("Basic", null, MockTripleStore.Password, true)]
    [InlineData("Basic", "basic", MockTripleStore.Password, true)]
    [InlineData("Basic", "digest", MockTripleStore.Password, false)]
    [InlineData("Digest", null, MockTripleStore.Password, true)]
    [InlineData("Digest", "digest", MockTripleStore.Password, true)]
    [InlineData("Digest", null, "mistyped", false)]
    public void Publish_WithLogin_AnswersTheChallenge(string asked, string? auth, string password, bool succeeds)
    {
        (_server.Auth, _publisher.Library.Variables["PASSWORD"]) = (asked, password);
        var remote = new Remote(new Uri(_server.Url + "data")) { User = MockTripleStore.User, PasswordVariable = "PASSWORD" };

        var result = _publisher.Publish(_publisher.Job with { Endpoint = Endpoint.Create(remote, Publisher.Graph, auth: auth) });

        if (succeeds)
            AssertEqual(result);
        else
            Assert.Contains("HTTP 401", result.Failure);
        Assert.Equal(auth == "basic", _server.Authorizations[0].Length > 0);
        Assert.Equal(asked == "Basic" && succeeds, _server.Authorizations.Exists(header => header.StartsWith("Basic", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("""<a:s> <a:p> <a:o> .""", """<a:s> <a:p> <a:o> .""")]
    [InlineData("""<a:s> <a:p> "<html>\"\\"^^<a:t> .""", """<a:s> <a:p> "\u003Chtml>\"\\"^^<a:t> .""")]
    [InlineData("""<a:s> <a:p> "\\u0022 \\\u0001 \\\\U" .""", """<a:s> <a:p> "\\\u00750022 \\\u0001 \\\\\u0055" .""")]
    public void Append_Literal_LeavesNothingThatLooksLikeMarkupOrAnEscape(string triple, string expected)
    {
        var body = new ByteBuffer();
        RemoteGraph.Append(Text.From(triple), body);
        Assert.Equal(expected + "\n", body.ToString());
    }

    private PublishJob Job(string path = "update", string? protocol = null) =>
        _publisher.Job with { Endpoint = Endpoint.Create(new Remote(new Uri(_server.Url + path)) { Retries = 0 }, Publisher.Graph, protocol, batchSize: BatchSize) };

    private Publication Publish(string path = "update", string? protocol = null) => _publisher.Publish(Job(path, protocol));

    private Publication PublishUntil(int failingWrite)
    {
        _server.Writes.Clear();
        _server.Fault = write => write == failingWrite ? new Answer("going down", 503) : null;
        var broken = Publish();
        Assert.Contains("HTTP 503: going down", broken.Failure);
        return broken;
    }

    private Publication AssertEqual(Publication publication)
    {
        Assert.Null(publication.Failure);
        Assert.Equal(Triples.WithoutLabels(Triples.ByDotNetRdf(string.Join('\n', Lines(publication)), "ntriples")), Triples.WithoutLabels(_server.Graph));
        return publication;
    }
}
