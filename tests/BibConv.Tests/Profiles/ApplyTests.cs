using BibConv.Tests.Support;

namespace BibConv.Tests.Profiles;

public class ApplyTests
{
    private const string Print = """
        00000cam a2200000 c 4500
        001 p7
        003 DE-Xy1
        007 tu
        008 990101s1841    gw |||||r|||| 00||||ger  
        100 1 $aReiher, Almut$9g:Malerin
        245 10$aChronik der Stadt Auenfurt
        338   $aBand$bnc$2rdacarrier
        591   $9g:stays

        """;

    [Fact]
    public void Dnb2015_MovesTheQualifierInTheListedFieldsOnly()
    {
        var lines = Conversion.Of(Print, "mrk", new() { Apply = ["dnb-2015"] }).Lines;

        Assert.Contains(lines, line => line.Contains("Almut$gMalerin", StringComparison.Ordinal));
        Assert.Contains(lines, line => line.Contains("$9g:stays", StringComparison.Ordinal));
    }

    [SkippableFact]
    public void Ddb_MakesRealSetRecordsValid()
    {
        var sets = Conversion.Of(Deliveries.Bytes, "marc-line").Text.Split("\n\n").Where(record => record.Length > 24 && record[6..8] == "am" && record[19] == 'a'
            && record[5] != 'd' && record.Contains("\n041 ", StringComparison.Ordinal) && !record.Contains("\n533 ", StringComparison.Ordinal)).ToList();
        using var folder = new TempFolder();
        var values = folder.Write("values.csv", File.ReadAllText(Repository.Fixture("digitisation.csv")) + "firstYear,1990\n");
        var input = string.Join("\n\n", sets) + "\n";

        var applied = Conversion.Of(input, "marcxml", new() { Apply = ["ddb"], Values = values });

        Assert.NotEmpty(sets);
        Assert.Contains(Validated.Findings("ddb", input), finding => finding.IsError);
        Assert.DoesNotContain(Validated.Findings("ddb", applied.Bytes), finding => finding.IsError);
    }

    [Fact]
    public void Ddb_WithoutValues_InventsNothingAndSaysWhatIsMissing()
    {
        var applied = Conversion.OfFields("245 00$aChronik", "marc-line", new() { Apply = ["ddb"] }, leader: "00000nam a2200000 ca4500");

        Assert.DoesNotContain(applied.Lines, line => line[..3] is "041" or "533" or "540" or "655" or "856");
        Assert.All(["041$a", "533$c", "540$u", "655$a", "856$u"], field =>
            Assert.Contains(applied.Report.Problems, problem => problem.Code == "not-supplied" && problem.Message.Contains(field, StringComparison.Ordinal)));
    }

    [Fact]
    public Task Eromm_LeadsFromPrintToMasterToMigrationStage()
    {
        var options = new ConversionOptions { Apply = ["eromm-master"], Values = Repository.Fixture("digitisation.csv") };
        using var folder = new TempFolder();

        var master = Conversion.Of(Print, "marc-line", options);
        var stage = master.To("marc-line", new()
        {
            Apply = ["eromm-migration"],
            Values = folder.Write("values.json", """{ "id": "m2", "year": 2031, "physicalForm": "cr gn|008maadp", "technical": "JPEG 2000, verlustfrei" }"""),
        });

        Assert.Contains(Validated.Findings("eromm", Print), finding => finding.IsError);
        Assert.Empty(Validated.Findings("eromm", master.Bytes));
        Assert.Empty(Validated.Findings("eromm", stage.Bytes));
        var pica = Conversion.Of(Print, "pica-plain", options with { Dialect = "gbv-2008" });
        Assert.DoesNotContain(Validated.Findings("eromm", pica.Bytes, new() { Dialect = "gbv-2008" }), finding => finding.IsError);
        return Verify($"{master.WithReport()}\n\n{stage.WithReport()}");
    }

    [Fact]
    public void Steps_KeepTheLedgerWhenTheTargetIsNotMarc()
    {
        var (plain, applied) = (Conversion.Of(Print, "ntriples"), Conversion.Of(Print, "ntriples", new() { Apply = ["eromm-master"], Values = Repository.Fixture("digitisation.csv") }));

        Assert.Equal(plain.Report.Values.Read, applied.Report.Values.Read);
        Assert.Contains(applied.Report.Losses, loss => loss is { Source: "338$b", Reason: "taken out by --apply eromm-master" });
        Assert.Contains(applied.Report.Losses, loss => loss is { Source: "591$9", Reason: "no mapping" });
        Assert.Contains("TIFF, 400 dpi", applied.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("key,value\nrigths,x\n", "no step takes 'rigths'")]
    [InlineData("key,value\nyear,1\nyear,2\n", "given twice")]
    [InlineData("{ \"year\": [] }", "is no string")]
    public void BadValues_AreRefused(string values, string cause)
    {
        using var folder = new TempFolder();
        var options = new ConversionOptions { Apply = ["ddb"], Values = folder.Write("values", values) };

        Assert.Contains(cause, Assert.Throws<ConversionException>(() => Conversion.Of(Print, "marc", options)).Message, StringComparison.Ordinal);
    }
}
