using System.Globalization;
using System.Xml.Linq;
using BibConv.Catalog.Harvest;
using BibConv.Tests.Catalog.Servers;

namespace BibConv.Tests.Catalog;

public sealed class SruTests : IDisposable
{
    private const string Diagnostic = "<diagnostics><diag:diagnostic xmlns:diag=\"http://www.loc.gov/zing/srw/diagnostic/\"><diag:uri>info:srw/diagnostic/1/16</diag:uri>"
        + "<diag:details>Unsupported index</diag:details><diag:message><![CDATA[XYZ]]></diag:message></diag:diagnostic></diagnostics>";

    private readonly Library _library = new();

    public void Dispose() => _library.Dispose();

    [SkippableFact]
    public async Task Harvest_YazZtest_PagesThroughAllHits()
    {
        using var yaz = new Daemon("yaz-ztest", _library.Folder.Path, port => ["-l", "yaz.log", $"tcp:127.0.0.1:{port}"]);
        var url = $"http://127.0.0.1:{yaz.Port}/Default";
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var count = XDocument.Parse(await client.GetStringAsync($"{url}?version=1.1&operation=searchRetrieve&query=computer&maximumRecords=0"));
        var hits = (int)count.Descendants().Single(element => element.Name.LocalName == "numberOfRecords");
        Assert.True(hits > 3, "the server has too few hits for paging");

        var result = Shell.Bibconv("harvest", "sru", url, "--query", "computer", "--schema", "marcxml", "--page-size", "3", "--to", "marc-line");
        var run = _library.Run(new { type = "sru", url, query = "computer", schema = "marcxml", pageSize = 3 });

        Assert.Equal((0, hits), (result.Status, Library.IdsIn(result.Output).Length));
        Assert.Equal((0, hits), (run.ExitStatus, run.Run.Tally.Read));
        Assert.Equal(Library.IdsIn(result.Output).Distinct().Order(), _library.Ids().Order());
    }

    [Theory]
    [InlineData(0, 100, 0)]
    [InlineData(7, 100, 7)]
    [InlineData(7, 3, 3)]
    public void Harvest_ServerWithSmallerPages_GivesTheHitsUpToTheLimit(int hits, int limit, int expected)
    {
        const string Query = "TIT=\"Tür & Tor\" and JHR>2020 +#%20";
        using var server = new LoopbackServer(request => Hits(request, hits));

        var (ids, report) = _library.Harvest(new SruSource(new Remote(new Uri(server.Url)), Query) { Limit = limit });

        Assert.Equal(Enumerable.Range(1, expected).Select(id => $"{id}"), ids);
        Assert.Empty(report.Problems);
        Assert.All(server.Requests, request => Assert.Equal(Query, request["query"]));
    }

    [Fact]
    public void Harvest_DiagnosticWithHttp200_FailsWithTheServersWords()
    {
        using var server = new LoopbackServer(_ => Wrap(0, Diagnostic));

        var result = Shell.Bibconv("harvest", "sru", server.Url, "--query", "XYZ=1", "--to", "marcxml");

        Assert.Equal((2, "", $"bibconv: {server.Url}: the server answered: info:srw/diagnostic/1/16: XYZ: Unsupported index\n"), (result.Status, result.Output, result.Error));
    }

    [Theory]
    [InlineData("Unsupported index")]
    [InlineData("sends no more")]
    [InlineData("same page again")]
    public void Harvest_OffsetCapBeforeTheLastHit_IsIncomplete(string words)
    {
        using var server = new LoopbackServer(request => request.Number <= 2 ? Hits(request, 7)
            : words == "same page again" ? Hits(request with { Target = "/?startRecord=3&maximumRecords=2" }, 7) : Wrap(0, words == "sends no more" ? "" : Diagnostic));

        var result = Shell.Bibconv("harvest", "sru", server.Url, "--query", "x", "--to", "marc-line");

        Assert.Equal((1, 4), (result.Status, Library.IdsIn(result.Output).Length));
        Assert.Matches($"incomplete: 4 of 7 hits were fetched; .*{words}", result.Error);
    }

    [Fact]
    public void Run_AfterAFailure_GoesOnAndNextTimeStartsAfresh()
    {
        using var server = new LoopbackServer(request => request.Number == 2 ? new Answer("", 500) : Hits(request, 4));

        var statuses = new int[3].Select(_ => _library.Run(new { type = "sru", url = server.Url, query = "x", retries = 0 }).ExitStatus).ToArray();

        Assert.Equal([2, 0, 0], statuses);
        Assert.Equal(["1", "3", "3", "1", "3"], server.Requests.Select(request => request["startRecord"]));
    }

    private static Answer Hits(Request request, int hits)
    {
        var (start, count) = (int.Parse(request["startRecord"], CultureInfo.InvariantCulture), int.Parse(request["maximumRecords"], CultureInfo.InvariantCulture));
        var records = Enumerable.Range(start, Math.Min(count, 2)).Where(id => id <= hits)
            .Select(id => $"<record><recordData>{new Title($"{id}").In("MARC21-xml")}</recordData><recordPosition>{id}</recordPosition></record>");
        return Wrap(hits, $"<records>{string.Concat(records)}</records>");
    }

    private static Answer Wrap(int hits, string content) =>
        new($"<searchRetrieveResponse xmlns=\"http://www.loc.gov/zing/srw/\"><version>1.1</version><numberOfRecords>{hits}</numberOfRecords>{content}</searchRetrieveResponse>");
}
