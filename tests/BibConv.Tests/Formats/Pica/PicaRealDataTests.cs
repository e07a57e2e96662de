using System.Text;
using System.Text.RegularExpressions;

namespace BibConv.Tests.Formats.Pica;

public class PicaRealDataTests
{
    public static TheoryData<string> Corpora =>
        ["pica-normalized/dnb-10000.pica.gz", "pica-normalized/dnb-rda-era-1000.dat", "pica-winibw/k10plus-2019.txt", "pica-xml/folio-k10plus-100.xml"];

    /// <summary>The three records as printed, with their headings.</summary>
    private static string Eromm => File.ReadAllText(Repository.Shared("spec/eromm-digital-masters.txt")).Split("Monographie (einbändig)")[^1];

    [SkippableFact]
    public void Eromm_ComesBackAsPrinted() => Assert.Equal(
        Regex.Replace(Eromm, @"Band eines mehrbändigen Werkes|(?m)^Zeitschrift$|\s", ""), Regex.Replace(Conversion.Of(Eromm, "pica3").Text, @"\s", ""));

    [SkippableFact]
    public void Eromm_KeepsItsElementsThroughMarc()
    {
        var marc = Conversion.Of(Eromm, "marcxml");
        var (records, before, after) = (PicaText.FromMarcXml(marc.Bytes), Trimmed(Conversion.Of(Eromm, "pica-json")), Trimmed(marc.To("pica3").To("pica-json")));
        var tags = "008@ 016D 011B 032C 033N 033O 033P 031B 036L 009A 046X 037H 037I 009P 039D".Split(' ');

        Assert.Equal(('b', "(DE-601)519956796", 's'), (records[1].Values("LDR")[0][19], Assert.Single(records[1].Values("800", "w")), records[2].Values("LDR")[0][7]));
        // The journal prints the year of its reproduction twice.
        Assert.Equal([new Cell("011B", "n", "2007")], before.Zip(after, PicaText.Missing).SelectMany(cells => cells).Where(cell => tags.Contains(cell.Tag)));
        Assert.Contains("<dc:title>Konturen", Conversion.Of(Eromm, "oai_dc").Text, StringComparison.Ordinal);
        Assert.Contains(Conversion.Of(Eromm, "ntriples").Lines, line => line.Contains("/isPartOf>", StringComparison.Ordinal) && line.Contains("519956796", StringComparison.Ordinal));

        static List<List<Cell>> Trimmed(Conversion json) => PicaText.FromJson(json).ConvertAll(record => record.ConvertAll(cell => cell with { Value = cell.Value.Trim() }));
    }

    [SkippableTheory]
    [MemberData(nameof(Corpora))]
    public void Corpus_BecomesValidMarcXml(string file)
    {
        using var folder = new TempFolder();
        var (path, input) = (Path.Join(folder.Path, "out.xml"), Repository.Shared($"data/pica/{file}"));
        var sources = PicaText.FromJson(Conversion.OfFile(input, "pica-json")).FindAll(record => !record.Values("002@", "0")[0].StartsWith('T'));

        var marc = Conversion.OfFile(input, "marcxml");

        File.WriteAllBytes(path, marc.Bytes);
        Assert.Equal(0, Shell.Tool("xmllint", "--noout", "--stream", "--schema", Repository.Shared("data/marc/xsd/MARC21slim.xsd"), path).Status);
        Assert.Equal(sources.Count, marc.Report.Records.Written);
        Assert.All(sources.Zip(PicaText.FromMarcXml(marc.Bytes)), pair =>
        {
            var (source, record) = pair;
            Assert.Equal(source.Values("003@", "0"), record.Values("001"));
            Assert.Equal(40, Assert.Single(record.Values("008")).Length);
            Assert.Equal(source.Exists(cell => cell.Tag is "021A" or "021B" or "036C"), record.Exists(cell => cell.Tag == "245"));
            Assert.True(source.Values("002@", "0")[0][1] != 'f' || record.Values("773", "w").Length > 0);
        });
        Assert.InRange(marc.Report.Losses.Where(loss => loss.Outcome == "dropped" && loss.Source[0] == '0').Sum(loss => loss.Count), 0, sources.Sum(record => record.Count(cell => cell.Tag[0] == '0')) / 50);
    }

