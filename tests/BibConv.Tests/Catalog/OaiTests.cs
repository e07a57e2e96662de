using BibConv.Catalog.Harvest;
using BibConv.Catalog.Store;
using BibConv.Tests.Catalog.Servers;

namespace BibConv.Tests.Catalog;

public sealed class OaiTests : IDisposable
{
    private static readonly Title[] Titles = [.. Enumerable.Range(10, 10).Select(i => new Title($"{i}") { Datestamp = new(2024, 1, 10, 11, 0, 50 - i) })];
    private static readonly string[] All = [.. Titles.Select(title => title.Id)];

    private readonly Library _library = new();

    public void Dispose() => _library.Dispose();

    [Fact]
    public void Run_SecondNight_AsksFromTheServersDateAndAppliesBothKindsOfDeletion()
    {
        using var server = new OaiServer(Titles);
        Assert.Equal(new Tally(Added: 10), _library.Run(server.JobSource).Run.Tally);
        var later = server.Now.AddHours(1);
        server.Titles[0] = Titles[0] with { Datestamp = later, HasDeletedHeader = true };
        server.Titles[1] = Titles[1] with { Datestamp = later, HasDeletedHeader = true, HasMetadata = false };
        server.Titles[2] = Titles[2] with { Datestamp = later, Status = 'd' };
        server.Titles[3] = Titles[3] with { Datestamp = server.Now, Name = "neu" };
        server.Now = server.Now.AddDays(1);

        Assert.Equal(new Tally(Changed: 1, Deleted: 3), _library.Run(server.JobSource).Run.Tally);
        var third = _library.Run(server.JobSource);

        Assert.Equal((0, default), (third.ExitStatus, third.Run.Tally));
        Assert.Equal([null, "2024-02-01T03:00:00Z", "2024-02-02T03:00:00Z"], server.Requests("ListRecords").Where(request => request["set"] is not null).Select(request => request["from"]));
        Assert.Equal(All[3..], _library.Ids());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Harvest_413_SplitsTheWindowDownToTheGranularity(bool hasOnlyDays)
    {
        using var server = new OaiServer(Titles.Select((title, i) => hasOnlyDays ? title with { Datestamp = new(2024, 1, 1 + i) } : title)) { MostMatches = 1, HasOnlyDays = hasOnlyDays };

        Assert.Equal(All, _library.Harvest(server.Source).Ids.Order());
    }

    [Fact]
    public void Harvest_413ForOneSecond_StopsWithTheServersWords()
    {
        using var server = new OaiServer(new("1"), new("2")) { MostMatches = 1 };

        Assert.Matches("2024-01-10T11:00:00Z alone are too many.*matches 2 records", Assert.Throws<SourceException>(() => _library.Harvest(server.Source)).Message);
    }

    [Fact]
    public void Harvest_SinceAndUntil_IncludeTheirEnds()
    {
        using var server = new OaiServer(Titles) { MostMatches = 2 };

        Assert.Equal(All[2..7], _library.Harvest(server.Source with { Since = Titles[6].Datestamp, Until = Titles[2].Datestamp }).Ids.Order());
    }

    [Theory]
    [InlineData(503, "Retry-After: 90", 90)]
    [InlineData(429, "Retry-After: Thu, 01 Feb 2024 03:02:00 GMT", 120)]
    [InlineData(502, "Server: proxy", 1)]
    public void Harvest_BusyServer_WaitsAsAsked(int status, string header, int seconds)
    {
        using var server = new OaiServer(Titles) { Fault = request => request.Number == 2 ? new Answer("", status, header, "Date: Thu, 01 Feb 2024 03:00:00 GMT") : null };

        Assert.Equal(All, _library.Harvest(server.Source).Ids);
        Assert.Equal([TimeSpan.FromSeconds(seconds)], _library.Clock.Pauses);
    }

    [Theory]
    [InlineData("Server: proxy", "given up after 6 attempts", 6)]
    [InlineData("Retry-After: 86400", "pause of 1440 minutes", 1)]
    public void Harvest_ServerStaysBusy_GivesUpAndLeavesTheOutput(string header, string words, int requests)
    {
        using var server = new OaiServer(Titles) { Fault = request => request.Number > 1 ? new Answer("Wartung", 503, header) : null };
        _library.Folder.Write("harvest", "earlier");

        Assert.Matches($"HTTP 503: Wartung; .*{words}", Assert.Throws<SourceException>(() => _library.Harvest(server.Source)).Message);
        Assert.Equal((1 + requests, "earlier"), (server.Requests("ListRecords").Length, File.ReadAllText(_library.Folder["harvest"])));
    }

    [Theory]
    [InlineData("dropped")]
    [InlineData("silent")]
    [InlineData("cut off")]
    [InlineData("html")]
    [InlineData("expired")]
    [InlineData("control character")]
    public void Harvest_FaultInTheThirdPage_GivesEachRecordOnce(string fault)
    {
        using var server = new OaiServer(Titles);
        server.Fault = request => request.Number != 3 || server.Usual(request) is not { } usual ? null : fault switch
        {
            "dropped" => usual with { DropsAfter = 900 },
            "silent" => usual with { DropsAfter = 900, Hangs = true },
            "cut off" => usual with { Body = usual.Body[..900] },
            "html" => new Answer("<html><body>Wartung</body></html>"),
            "expired" => server.Error("badResumptionToken", "ResumptionToken is incomplete"),
            _ => usual with { Body = usual.Body.Replace("Titel", "Ti\u0008tel").Replace("<ListRecords>", "<ListRecords>\u0001") },
        };

        var (ids, report) = _library.Harvest(server.Source with { Remote = server.Source.Remote with { Timeout = TimeSpan.FromSeconds(fault == "silent" ? 2 : 60) } });

        Assert.Equal(All, ids);
        Assert.Equal(fault == "control character" ? ["control-character"] : [], report.ProblemCounts.Keys);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Harvest_PageRepeatsForEver_Stops(bool hasFreshTokens)
    {
        using var server = new OaiServer(Titles);
        string? first = null;
        server.Fault = request => new Answer((first ??= server.Usual(request).Body).Replace("</resumptionToken>", $"{(hasFreshTokens ? request.Number : 0)}</resumptionToken>"));

        Assert.Contains("same page again", Assert.Throws<SourceException>(() => _library.Harvest(server.Source)).Message);
        Assert.Equal(2, server.Requests("ListRecords").Length);
    }

    [Fact]
    public void Harvest_EveryTokenExpires_Stops()
    {
        using var server = new OaiServer(Titles);
        server.Fault = request => request["resumptionToken"] is null ? null : server.Error("badResumptionToken");

        Assert.Contains("badResumptionToken; the list was started 9 times", Assert.Throws<SourceException>(() => _library.Harvest(server.Source)).Message);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 6)]
    public void Run_AfterAFailure_GoesOnFromTheLastPage(bool hasTokenExpired, int repeated)
    {
        using var server = new OaiServer(Titles) { Fault = request => request.Number > 2 ? new Answer("", 500) : null };
        var first = _library.Run(server.JobSource);
        var resumed = server.Requests("ListRecords").Length + 1;
        server.Fault = request => hasTokenExpired && request.Number == resumed ? server.Error("badResumptionToken") : null;
        server.Now = server.Now.AddDays(1);

        var second = _library.Run(server.JobSource);
        _library.Run(server.JobSource);

        Assert.Equal((2, new Tally(Added: 6)), (first.ExitStatus, first.Run.Tally));
        Assert.Equal((0, new Tally(Added: 4, Unchanged: repeated)), (second.ExitStatus, second.Run.Tally));
        // What changed while the list lay half read is not in it.
        Assert.Equal(hasTokenExpired ? "2024-02-02T03:00:00Z" : "2024-02-01T03:00:00Z", server.Requests("ListRecords")[^1]["from"]);
    }

    [Theory]
    [InlineData("MARC21-xml")]
    [InlineData("RDFxml")]
    [InlineData("oai_dc")]
    public void Run_PagesThatAreOrBeginWithManyDeletions_LoseNothing(string prefix)
    {
        var deletions = Enumerable.Range(100, 1200).Select(id => new Title($"{id}") { HasDeletedHeader = true, HasMetadata = false });
        using var server = new OaiServer([.. deletions, new("1")]) { PageSize = 601 };

        var report = _library.Run(new { type = "oai", url = server.Url, set = "dnb:reiheA", prefix });

        Assert.Equal((0, new Tally(Added: 1, Deleted: 1200)), (report.ExitStatus, report.Run.Tally));
        Assert.Equal(1201, _library.Harvest(server.Source with { Prefix = prefix }).Ids.Length);
    }

    [Fact]
    public void Run_RecordsInAnUnknownFormat_FailsAndDoesNotAdvance()
    {
        using var server = new OaiServer(Titles);

        Assert.All(new int[2], _ => Assert.Contains("no format that bibconv reads", _library.Run(new { type = "oai", url = server.Url, set = "dnb:reiheA", prefix = "mods-xml" }).Run.Message));
        Assert.Throws<SourceException>(() => _library.Harvest(server.Source with { Prefix = "mods-xml" }));
    }

    [Fact]
    public void Harvest_RedirectToAnotherServer_IsNotFollowed()
    {
        using var other = new OaiServer(Titles);
        using var server = new OaiServer { Fault = request => new Answer("", 302, $"Location: {(request.Number == 1 ? "/moved" : other.Url)}?verb=ListRecords") };

        Assert.Contains($"redirects to {other.Url}, which was not contacted", Assert.Throws<SourceException>(() => _library.Harvest(server.Source)).Message);
        Assert.Equal((2, 0), (server.Requests("ListRecords").Length, other.Requests("ListRecords").Length));
    }

    [Theory]
    [InlineData(200)]
    [InlineData(403)]
    public void Run_ServerEchoesTheSecrets_NoneIsKept(int status)
    {
        using var server = new OaiServer();
        server.Fault = request => server.Error("badArgument", $"{request.Target.Replace("&", " ")} {request.Headers["Authorization"]} geheim-pw") with { Status = status };
        var job = _library.WriteJob(new { type = "oai", url = server.Url, user = "leser", passwordEnv = "PW", tokenEnv = "TOKEN" });

        var result = Shell.Run(Shell.Binary, ["run", job], environment: new() { ["PW"] = "geheim-pw", ["TOKEN"] = "geheim/&token" });

        var request = server.Requests("ListRecords").Single();
        Assert.Equal((2, "geheim/&token", "Basic bGVzZXI6Z2VoZWltLXB3"), (result.Status, request["accessToken"], request.Headers["Authorization"]));
        Assert.Matches(@"^bibconv/[\d.]+$", request.Headers["User-Agent"]);
        Assert.Contains("accessToken=*** Basic *** ***", result.Error);
        Assert.DoesNotMatch("geheim|bGVzZXI6", result.Error + string.Concat(Directory.GetFiles(_library.Folder.Path, "*", SearchOption.AllDirectories).Select(File.ReadAllText)));
    }

    [SkippableFact]
    public void Harvest_RecordedAnswersOfTheDnb_AreUnderstood()
    {
        string[] answers = ["marc-oai/catalog-entities__zdb-oai-marc.xml", "oai-errors/bookclub__bad_resumption_token.xml", "oai-errors/bookclub__no_records_match.xml"];
        var texts = Array.ConvertAll(answers, name => File.ReadAllText(Repository.Shared("data/dnb/" + name)));
        using var server = new OaiServer { Fault = request => new Answer(texts[request.Number - 1]) };

        Assert.Equal(50, _library.Harvest(server.Source).Ids.Length);
        Assert.Equal([null, "26476570_50", null], server.Requests("ListRecords").Select(request => request["resumptionToken"]));
    }
}
