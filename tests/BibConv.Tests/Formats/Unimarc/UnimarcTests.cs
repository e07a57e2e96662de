using System.Text;

namespace BibConv.Tests.Formats.Unimarc;

public class UnimarcTests
{
    private static byte[] Titles => File.ReadAllBytes(Repository.Fixture("unimarc-titles.xml"));

    [Fact]
    public Task Titles_ToMarc() => Verifier.Verify(Conversion.Of(Titles, "marc-line").WithReport());

    [Fact]
    public Task Delivery_ToUnimarc()
    {
        var result = Conversion.OfFile(Repository.Fixture("delivery.xml"), "unimarc-xml");
        return Verifier.Verify((result with { Bytes = Encoding.UTF8.GetBytes(string.Join('\n', FieldLines.Of(result.Text))) }).WithReport());
    }

    [Fact]
    public void BothSyntaxes_KeepTheRecords() => Assert.Equal(
        FieldLines.Of(Encoding.UTF8.GetString(Titles)).Where(IsField), FieldLines.Of(Conversion.Of(Titles, "unimarc").To("unimarc-xml").Text).Where(IsField));

    [Fact]
    public void WholePartLinks_SurviveBothDirections()
    {
        var marc = Conversion.OfFile(Repository.Fixture("delivery.xml"), "marc-line");

        Assert.Equal(4, Links(marc).Count(link => link.Contains("(DE-101)", StringComparison.Ordinal)));
        Assert.Equal(Links(marc), Links(marc.To("unimarc").To("marc-line")));

        static string[] Links(Conversion marc) => [.. marc.Lines.Select(line => !IsField(line) ? $"level {line[19]}" : line[..3] is "490" ? line
            : line[..3] is "772" or "773" or "800" or "810" or "830" ? line[0] + System.Text.RegularExpressions.Regex.Match(line, @"\(DE-101\)\w+").Value : "").Where(link => link.Length > 0)];
    }

