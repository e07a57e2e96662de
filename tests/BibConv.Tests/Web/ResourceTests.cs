using BibConv.Formats;
using BibConv.Tests.Catalog;

namespace BibConv.Tests.Web;

[Collection(nameof(Shelf))]
public class ResourceTests(Shelf shelf)
{
    private const string Set = "resource/DE-101/100";

    private readonly Served _server = shelf.Server;

    [Theory]
    [InlineData("text/turtle", "turtle")]
    [InlineData("application/rdf+xml", "rdfxml")]
    [InlineData("application/n-triples", "ntriples")]
    [InlineData("application/ld+json", "jsonld")]
    [InlineData("application/marcxml+xml", "marcxml")]
    [InlineData("application/oai_dc+xml", "oai_dc")]
    [InlineData("text/x-pica3", "pica3")]
    public async Task Accept_GivesWhatConvertWrites(string type, string format)
    {
        var answer = await _server.Get(Set, type);

        Assert.Equal((200, type, "Accept"), (answer.Status, answer.Type, answer.Headers["Vary"]));
        Assert.Contains("Brücken am Niederrhein", answer.Text);
        Assert.Equal(Conversion.Of(Title.Collection(new Title("100", "Brücken am Niederrhein")), format).Text, answer.Text);
    }

    [Theory]
    [InlineData(null, "text/turtle")]
    [InlineData("*/*", "text/turtle")]
    [InlineData("text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "text/html")]
    [InlineData("*/*, application/ld+json", "application/ld+json")]
    [InlineData("text/turtle;q=0.4, application/N-Triples;q=0.5", "application/n-triples")]
    [InlineData("text/*, text/turtle;q=0", "text/html")]
    [InlineData("application/*", "application/rdf+xml")]
    [InlineData("application/ld+json;profile=\"a,b\", text/html;q=0.1", "application/ld+json")]
    public async Task Accept_IsWeighedAsRfc9110Says(string? accept, string type) => Assert.Equal(type, (await _server.Get(Set, accept)).Type);

    [Fact]
    public async Task EveryFormat_IsLinkedFromThePageAndOutranksAccept()
    {
        var links = (await _server.Get(Set, "text/html")).Page.QuerySelectorAll("a.chip").Select(link => link.GetAttribute("href")!).ToList();

        Assert.Equal(FormatRegistry.All.Where(format => format.Name != "rdf").Select(format => $"?format={format.Name}"), links);
        foreach (var link in links)
        {
            var answer = await _server.Get(Set + link, "text/html");
            Assert.True(answer is { Status: 200, Type: not "text/html" } && answer.Text.Contains("Niederrhein"), $"{link}: {answer.Text}");
        }
    }

    [Theory]
    [InlineData("resource/DE-101/999", null, 404, "no record (DE-101)999")]
    [InlineData("resource/DE-627/100", null, 404, "no record (DE-627)100")]
    [InlineData("resource/DE-101/1'%20OR%20'1'='1", null, 404, "no record")]
    [InlineData("resource/DE-101", null, 404, "nothing at this address")]
    [InlineData("resource/DE-101/104", null, 410, "was deleted")]
    [InlineData("resource/DE-101/104", "text/html", 410, "<h1>Gone</h1>")]
    [InlineData(Set, "image/png", 406, "text/turtle")]
    [InlineData(Set, "*/*;q=0", 406, "text/turtle")]
    [InlineData(Set + "?format=mods", null, 406, "'mods' is no format")]
    [InlineData("resource/DE-101/105?format=marc", null, 406, "cannot be written as marc: ")]
    [InlineData(Set + "?page=2", "text/html", 404, "no page 2")]
    [InlineData(Set + "?page=-1", "text/html", 400, "no page number")]
    public async Task Refusal_HasStatusAndCause(string path, string? accept, int status, string cause)
    {
        var answer = await _server.Get(path, accept);

        Assert.Equal(status, answer.Status);
        Assert.Contains(cause, answer.Text);
    }

    [Fact]
    public async Task ETag_HoldsForOneFormOnly()
    {
        var full = await _server.Get(Set);
        var tag = full.Headers["ETag"];

        var again = await _server.Get(Set, ifNoneMatch: $"\"other\", W/{tag}");
        var head = await _server.Send(HttpMethod.Head, Set);

        Assert.Equal((304, tag, ""), (again.Status, again.Headers["ETag"], again.Text));
        Assert.Equal((200, tag, $"{full.Bytes.Length}"), (head.Status, head.Headers["ETag"], head.Headers["Content-Length"]));
        Assert.Equal(200, (await _server.Get(Set, "application/rdf+xml", tag)).Status);
    }

    [Fact]
    public async Task Delete_IsRefused()
    {
        var answer = await _server.Send(HttpMethod.Delete, Set);

        Assert.Equal((405, "GET, HEAD"), (answer.Status, answer.Headers["Allow"]));
    }

    [Fact]
    public async Task Page_LinksSetAndVolumesBothWays()
    {
        Assert.Equal(["Erster Band", "Zweiter Band"], (await _server.Get(Set, "text/html")).Texts("#parts li a"));

        var (path, volume) = await Follow(Set, "#parts li a");
        var (back, _) = await Follow(path, "#wholes a");

        Assert.Equal(["Erster Band"], volume.Texts("h1"));
        Assert.Equal("/" + Set, back);
    }

    [Fact]
    public async Task Page_OfVolumeWithoutItsSet_SaysSoAndHasNoDeadLink()
    {
        var answer = await _server.Get("resource/DE-101/103", "text/html");

        Assert.Equal("(DE-101)999 is not in the store", answer.Texts("#wholes li").Single().Trim());
        Assert.Empty(answer.Texts("#wholes a"));
    }

    [Fact]
    public async Task Page_OfLongSeries_ListsEachVolumeOnce()
    {
        var first = await _server.Get("resource/DE-101/300", "text/html");
        var (_, second) = await Follow("resource/DE-101/300", "a[rel=next]");

        Assert.Equal(Enumerable.Range(1000, 105).Select(number => $"Heft {number}"), first.Texts("#parts li a").Concat(second.Texts("#parts li a")));
        Assert.Empty(second.Texts("a[rel=next]"));
    }

    [Theory]
    [InlineData("DE-Xy/1", "100", "Anderer Katalog")]
    [InlineData("", "106", "Ohne Katalog")]
    public async Task Lookup_FindsRecordsOfAnyCatalogue(string isil, string id, string title)
    {
        var redirect = await _server.Get($"resource?isil={Uri.EscapeDataString(isil)}&id={id}");

        Assert.Equal(303, redirect.Status);
        Assert.Equal([title], (await _server.Get(redirect.Headers["Location"], "text/html")).Texts("h1"));
    }

    [Fact]
    public async Task AwkwardTitleAndId_AreTextOnEveryPage()
    {
        var set = await _server.Get("resource/DE-101/200", "text/html");
        var (path, volume) = await Follow("resource/DE-101/200", "#parts a");
        var missing = await _server.Get($"resource/DE-101/{Uri.EscapeDataString(Shelf.Awkward)}", "text/html");

        Assert.Equal([Shelf.Awkward, Shelf.Awkward], set.Texts("h1, #parts a"));
        Assert.Equal([Shelf.Awkward, Shelf.Awkward], volume.Texts("h1, #wholes a"));
        Assert.Equal([$"{Shelf.Awkward} · bibconv"], volume.Texts("title"));
        Assert.Contains($"$a {Shelf.Awkward}", volume.Texts(".listing td"));
        Assert.Contains(Shelf.AwkwardId, volume.Texts(".listing td"));
        Assert.Equal([$"the store has no record (DE-101){Shelf.Awkward}"], missing.Texts("main p"));
        Assert.All([set, volume, missing], page => Assert.Empty(page.Texts("script, img, i")));

        var graph = Triples.ByDotNetRdf((await _server.Get(path, "text/turtle")).Text, "turtle");
        Assert.Contains(Shelf.Awkward, graph.Triples.Select(triple => triple.Object).OfType<VDS.RDF.ILiteralNode>().Select(literal => literal.Value));
    }

    private async Task<(string Path, Answer Page)> Follow(string from, string selector)
    {
        var link = (await _server.Get(from, "text/html")).Page.QuerySelector(selector)!.GetAttribute("href");
        var path = new Uri(new Uri(_server.Client.BaseAddress!, from), link).PathAndQuery;
        return (path, await _server.Get(path, "text/html"));
    }
}
