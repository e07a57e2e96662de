using System.Text.RegularExpressions;

namespace BibConv.Tests.Commands;

public class UsageTests
{
    [Theory]
    [InlineData("conver x", "'conver' is none of the commands convert, validate, ", "bibconv")]
    [InlineData("--nonsense", "--nonsense is no option", "bibconv")]
    [InlineData("harvest", "name one of the commands oai, sru", "bibconv harvest")]
    [InlineData("harvest sru http://127.0.0.1/", "--query", "bibconv harvest sru")]
    [InlineData("mappings shw marc", "'shw' is none of the commands list, show, ", "bibconv mappings")]
    [InlineData("status --store x --run 3", "--run is no option", "bibconv status")]
    [InlineData("convert --to", "--to", "bibconv convert")]
    public void WrongCommandLine_NamesCauseAndHelpPage(string line, string cause, string page)
    {
        var result = Shell.Bibconv(line.Split(' '));

        Assert.Equal((2, ""), (result.Status, result.Output));
        Assert.Contains(cause, result.Error, StringComparison.Ordinal);
        Assert.EndsWith($"; see '{page} --help'\n", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("convert")]
    [InlineData("validate")]
    [InlineData("mappings export")]
    [InlineData("harvest oai")]
    [InlineData("harvest sru")]
    [InlineData("ingest")]
    [InlineData("export")]
    [InlineData("status")]
    [InlineData("publish")]
    [InlineData("run")]
    [InlineData("serve")]
    public void Help_HasExamplesWithTheCommandsOwnOptions(string command)
    {
        var result = Shell.Bibconv(["help", .. command.Split(' ')]);

        var halves = result.Output.Split("Examples:\n");
        Assert.Equal((0, 2), (result.Status, halves.Length));
        Assert.StartsWith($"  bibconv {command} ", halves[1], StringComparison.Ordinal);
        Assert.All(Regex.Matches(halves[1], " (--?[a-z-]+)"), option => Assert.Matches($" {option.Groups[1].Value}[ ,]", halves[0]));
    }
}
