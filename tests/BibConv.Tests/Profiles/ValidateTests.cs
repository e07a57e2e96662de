using BibConv.Mapping;
using BibConv.Profiles;
using BibConv.Tests.Support;

namespace BibConv.Tests.Profiles;

public class ValidateTests
{
    public static TheoryData<string> Samples => [.. RuleCases.Names];

    [Theory]
    [MemberData(nameof(Samples))]
    public void Sample_MeetsItsProfile(string sample) => Assert.Empty(RuleCases.Findings(sample));

    [Fact]
    public void EveryRule_HasARecordThatBreaksIt()
    {
        List<string> messages = [];
        Assert.All(RuleCases.Failing, each =>
        {
            var found = RuleCases.Findings(each.Sample, each.Change).ConvertAll(finding => finding.Message);
            Assert.Contains(found, message => message.Contains(each.Field, StringComparison.Ordinal));
            messages.AddRange(found);
        });

        var rules = Profile.Names(MappingSet.BuiltIn).SelectMany(name => Profile.Named(MappingSet.BuiltIn, name).Rules).Where(rule => rule.Check is not (Check.Kind or Check.Say));
        Assert.All(rules, rule => Assert.True(messages.Exists(message => message.EndsWith(rule.Expected, StringComparison.Ordinal)), rule.Describe(null, "")));
    }

    [Fact]
    public void Command_GivesStatus0ForAValidSet_And1WithTheMissingField()
    {
        using var folder = new TempFolder();
        var valid = Repository.Fixture("digitised-set.line");
        var broken = folder.Write("broken.line", string.Join('\n', File.ReadLines(valid).Where(line => !line.StartsWith("533", StringComparison.Ordinal))));

        var (good, bad) = (Shell.Bibconv("validate", "--profile", "ddb", valid), Shell.Bibconv("validate", "--profile", "ddb", broken, "--report", folder["report.json"]));

        Assert.Equal((0, ""), (good.Status, good.Output));
        Assert.Equal(1, bad.Status);
        Assert.Matches(@"broken\.line.*set-17.*533\$c.*found nothing.*expected the institution", bad.Output);
        Assert.Contains("rule-violated", File.ReadAllText(folder["report.json"]), StringComparison.Ordinal);
        Assert.Equal(2, Shell.Bibconv("validate", "--profile", "none", valid).Status);
    }

    [Fact]
    public void OtherRecordTypes_AreSaidToBePartlyChecked() =>
        Assert.Contains(Validated.Findings("ddb", File.ReadAllText(Repository.Fixture("rda-cases.line"))), finding => finding.Code == "partly-checked");

    [Fact]
    public void AnotherFormat_IsCheckedAsMarc()
    {
        var turtle = Conversion.OfFile(Repository.Fixture("rda-cases.line"), "turtle").Bytes;
        Assert.Contains("(DE-101)9100000033", Assert.Single(Validated.Findings("hierarchy", turtle), finding => finding.IsError).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void UsersTable_AddsAProfile()
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder["profiles"]);
        folder.Write("profiles/house.csv", "format,field,check,expected\nmarc,084$a,present,our shelf class\n");

        var finding = Assert.Single(Validated.Findings("house", File.ReadAllText(Repository.Fixture("digitised-set.line")), new() { Mappings = folder.Path }));

        Assert.EndsWith("our shelf class", finding.Message, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void Deliveries_MeetTheDnbProfile() => Assert.DoesNotContain(Validated.Findings("dnb", Deliveries.Bytes), finding => finding.IsError);
}
