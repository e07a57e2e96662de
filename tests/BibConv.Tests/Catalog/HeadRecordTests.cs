using BibConv.Tests.Catalog.Servers;

namespace BibConv.Tests.Catalog;

public sealed class HeadRecordTests : IDisposable
{
    /// <summary>Two volumes of 20, which is in the series 30, which claims to be in 20; a part of a listed set; a part of nothing.</summary>
    private static readonly Title[] Titles =
    [
        new("11") { Parent = "20" }, new("12") { Parent = "20", IsIndependent = true }, new("13") { Parent = "15" }, new("14") { Parent = "99" }, new("15"),
        new("20") { Parent = "30", IsIndependent = true, IsListed = false }, new("30") { Parent = "20", IsListed = false }, new("40") { IsListed = false },
    ];

    private static readonly string[] Complete = ["11", "12", "13", "14", "15", "20", "30"];

    private readonly Library _library = new();

    public static TheoryData<string, string> Repositories => new()
    {
        { "MARC21-xml", "oai:dnb.de/dnb" }, { "RDFxml", "oai:dnb.de/dnb" }, { "oai_dc", "oai:dnb.de/dnb" }, { "MARC21-xml", "oai:example.org:titel" },
    };

    public void Dispose() => _library.Dispose();

    [Theory]
    [MemberData(nameof(Repositories))]
    public void Harvest_WithParents_FetchesEachMissingOneOnce(string prefix, string stem)
    {
        using var server = new OaiServer(Titles) { Stem = stem };

        var (ids, report) = _library.Harvest(server.Source with { Prefix = prefix }, withParents: true);

        AssertCompleted(server, ids, report);
    }

    [Theory]
    [MemberData(nameof(Repositories))]
    public void Run_OaiSource_CompletesTheHeadRecords(string prefix, string stem)
    {
        using var server = new OaiServer(Titles) { Stem = stem };

        var report = _library.Run(new { type = "oai", url = server.Url, set = "dnb:reiheA", prefix });

        AssertCompleted(server, _library.Ids(), report.Intake);
    }

    [Fact]
    public void Run_UnresolvedParent_IsReportedEachNightAndAskedForEachWeek()
    {
        using var server = new OaiServer(new Title("1") { Parent = "2" });
        _library.Run(server.JobSource);
        server.Titles.Add(new("2") { IsListed = false });

        Assert.Equal(["unresolved-parent"], Library.Codes(_library.Run(server.JobSource).Intake));
        _library.Clock.Now += TimeSpan.FromDays(7);
        Assert.Empty(_library.Run(server.JobSource).Intake.Problems);
        Assert.Equal(2, server.Requests("GetRecord").Length);
    }

    [Fact]
    public void Run_PartsFromFiles_AsksWithinItsLimitAndOnlyForTheRepositorysCatalogue()
    {
        using var server = new OaiServer(Titles);
        _library.Folder.Write("in/a.xml", Title.Collection(new("1") { Parent = "20" }, new("2") { Parent = "(DE-627)40" }));
        string[] Run() => [.. _library.Run(new { type = "folder", path = "in" }, $$"""  "parents": { "url": "{{server.Url}}", "limit": 1 }""").Intake.Problems.Select(problem => problem.Message)];

        Assert.Matches("30 .*limit of 1.*40 .*another catalogue", string.Concat(Run()));
        Assert.Contains("another catalogue", Assert.Single(Run()));
        Assert.Equal(["1", "2", "20", "30"], _library.Ids());
    }

    [Fact]
    public void Run_ParentsFalse_AsksForNone()
    {
        using var server = new OaiServer(Titles);

        Assert.Equal(5, _library.Run(server.JobSource, "\"parents\": false").Run.Tally.Added);
        Assert.Empty(server.Requests("GetRecord"));
    }

    private static void AssertCompleted(OaiServer server, string[] ids, Report report)
    {
        Assert.Equal(Complete, ids);
        Assert.Equal(["20", "99", "30"], server.Requests("GetRecord").Select(request => request["identifier"].Split('/')[^1]));
        var problem = Assert.Single(report.Problems, problem => problem.Code != "guessed-link");
        Assert.Equal(
            ("unresolved-parent", "warning", "the head record (DE-101)99 of (DE-101)14 is missing: the server answered idDoesNotExist"),
            (problem.Code, problem.Severity, problem.Message));
    }
}
