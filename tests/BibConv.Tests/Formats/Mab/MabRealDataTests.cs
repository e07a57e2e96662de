using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Xunit.Abstractions;

namespace BibConv.Tests.Formats.Mab;

public class MabRealDataTests(ITestOutputHelper output)
{
    private static readonly ConversionOptions Composed = new() { Unicode = UnicodeForm.Nfc };

    [SkippableFact]
    public void ZdbRecords_AgreeWithTheZdbsOwnMarc()
    {
        var ours = Facts(Conversion.OfFile(Repository.Shared("data/mab2/zdb-138-band.dat"), "marcxml", Composed).Text);
        var theirs = Facts(Conversion.OfFile(Repository.Shared("data/pica/marc21/zdb-138.mrc"), "marcxml", Composed).Text);

        var differing = theirs.Where(record => ours.GetValueOrDefault(record.Key) != record.Value).ToList();
        output.WriteLine($"{theirs.Count - differing.Count} of {theirs.Count} agree");
        differing.ForEach(record => output.WriteLine($"{record.Key}\n  ZDB  {record.Value}\n  ours {ours.GetValueOrDefault(record.Key)}"));
        Assert.Equal((138, 138), (ours.Count, theirs.Count));
        Assert.InRange(differing.Count, 0, 138 * 5 / 100);
    }

    [SkippableTheory]
    [InlineData("zdb-138-band.dat", "zdb-138.mabxml.xml")]
    [InlineData("zdb-20-band.dat", "zdb-20.mabxml.xml")]
    public void BandAndXmlOfTheSameRecords_AreReadAlike(string band, string xml) =>
        Assert.Equal(Conversion.OfFile(Repository.Shared($"data/mab2/{xml}"), "mab2").Text, Conversion.OfFile(Repository.Shared($"data/mab2/{band}"), "mab2").Text);

    [SkippableFact]
    public void Iso5426_IsReadAsYazReadsIt()
    {
        var bytes = File.ReadAllBytes(Repository.Shared("data/mab2/zdb-2012-band-8bit.dat"));
        var titles = Encoding.Latin1.GetString(bytes).Split('\u001E').Where(field => field.StartsWith("331 ", StringComparison.Ordinal)).ToList();
        // yaz refuses an accent without a letter after it.
        var comparable = titles.Select(title => !Ascii.IsValid(title) && title[^1] is < '\u00C0' or > '\u00DF').ToList();
        using var folder = new TempFolder();
        var path = folder.Write("titles.mrc", [.. titles.Where((_, i) => comparable[i]).SelectMany(title => Iso2709Bytes.Record(Encoding.Latin1, ' ', "24500$a" + title.Replace("$", "{dollar}")))]);
        var yaz = FieldLines.Of(Shell.Tool("yaz-marcdump", "-f", "iso5426", "-t", "utf8", "-o", "marcxml", path).Output)
            .Where(line => line.StartsWith("245 00 $a", StringComparison.Ordinal)).Select(line => line[9..]).ToList();

        var ours = Conversion.Of(bytes, "mab2-disk");

        Assert.Equal((4338, 0), (ours.Report.Records.Written, ours.Report.Problems.Count));
        Assert.NotEmpty(yaz);
        Assert.Equal(yaz, ours.Lines.Where(line => line.StartsWith("331 ", StringComparison.Ordinal)).Where((_, i) => comparable[i]));
    }

    [SkippableFact]
    public void EveryFile_ConvertsWithoutARejection()
    {
        var reports = Repository.SharedFiles("data/mab2").Select(path => Conversion.OfFile(path, "marc").Report).ToList();

        Assert.Equal((5203, 0), (reports.Sum(report => report.Records.Written), reports.Sum(report => report.Errors)));
    }

    [SkippableFact]
    public void DnbDeliveries_KeepTheirIdsAndLinksThroughMab()
    {
        var back = Conversion.Of(Deliveries.Bytes, "mab2").To("marc-line");

        Assert.Equal((Deliveries.Records, 0), (back.Report.Records.Written, back.Report.Problems.Count));
        Assert.Equal(Links(Conversion.Of(Deliveries.Bytes, "marc-line")), Links(back));

        static IEnumerable<string> Links(Conversion marc) => marc.Lines.Select(line => line[..3] switch
        {
            "001" => line,
            "773" or "800" or "810" or "811" or "830" => Regex.Match(line, @"\$w \(DE-101\)\w+").Value,
            _ => "",
        }).Where(link => link.Length > 0).Order(StringComparer.Ordinal);
    }

    /// <summary>Title proper, places and publishers of the current imprint, and ISSNs, by ZDB number.</summary>
    private static Dictionary<string, string> Facts(string marcxml) => XDocument.Parse(marcxml).Root!.Elements().ToDictionary(
        record => Values(Fields(record, "016").Where(field => field.Elements().Any(subfield => subfield.Value == "DE-600")), "a").ToUpperInvariant(),
        record =>
        {
            var imprints = Fields(record, "260").Concat(Fields(record, "264").Where(field => field.Attribute("ind2")!.Value == "1")).ToList();
            var current = imprints.Where(field => field.Attribute("ind1")!.Value == "3").DefaultIfEmpty(imprints.FirstOrDefault()).Take(1).OfType<XElement>().ToList();
            return $"{Values(Fields(record, "245"), "a")} | {Values(current, "a")} | {Values(current, "b")} | {Values(Fields(record, "022"), "a")}";
        });

    private static IEnumerable<XElement> Fields(XElement record, string tag) => record.Elements().Where(field => field.Attribute("tag")?.Value == tag);

    private static string Values(IEnumerable<XElement> fields, string code) =>
        string.Join(" ; ", fields.Elements().Where(subfield => subfield.Attribute("code")!.Value == code).Select(subfield => subfield.Value));
}