    [SkippableTheory]
    [MemberData(nameof(Corpora))]
    public void Corpus_LosesInPica3OnlyWhatIsReported(string file)
    {
        var input = Repository.Shared($"data/pica/{file}");
        var before = PicaText.FromJson(Conversion.OfFile(input, "pica-json")).FindAll(record => !record.Values("002@", "0")[0].StartsWith('T'));

        var pica3 = Conversion.OfFile(input, "pica3");

        var lost = before.Zip(PicaText.FromJson(pica3.To("pica-json")), PicaText.Missing).SelectMany(cells => cells).CountBy(cell => $"{cell.Tag}${cell.Code}");
        Assert.DoesNotContain(lost, entry => entry.Value > pica3.Report.Losses.Where(loss => loss.Source == entry.Key).Sum(loss => loss.Count));
        Assert.InRange(pica3.Report.Values.Dropped, 0, pica3.Report.Values.Read / 20);
    }

    [SkippableFact]
    public void ZdbSerials_AgreeWithTheZdbsOwnMarc()
    {
        var ours = PicaText.FromMarcXml(Conversion.OfFile(Repository.Shared("data/pica/pica-normalized/zdb-10-holdings.pica"), "marcxml").Bytes);
        var theirs = PicaText.FromMarcXml(Conversion.OfFile(Repository.Shared("data/pica/marc21/zdb-8.mrc"), "marcxml").Bytes);

        var missing = theirs.SelectMany(record => PicaText.Missing(Compared(record), Compared(ours.Single(own => own.Values("001")[0] == record.Values("001")[0])))
            .Select(cell => $"{record.Values("001")[0]} {cell.Tag}${cell.Code}"));

        // Recatalogued between the two exports, but for the [s.n.] that the ZDB's own converter supplies.
        Assert.Equal(["01000002X 222$a", "010000038 245$c", "010000046 264$b"], missing);

        static List<Cell> Compared(List<Cell> record) => [.. record
            .Where(cell => Regex.IsMatch(cell.Tag + cell.Code, "^(016a|022a|035a|2[124].[abcnp]|26[04][ab]|7[78].[tw])$"))
            .Select(cell => cell with { Tag = cell.Tag == "260" ? "264" : cell.Tag, Value = cell.Value.Normalize(NormalizationForm.FormC).Replace("-x", "-X").Replace("\u009C", "") })];
    }

    [SkippableFact]
    public void Deliveries_ComeBackFromPica3()
    {
        var directories = File.ReadAllText(Repository.Shared("data/pica/schema/dnb-title-fields-2013.tsv")) + File.ReadAllText(Repository.Shared("data/pica/schema/zdb-title.avram.yaml"));
        var before = PicaText.FromMarcXml(Conversion.Of(Deliveries.Bytes, "marcxml").Bytes);

        var pica3 = Conversion.Of(Deliveries.Bytes, "pica3");

        var after = PicaText.FromMarcXml(pica3.To("marcxml").Bytes);
        Assert.Equal(Deliveries.Records, after.Count);
        Assert.InRange(before.Zip(after, PicaText.Missing).Sum(cells => cells.Count(cell => cell.Tag != "LDR")), 0, pica3.Report.Values.Read / 10);
        Assert.DoesNotContain(pica3.Lines.Select(line => line[..4]).Distinct(), number => !Regex.IsMatch(directories, $@"\b{number}\b"));
    }

    [SkippableTheory]
    [InlineData("pica-normalized/gbv-journals.dat", "pica-normalized")]
    [InlineData("pica-normalized/dnb-1000.pica", "pica-normalized")]
    [InlineData("pica-binary/gnd-ada.bin", "pica-binary")]
    public void File_SurvivesAllSyntaxesByteForByte(string file, string format)
    {
        var bytes = File.ReadAllBytes(Repository.Shared($"data/pica/{file}"));

        Assert.Equal(bytes, Conversion.Of(bytes, "pica-xml").To("ppxml").To("pica-json").To("pica-plain").To(format).Bytes);
    }
}
