using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace BibConv.Tests.Formats.DublinCore;

public class OaiDcTests
{
    private static readonly string Sample = File.ReadAllText(Repository.Fixture("casual.xml"));

    [SkippableFact]
    public void SpecExamples_GiveEveryPrintedElement()
    {
        var spec = File.ReadAllText(Repository.Shared("spec/dnb-multipart-links.txt")).Split("### 4.")[1..];
        var records = Conversion.OfFile(Repository.Fixture("multipart.line"), "oai_dc").Text.Split("</dc>");
        var printed = spec.Select(section => Regex.Matches(section, "<dc:[^/]*?>[^<]*</dc:[a-z]*>").Select(element => element.Value.ReplaceLineEndings(" ")).ToList()).ToList();

        Assert.Equal([3, 4], printed.Select(elements => elements.Count));
        for (var i = 0; i < 2; i++)
            Assert.Equal(printed[i], records[i].Split('\n', StringSplitOptions.TrimEntries).Where(printed[i].Contains));
    }

    [SkippableFact]
    public void RealRecords_ComeBackFromMarcUnchanged()
    {
        foreach (var file in Repository.SharedFiles("data/dnb/oai_dc"))
            Assert.Equal(Elements(File.ReadAllText(file)), Elements(Conversion.OfFile(file, "marcxml").To("oai_dc").Text));
    }

    [Fact]
    public void CasualRecords_ComeBackFromMarcUnchanged() =>
        Assert.Equal(Elements(Sample)[..2], Elements(Conversion.Of(Sample, "marcxml").To("oai_dc").Text)[..2]);

    [Theory]
    [InlineData("<dc:title>Vol. 1.; [Hauptw.]</dc:title>", 'c', "245 00 $n Vol. 1. $n [Hauptw.]", "773 08 $w (DE-101)7")]
    [InlineData("<dc:title>4125. Einbeck</dc:title>", 'c', "245 00 $n 4125. $p Einbeck", "773 08 $w (DE-101)7")]
    [InlineData("<dc:title>30 Minuten</dc:title>", 'b', "245 00 $a 30 Minuten", "830  0 $w (DE-101)7 $7 am")]
    [InlineData("<dc:title>1. Hilfe</dc:title><dc:publisher>A : B</dc:publisher>", 'b', "245 00 $a 1. Hilfe", "830  0 $w (DE-101)7 $7 am")]
    public void Relation_IsGuessedWithAWarning(string elements, char level, string title, string link)
    {
        var result = Conversion.Of(Record($"{elements}<dc:relation>https://d-nb.info/7</dc:relation>"), "marc-line");
        Assert.Equal(level, result.Lines[0][19]);
        Assert.Superset(new HashSet<string> { title, link }, result.Lines.ToHashSet());
        Assert.Equal(["guessed-link"], result.Codes);
    }

    [Theory]
    [InlineData("<dc:creator>Merritt, Ed Kartograf]</dc:creator>")]
    [InlineData("<dc:creator>[Adams, Simon [Verfasser von ergänzendem Text]</dc:creator>")]
    [InlineData("<dc:creator>Homerus [Verfasser]</dc:creator>")]
    [InlineData("<dc:title>[Ohne Titel] / N. N.</dc:title>")]
    [InlineData("<dc:title>[A [1]] ; B = C : d</dc:title>")]
    [InlineData("<dc:publisher>Kiel : Amt : Abteilung</dc:publisher>")]
    [InlineData("<dc:publisher>Selbstverlag</dc:publisher>")]
    [InlineData("<dc:identifier xsi:type='tel:ISBN'>3-00 kart.</dc:identifier>")]
    [InlineData("<dc:identifier xsi:type='dnb:ZDBID'>3108310-9</dc:identifier>")]
    [InlineData("<dc:subject>B Belletristik</dc:subject>")]
    public void OddElement_ComesBackFromMarc(string element) =>
        Assert.Equal(Elements(Record(element)).Single().Split('\n').Order(), Elements(Conversion.Of(Record(element), "marcxml").To("oai_dc").Text).Single().Split('\n').Order());

