using System.Text;
using System.Xml.Linq;

namespace BibConv.Tests.Formats.Marc;

public class MarcRealDataTests
{
    [SkippableTheory]
    [InlineData("marcxml")]
    [InlineData("marc-json")]
    [InlineData("mrk")]
    [InlineData("marc-line")]
    public void Deliveries_ThroughASyntaxAndBack_AreByteIdentical(string format)
    {
        var result = Conversion.Of(Deliveries.Bytes, format).To("marc");

        Assert.True(Deliveries.Bytes.AsSpan().SequenceEqual(result.Bytes));
        Assert.Equal((Deliveries.Records, 0), (result.Report.Records.Written, result.Report.Problems.Count));
    }

    [SkippableFact]
    public void Deliveries_AsMarcXml_AreValid()
    {
        using var folder = new TempFolder();
        var xml = folder.Write("all.xml", Conversion.Of(Deliveries.Bytes, "marcxml").Bytes);

        var result = Shell.Tool("xmllint", "--nonet", "--noout", "--stream", "--schema", Repository.Shared("data/marc/xsd/MARC21slim.xsd"), xml);

        Assert.Equal((0, $"{xml} validates\n"), (result.Status, result.Error));
    }

    [SkippableFact]
    public void Deliveries_AsLines_AreWhatYazPrintsAndCanBeReadFromYaz()
    {
        using var folder = new TempFolder();
        var printed = Shell.Tool("yaz-marcdump", folder.Write("all.mrc", Deliveries.Bytes));

        Assert.True(printed.Output == Conversion.Of(Deliveries.Bytes, "marc-line").Text.Replace("{dollar}", "$"));
        Assert.Equal(Deliveries.Records, Conversion.Of(printed.Bytes, "marc").Report.Records.Written);
    }

    /// <summary>The other numbers are danMARC and the like, or have a field without a delimiter, of which yaz eats two characters.</summary>
    [SkippableTheory]
    [InlineData(6)]
    [InlineData(7)]
    [InlineData(8)]
    [InlineData(9)]
    [InlineData(12)]
    public void YazFile_HasTheFieldsThatYazExpects(int number)
    {
        static string[] Fields(string xml) => [.. XDocument.Parse(xml, LoadOptions.PreserveWhitespace).Descendants()
            .Where(element => element.Name.LocalName is "controlfield" or "subfield")
            .Select(element => $"{string.Concat(element.Parent!.Attributes())}{string.Concat(element.Attributes())} {element.Value.Normalize()}")];

        var ours = Conversion.OfFile(Repository.Shared($"data/marc/iso2709/yaz/marc{number}.marc"), "marcxml");

        Assert.Equal(Fields(File.ReadAllText(Repository.Shared($"data/marc/marcxml/yaz/marc{number}.xml"))), Fields(ours.Text));
    }

    [SkippableTheory]
    [InlineData("pymarc")]
    [InlineData("ruby-marc")]
    public void Marc8Lines_DecodeToTheirUtf8Twins(string source)
    {
        var lines = File.ReadAllLines(Repository.Shared($"data/marc/marc8/{source}/test_marc8.txt"), Encoding.Latin1);
        var twins = File.ReadAllLines(Repository.Shared($"data/marc/marc8/{source}/test_utf8.txt"));
        var records = lines.SelectMany(line => Iso2709Bytes.Record(Encoding.Latin1, ' ', "500  $a" + line.Replace("$", "{dollar}"))).ToArray();

        var decoded = XDocument.Parse(Conversion.Of(records, "marcxml").Text, LoadOptions.PreserveWhitespace).Descendants().Where(element => element.Name.LocalName == "subfield");

        Assert.Equal(twins.Select(twin => twin.Normalize()), decoded.Select(element => element.Value.Normalize()));
    }

    [SkippableTheory]
    [InlineData("pica/marc21/zdb-138.mrc", 138, 0)]
    [InlineData("dnb/marc-sru/testrepo__test.txt.xml", 13, 2)]
    [InlineData("marc/iso2709/marc4j/pride-and-prejudice-with-many-errors.mrc", 366, 17)] // The 17 are in Chinese MARC, which is UNIMARC.
    [InlineData("marc/iso2709/marc4j/bad_too_long_plus_2.mrc", 3, 0)]
    [InlineData("marc/iso2709/marc4j/datos-20161010-slice.mrc", 1, 0)]
    public void DamagedFile_GivesEveryIntactRecord(string path, int written, int rejected)
    {
        var records = Conversion.OfFile(Repository.Shared($"data/{path}"), "marcxml").Report.Records;

        Assert.Equal((written, rejected), (records.Written, records.Rejected));
    }

    [SkippableFact]
    public void ConcatenatedSruResponses_GiveEveryRecord()
    {
        var path = Repository.Shared("data/dnb/marc21plus-sru/metafacture_workflows__testSru.xml");

        var report = Conversion.OfFile(path, "marcxml").Report;

        Assert.Equal((File.ReadAllText(path).Split("<leader>").Length - 1, 0), (report.Records.Written, report.Errors));
    }

    [SkippableFact]
    public void EveryMarcFile_ConvertsOrIsRefusedWithAReason()
    {
        var files = Repository.SharedFiles("data/marc").Concat(Repository.SharedFiles("data/dnb").Where(path => Path.GetFileName(Path.GetDirectoryName(path))!.Contains("marc", StringComparison.Ordinal)));
        var converted = 0;
        foreach (var path in files)
        {
            try
            {
                var xml = Conversion.OfFile(path, "marcxml");
                Assert.Equal(xml.Report.Records.Written, XDocument.Parse(xml.Text).Root!.Elements().Count());
                Assert.True(xml.Report.Errors >= xml.Report.Records.Rejected);
                Assert.Equal(xml.Report.Records.Read, Conversion.OfFile(path, "ntriples").Report.Records.Read);
                converted++;
            }
            catch (ConversionException refusal)
            {
                Assert.False(Path.GetExtension(path) is ".mrc" or ".marc" or ".dat" or ".mrk" || path.Contains("marcxml", StringComparison.Ordinal), $"{path}: {refusal.Message}");
            }
        }

        Assert.InRange(converted, 200, int.MaxValue);
    }
}
