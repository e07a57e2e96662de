namespace BibConv.Tests.Formats.Pica;

public class PicaCrosswalkTests
{
    [Fact]
    public void DnbVolume_BearsTheTitleOfItsSetAndComesBack()
    {
        var marc = Conversion.Of(PicaText.Fixture("dnb.pica3"), "marc-line");

        Assert.Equal("ac", string.Concat(marc.Lines.Where(line => line.EndsWith("4500", StringComparison.Ordinal)).Select(leader => leader[19])));
        Has(marc,
            "100 1  $0 (DE-588)900000201 $0 https://d-nb.info/gnd/900000201 $0 (DE-101)900000201 $a Aalen, Mira \u0098von\u009C $d 1961- $4 aut $2 gnd",
            "245 00 $a \u0098Die\u009C Leuchttürme der Ostsee $n Band 2 $p Rügen und Hiddensee $b Bau und Betrieb",
            "773 08 $q 12 $w (DE-101)900000104",
            "830  0 $a Küstenstudien $v 17 $w (DE-101)900000120 $w (DE-600)9000001-2 $9 217 $7 as",
            "689 01 $A f $a Bildband",
            "700 1  $a Strand, Ole $e Hrsg. $4 edt",
            "924 0  $a 900000309 $g 2021 A 77");
        Has(marc.To("pica3"), [.. PicaText.Fixture("dnb.pica3").Split('\n').Where(line => line is ['0' or '1' or '2' or '4' or '5', ..])]);
    }

    [Fact]
    public void K10plusVolume_HasItsSetIn4150AndATwin()
    {
        var marc = Conversion.Of(PicaText.Fixture("k10plus.pica3"), "marc-line");

        Has(marc, "003 DE-627", "245 10 $a Puti Severa $n 3 $p Zimnie dorogi : očerki / Ida Berg", "880  1 $6 264-01/Cyrl $a Москва $b Север");
        Has(marc.To("pica3"), [.. PicaText.Fixture("k10plus.pica3").Split('\n').Where(line => line is ['0' or '1' or '2' or '3' or '4', ..] && !line.StartsWith("4160", StringComparison.Ordinal))]);
    }

    [Fact]
    public void DigitalMaster_KeepsEveryElementThroughMarc()
    {
        var original = Conversion.Of(PicaText.Fixture("gbv-2008.pica3"), "pica3");

        var marc = original.To("marc-line");

        Has(marc, "007 cr bn 001auabp", "042    $a dlr", "534    $l Moorbibliothek Worpswede <T 12> $n XA-DE", "538    $a TIFF, 600 dpi, 1 bit (s/w)",
            "533    $b Worpswede $c Moorbibliothek $n Urheber der Sekundärausgabe", "852    $a Moorbibliothek Worpswede $n XA-DE $u http://example.org/master/900000708");
        Assert.Contains(marc.Lines, line => line.StartsWith("008 000000r20081887", StringComparison.Ordinal));
        Assert.Equal(original.Lines.Select(line => line.TrimEnd('*')), marc.To("pica3").Lines);
    }

    [Fact]
    public void Serial_HasItsRunAndItsSuccessor() => Has(Conversion.Of(PicaText.Fixture("serial.pp"), "marc-line"),
        "016 7  $a 9000009-0 $2 DE-600", "363 10 $8 1.2\\x $a 40 $i 1989", "785 00 $t Deich und Siel $w (DE-600)9000010-7 $w (DE-101)900000910");

    [Theory]
    [InlineData("dnb", "k10plus", "2065 900000112")]
    [InlineData("k10plus", "dnb", "2198 900000406$iDE-627")]
    [InlineData("gbv-2008", "dnb", "2198 900000708$iDE-601")]
    public void OtherCatalogue_NeverGetsTheNumbersAsItsOwn(string from, string to, string number)
    {
        var text = PicaText.Fixture($"{from}.pica3");

        foreach (var result in new[] { Conversion.Of(text, "pica3", new() { Dialect = to }), Conversion.Of(text, "marcxml").To("pica3", new() { Dialect = to }) })
        {
            Has(result, number);
            Assert.DoesNotContain(result.Lines, line => line.StartsWith("0100", StringComparison.Ordinal) || line.Contains('!'));
        }
    }

    [Fact]
    public void OtherCatalogue_GetsGndAndZdbNumbersInPlaceOfLinks()
    {
        var result = Conversion.Of(PicaText.Fixture("dnb.pica3"), "pica3", new() { Dialect = "k10plus" });

        Has(result, "3000 Aalen, Mira$cvon$h1961-$7gnd/900000201$4aut", "4000 Rügen und Hiddensee", "4180 #217#$7zdb/9000001-2$l17", "5100 Leuchtturm$7gnd/9000002-8");
        Assert.DoesNotContain(result.Lines, line => line.StartsWith("4160", StringComparison.Ordinal));
        Has(Conversion.Of(PicaText.Fixture("k10plus.pica3"), "pica-plain", new() { Dialect = "dnb" }), "028A $dIda$aBerg$0900000511$BVerfasserIn$4aut");
    }

    [Fact]
    public void MixedFile_KeepsEachRecordInItsCatalogue() => Assert.Equal(["003 DE-101", "003 DE-627"],
        Conversion.Of(PicaText.Fixture("serial.pp") + "003@ $0900000406\n007G $iGBV$0900000406\n", "marc-line").Lines.Where(line => line.StartsWith("003", StringComparison.Ordinal)));

    [Theory]
    [InlineData("\u0098L'\u009Cété", "L'@été")]
    [InlineData("Briefe an \u0098den\u009C König", "Briefe an {den König")]
    [InlineData("Folge @anna oder post@example.org", "Folge _372anna oder post@example.org")]
    public void SortMarks_AreTranslatedBothWays(string marc, string pica)
    {
        var result = Conversion.OfFields($"245 00 $a {marc}", "pica-plain");

        Has(result, $"021A $a{pica}");
        Has(result.To("marc-line", new() { Dialect = "dnb" }), $"245 00 $a {marc}");
    }

    [Theory]
    [InlineData("marcxml")]
    [InlineData("pica3")]
    public void AuthorityRecord_IsSkipped(string format) => Assert.Equal(1, Conversion.Of("002@ $0Tp1\n003@ $0900000201\n028A $dMira$aAalen\n", format).Report.Records.Skipped);

    [Fact]
    public void UsersTable_TeachesADialectAField()
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(Path.Join(folder.Path, "pica3"));
        File.WriteAllText(Path.Join(folder.Path, "pica3", "k10plus.local.csv"), "pica3;pica_plus;subfields\n4999;037A;a=\n");

        Has(Conversion.Of("0100 900000406\n4000 Titel$dZusatz\n4999 Eigenes\n", "marc-line", new() { Mappings = folder.Path }), "500    $a Eigenes");
    }

    private static void Has(Conversion result, params string[] lines) => Assert.True(!lines.Except(result.Lines).Any(), $"missing:\n{string.Join('\n', lines.Except(result.Lines))}\nin:\n{result.Text}");
}
