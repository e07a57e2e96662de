using System.Text;

namespace BibConv.Tests.Formats.Mab;

public class MabSyntaxTests
{
    private const string Leader = "00000nM2.01200024      h";

    [Theory]
    [InlineData("mab2")]
    [InlineData("mab2-disk")]
    [InlineData("mabxml")]
    [InlineData("mab2-iso5426")]
    public void EverySyntax_IsDetectedAndKeepsTheRecords(string format)
    {
        var options = new ConversionOptions { Unicode = UnicodeForm.Nfc };
        var original = Conversion.OfFile(Repository.Fixture("mab2-titles.ma2"), "mab2-disk", options);

        var back = original.To(format).To("mab2-disk", options);

        Assert.Equal((5, original.Text), (back.Report.Records.Written, back.Text));
        Assert.Empty(back.Codes);
    }

    [Fact]
    public void Band_HasItsLengthAndDelimiters() =>
        Assert.Equal("00047nM2.01200024      h001 1\u001E655e\u001Fuhttp://ä\u001E\u001D\n", Conversion.Of($"### {Leader}\n001 1\n655e$uhttp://ä\n", "mab2").Text);

    [Fact]
    public void Xml_SpellsMarksAsElementsAndEscapesText() => Assert.Contains(
        "<feld nr=\"331\" ind=\"a\"><ns>Das</ns> &lt;b&gt; &amp; mehr<tf/>\u0098offen</feld>",
        Conversion.Of(Band("001 1", "331a\u0098Das\u009C <b> & mehr‡\u0098offen"), "mabxml").Text, StringComparison.Ordinal);

    [Fact]
    public void Iso5426_IsWrittenWithAccentsFirstAndDeclared()
    {
        var result = Conversion.Of(Band("001 1", "030 a|zuc", "331 \u0098Die\u009C Mühle, Łódź, ệ ‡ß"), "mab2-iso5426");

        Assert.EndsWith("030 a|1dc\u001E331 \u0088Die\u0089 MÉuhle, èÂodÂz, ÖÃe ¶û\u001E\u001D\n", Encoding.Latin1.GetString(result.Bytes), StringComparison.Ordinal);
        Assert.Empty(result.Codes);
        Assert.Contains("Mühle, Łódź", result.To("mabxml", new() { Encoding = "iso-5426", Unicode = UnicodeForm.Nfc }).Text, StringComparison.Ordinal);
    }

    [Fact]
    public void Iso5426_WarnsOfWhatItLacks()
    {
        var result = Conversion.Of(Band("001 1", "331 5 €"), "mab2-iso5426");

        Assert.Contains("331 5 ?", result.Text, StringComparison.Ordinal);
        Assert.Contains("U+20AC", Assert.Single(result.Report.Problems).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a|1dc", "MÉuhlstraûe", false)]
    [InlineData("|||||", "MÉuhlstraûe", false)]
    [InlineData("a|1ic", "M\u0081hlstraáe", false)]
    [InlineData("a|1dc", "M\u0081hlstraáe", true)]
    [InlineData("|||||", "Mühlstraße", true)]
    [InlineData("a|1dc", "MÃ¼hlstraÃ\u009Fe", false)]
    public void CharacterSet_IsFoundForEachRecord(string codes, string bytes, bool warns)
    {
        var result = Conversion.Of(Encoding.Latin1.GetBytes(Band("001 1", "030 " + codes, "331 " + bytes)), "mab2-disk", new() { Unicode = UnicodeForm.Nfc });

        Assert.Contains("331 Mühlstraße", result.Lines);
        Assert.Equal(warns ? ["encoding-mismatch"] : [], result.Codes);
    }

    [Fact]
    public void Diskette_JoinsWrappedLinesAndKeepsADollarInATitle()
    {
        var result = Conversion.Of($"### {Leader}\r\n001 1\r\n331 $5 am Tag\r\n335 Bericht zum\r\n40jährigen Bestehen\r\n2002 in Ulm\r\n", "mab2-disk");

        Assert.Equal(["001 1", "331 $5 am Tag", "335 Bericht zum 40jährigen Bestehen 2002 in Ulm"], result.Lines[1..]);
        Assert.Equal(["bad-line", "bad-line"], result.Codes);
    }

    [Fact]
    public void Diskette_NeverLetsAValueStartAField()
    {
        var result = Conversion.Of(Band("001 1", "331 a\n100 b"), "mab2-disk");

        Assert.Equal(["001 1", "331 a 100 b"], result.Lines[1..]);
        Assert.Equal(["control-character"], result.Codes);
    }

    [Theory]
    [InlineData(Leader + "001 2\u001E331 abgebro", "truncated-record", "2")]
    [InlineData(Leader + "001 2\u001E3?1 Titel\u001E\u001D", "bad-field", "2")]
    [InlineData("00000nXXXX1200024      h001 2\u001E\u001D", "bad-leader", "2")]
    [InlineData(Leader + "\u001D", "bad-field", null)]
    public void DamagedBandRecord_CostsOnlyItself(string damaged, string code, string? id)
    {
        var result = Conversion.Of(Band("001 1") + damaged + Band("001 3"), "mab2-disk");

        Assert.Equal(["001 1", "001 3"], result.Lines.Where(line => line[0] != '#'));
        Assert.Equal((code, 2L, id), result.Report.Problems.Select(problem => (problem.Code, problem.Record!.Value, problem.Id)).Single());
    }

    [Theory]
    [InlineData("<feld nr=\"331\" ind=\" \">a<b>b</b></feld>", "bad-field")]
    [InlineData("<feld ind=\" \">a</feld>", "bad-field")]
    [InlineData("<feld nr=\"331\" ind=\" \">a & b</feld>", "bad-xml")]
    public void DamagedXmlRecord_CostsOnlyItself(string field, string code)
    {
        var result = Conversion.Of($"<datei>{Record("1", field)}{Record("2", "")}</datei>", "mab2-disk");

        Assert.Equal("001 2", result.Lines[^1]);
        Assert.Equal((1, code, "1"), (result.Report.Records.Rejected, result.Codes.Single(), result.Report.Problems[0].Id));

        static string Record(string id, string field) => $"<datensatz typ=\"h\" status=\"n\"><feld nr=\"001\" ind=\" \">{id}</feld>{field}</datensatz>";
    }

    [Fact]
    public void XmlFileWithoutRecords_IsInOrder() => Assert.Empty(Conversion.Of("", "mabxml").To("marcxml").Codes);

    [Fact]
    public void RecordBeyondTheLengthOfTheBandForm_IsRejected() =>
        Assert.Equal(["too-long-for-target"], Conversion.Of($"### {Leader}\n001 1\n750 {new string('a', 100_000)}\n", "mab2").Codes);

    private static string Band(params string[] fields) => Leader + string.Concat(fields.Select(field => field + '\u001E')) + "\u001D\n";
}