    [Fact]
    public void OaiDcToOaiDc_KeepsWhatTheModelLacks()
    {
        var input = Record("<x:grade xmlns:x='http://example.org/x' xml:lang='en'>A</x:grade><dc:date xmlns:t='http://purl.org/dc/terms/' xsi:type='t:W3CDTF'>2001</dc:date>");
        var result = Conversion.Of(input, "oai_dc");

        Assert.Contains("<grade xmlns=\"http://example.org/x\" xml:lang=\"en\">A</grade>", result.Text);
        Assert.Contains("<dc:date xsi:type=\"dcterms:W3CDTF\" xmlns:dcterms=\"http://purl.org/dc/terms/\">", result.Text);
        Assert.Equal(result.Text, result.To("oai_dc").Text);
        Assert.Equal("{http://example.org/x}grade", Conversion.Of(input, "oai_dc", new() { PlainDc = true }).Report.Losses.Single().Source);
    }

    [SkippableFact]
    public void PlainDc_IsValidAgainstTheSchema()
    {
        using var temp = new TempFolder();
        foreach (var name in (string[])["oai_dc.xsd", "simpledc20021212.xsd", "xml.xsd"])
            temp.Write(name, Regex.Replace(File.ReadAllText(Repository.Shared($"data/marc/xsd/{name}")), "(?<=schemaLocation=\")http[^\" ]*/", ""));
        var run = Shell.Bibconv("convert", "-t", "oai_dc", "--plain-dc", "--split", temp["out"], Repository.Shared("data/dnb/oai_dc"), Repository.Shared("data/dnb/deliveries/B2405utf8.mrc"));
        Assert.Equal(0, run.Status);

        var check = Shell.Tool("xmllint", ["--nonet", "--noout", "--schema", temp["oai_dc.xsd"], .. Directory.GetFiles(temp["out"])]);
        Assert.True(check.Status == 0, check.Error);
        Assert.Equal(52 + 531, Regex.Count(check.Error, " validates"));
    }

    [Fact]
    public void PlainDc_KeepsTheRecordsIdentity() =>
        Assert.Contains("001 9000000033\n003 DE-101\n", Conversion.Of(Sample, "oai_dc", new() { PlainDc = true }).To("marc-line").Text);

    [Fact]
    public void SubjectGroups_SurviveASpreadsheet()
    {
        using var temp = new TempFolder();
        temp.Write("codes/subject-groups.csv", "List;Code;Value\nsubject-group;4;Rechner\nsubject-group;0;Alles\nsubject-group;50;Hefte\n");
        var result = Conversion.OfFields("084    $a 004 $a 000 $a 050 $2 sdnb", "oai_dc", new() { Mappings = temp.Path });
        Assert.Equal(["004 Rechner", "000 Alles", "050 Hefte"], XDocument.Parse(result.Text).Descendants().Where(element => element.Name.LocalName == "subject").Select(element => element.Value));
    }

    [Fact]
    public void BrokenRecord_CostsOnlyItselfAndCanBeRepaired()
    {
        using var temp = new TempFolder();
        var result = Conversion.Of(Sample.Replace("212 Seiten", "212 & 4 Seiten"), "oai_dc", new() { Rejects = temp["rejects.xml"] });

        Assert.Equal((2, 1, 1), (result.Report.Records.Written, result.Report.Records.Rejected, result.Report.Records.Deleted));
        Assert.Equal(("bad-xml", 2L, "9000000025"), result.Report.Problems.Select(problem => (problem.Code, problem.Record.Value, problem.Id)).Single());
        Assert.Contains("212 &amp; 4", Conversion.Of(File.ReadAllText(temp["rejects.xml"]).Replace(" & ", " &amp; "), "oai_dc").Text);
    }

    [Fact]
    public void NoMutation_BreaksTheReader() => Assert.All(Mutations.Of(Encoding.UTF8.GetBytes(Sample)).Cases(300), input => Mutations.Survives(input, "oai_dc"));

    private static string Record(string elements) =>
        $"<dc xmlns:dc='http://purl.org/dc/elements/1.1/' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>{elements}<dc:identifier xsi:type='dnb:IDN'>1</dc:identifier></dc>";

    /// <summary>Each record as a line per element, by the platform's parser and normalization.</summary>
    private static string[] Elements(string xml) => [.. XDocument.Parse(xml).Descendants().Where(element => element.Name.LocalName == "dc").Select(record => string.Join('\n',
        record.Elements().Select(element => $"{element.Name} {element.Attribute("{http://www.w3.org/2001/XMLSchema-instance}type")?.Value} {element.Value.Normalize()}")))];
}
