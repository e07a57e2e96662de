using System.Text.RegularExpressions;
using BibConv.Reporting;

namespace BibConv.Tests.Docs;

public class ManualTests
{
    public static TheoryData<string> PagesWithCommands => [.. Pages.Where(page => Commands(page).Length > 0)];

    private static IEnumerable<string> Pages =>
        Directory.GetFiles(Path.Join(Repository.Root, "docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order(StringComparer.Ordinal).Prepend("README.md");

    [Fact]
    public void ProblemCodes_AreEachListedOnceWithCauseAndRemedy()
    {
        var listed = Regex.Matches(Read("docs/problems.md"), @"(?m)^\| `([a-z-]+)` \| [^|]+ \|.*\|$").Select(row => row.Groups[1].Value);

        Assert.Equal(Enum.GetValues<ProblemCode>().Select(Finding.NameOf).Order(StringComparer.Ordinal), listed.Order(StringComparer.Ordinal));
    }

    /// <summary>A block marked <c>sh</c> runs as it stands, on a copy of the fixtures.</summary>
    [SkippableTheory]
    [MemberData(nameof(PagesWithCommands))]
    public void Commands_Run(string page)
    {
        using var folder = new TempFolder();

        var result = Shell.Script($"set -euo pipefail\ncp -r '{Repository.Fixture("")}' fixtures\n{Commands(page)}", folder.Path);

        Assert.True(result.Status == 0, result.Error);
    }

    [Fact]
    public void Links_LeadToFiles() => Assert.Empty(
        from page in Pages
        from link in Regex.Matches(Read(page), @"\]\((?!https?:)([^)#]+)").Select(match => match.Groups[1].Value)
        where !Path.Exists(Path.Join(Repository.Root, Path.GetDirectoryName(page), link))
        select $"{page}: {link}");

    private static string Read(string page) => File.ReadAllText(Path.Join(Repository.Root, page));

    private static string Commands(string page) => string.Concat(Regex.Matches(Read(page), "(?s)```sh\n(.*?)```").Select(block => block.Groups[1].Value));
}