    [Theory]
    [InlineData("unimarc", "marc")]
    [InlineData("unimarc-xml", "marcxml")]
    [InlineData("marc", "unimarc")]
    [InlineData("marcxml", "unimarc-xml")]
    public void FileOfTheOtherFlavour_IsRefusedByName(string actual, string claimed)
    {
        var refusal = Assert.Throws<ConversionException>(() => Conversion.Of(Titles, actual).To("marc-line", new() { From = claimed }));

        Assert.Contains($"this is not {claimed}; it looks like {actual} ", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void StrayRecordOfTheOtherFlavour_IsRejectedAlone(bool isFileUnimarc)
    {
        var (unimarc, marc) = (Record(Encoding.UTF8, "50  ", "Titre"), Iso2709Bytes.Book("1"));
        var (usual, stray) = isFileUnimarc ? (unimarc, marc) : (marc, unimarc);

        var result = Conversion.Of([.. stray, .. usual, .. usual], "marcxml");

        Assert.Equal((2, 1), (result.Report.Records.Written, result.Report.Records.Rejected));
        Assert.Contains(isFileUnimarc ? "it is MARC 21" : "it is UNIMARC", Assert.Single(result.Report.Problems).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void UnimarcInALineFormat_NeverReachesTheModelAsMarc() =>
        Assert.Equal(["unreadable-input"], Conversion.Of("00000nam0 2200000   450 \n001 1\n100    $a 20030114d2003\n200 1  $a Titre\n", "oai_dc").Codes);

    [Theory]
    [InlineData("0103", "ÂEtÂe Áa Paris", null)]
    [InlineData("50  ", "Ã\u0089tÃ© Ã\u00A0 Paris", null)]
    [InlineData("0103", "Ã\u0089tÃ© Ã\u00A0 Paris", "encoding-mismatch")]
    [InlineData("0103", "Été à Paris", "encoding-mismatch")]
    [InlineData("50  ", "Ã\u0083Â\u0089tÃ\u0083Â© Ã\u0083Â\u00A0 Paris", "bad-encoding")]
    public void CharacterSet_IsFoundForEachRecordAndDeclaredAnew(string sets, string bytes, string? warning)
    {
        var result = Conversion.Of(Record(Encoding.Latin1, sets, bytes), "unimarc-xml", new() { Unicode = UnicodeForm.Nfc });

        Assert.Equal(["100    $a20030114d2003    k  y0frey50      ba", "200 1  $aÉté à Paris"], FieldLines.Of(result.Text)[2..]);
        Assert.Equal(warning, result.Codes.SingleOrDefault());
    }

    [SkippableFact]
    public void Periouni_BecomesValidMarcxml()
    {
        using var folder = new TempFolder();
        var result = Conversion.OfFile(Repository.Shared("data/unimarc/periouni.mrc"), "marcxml");

        MarcChecks.AssertValid(folder.Write("out.xml", result.Bytes), folder.Write("out.mrc", result.To("marc").Bytes), 3064);
        Assert.Equal((3064, 0, 3064), (result.Report.Records.Written, result.Report.Errors, result.Lines.Count(line => line.Contains("tag=\"245\"", StringComparison.Ordinal))));
    }

    [SkippableFact]
    public void Periouni_BecomesRdfWithATitleForEachRecord()
    {
        using var folder = new TempFolder();
        var result = Conversion.OfFile(Repository.Shared("data/unimarc/periouni.mrc"), "turtle", new() { BaseIri = "https://example.org/periouni/" });

        var triples = Triples.ByRapper(folder.Write("out.ttl", result.Bytes), "turtle");

        var ids = FieldLines.Of(Conversion.OfFile(Repository.Shared("data/unimarc/periouni.mrc"), "marcxml").Text).Where(line => line.StartsWith("001 ", StringComparison.Ordinal));
        var titled = triples.Select(triple => triple.Split(' ')).Where(triple => triple[1] == "<http://purl.org/dc/elements/1.1/title>").Select(triple => triple[0]);
        Assert.Equal((3064, 0), (result.Report.Records.Written, result.Report.Errors));
        Assert.Empty(ids.Select(id => $"<https://example.org/periouni/{id[4..]}>").Except(titled));
    }

    [SkippableFact]
    public void Iso2709_IsWhatYazReads()
    {
        using var folder = new TempFolder();
        var (iso, xml) = (Conversion.Of(Deliveries.Bytes, "unimarc"), Conversion.Of(Deliveries.Bytes, "unimarc-xml"));

        var yaz = Shell.Tool("yaz-marcdump", "-o", "marcxchange", folder.Write("out.mrc", iso.Bytes));

        Assert.Equal((Deliveries.Records, 0), (iso.Report.Records.Written, iso.Report.Errors));
        Assert.Equal(FieldLines.Of(xml.Text).Where(IsField), FieldLines.Of(yaz.Output).Where(IsField));
    }

    [SkippableTheory]
    [InlineData("data/unimarc/serial.bnr.1993.mrc", "24 ore mureşene")]
    [InlineData("data/unimarc/rusmarc.xml", "Сучасна соціальна філософія")]
    [InlineData("data/unimarc/short.firenze.1977.mrc", "La lepre nella luna")]
    [InlineData("data/marc/iso2709/pymarc/testunimarc.dat", "L'altra faccia della spirale")]
    public void RealFile_IsDetectedByItsFieldsWhateverItsFolder(string path, string title) =>
        Assert.Contains($"<dc:title>{title}", Conversion.OfFile(Repository.Shared(path), "oai_dc").Text, StringComparison.Ordinal);

    private static bool IsField(string line) => line[3] == ' ';

    private static byte[] Record(Encoding encoding, string sets, string title) =>
        Iso2709Bytes.Record(encoding, ' ', "0011", $"100  $a20030114d2003    k  y0frey{sets}    ba", $"2001 $a{title}");
}
