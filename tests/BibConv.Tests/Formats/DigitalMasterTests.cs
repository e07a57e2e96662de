namespace BibConv.Tests.Formats;

/// <summary>
/// One digital master goes from PICA3 through MARC 21, MAB2 and UNIMARC back to PICA3, each made from the one before. The fields are those
/// of EROMM's concordance.
/// </summary>
public class DigitalMasterTests
{
    private static readonly Lazy<string[][]> Stages = new(() =>
    {
        var marc = Conversion.OfFile(Repository.Fixture("eromm-master.pica3"), "marcxml");
        var mab = marc.To("mab2");
        var unimarc = mab.To("unimarc");
        return [FieldLines.Of(marc.Text), mab.To("mab2-disk").Lines, FieldLines.Of(unimarc.To("unimarc-xml").Text), unimarc.To("pica3", new() { Dialect = "gbv-2008" }).Lines];
    });

    /// <summary>Each cell is a field and text that it must hold; several are separated by a bar.</summary>
    [Theory]
    [InlineData("042 $adlr", "076 dlr", "913 dlr", "0701 ee")]
    [InlineData("007 cr cn 048auabp", "058 cr cn 048auabp", "135 rcn 048auabp", "1101 cr cn 048auabp")]
    [InlineData("020 9783000000775", "634a 978-3-00-000077-5", "456 $y978-3-00-000077-5", "2007 978-3-00-000077-5")]
    [InlineData("022 0000-0779", "635a 0000-0779", "456 $x0000-0779", "2017 0000-0779")]
    [InlineData("008 r20071887|533 $d2007", "619 2007", "100 e20071887|325 $e2007", "1109 2007|1100 1887")]
    [InlineData("533 $a[Digitaler Master]", "640 [Digitaler Master]", "325 $b[Digitaler Master]", "4022 [Digitaler Master]")]
    [InlineData("533 $bHildesheim$cFaksimile-Verlag", "611 Hildesheim|613 Faksimile-Verlag", "325 $cHildesheim$dFaksimile-Verlag", "4048 Hildesheim : Faksimile-Verlag")]
    [InlineData("533 $bGoslar$cTalbibliothek", "617 Talbibliothek|617a Goslar", "325 $cGoslar$dTalbibliothek", "4067 Goslar : Talbibliothek")]
    [InlineData("533 $bBerlin$cScanwerk GmbH", "611a Berlin|613a Scanwerk GmbH", "325 $cBerlin$dScanwerk GmbH", "4049 Berlin : Scanwerk GmbH")]
    [InlineData("534 Talbibliothek Goslar <8 TOP 77>", "646 Talbibliothek Goslar|646b 8 TOP 77", "951 Talbibliothek Goslar$c8 TOP 77", "4065 XA-DE#Talbibliothek Goslar <8 TOP 77>")]
    [InlineData("852 Landesarchiv am Harz|852 master/77", "647 Landesarchiv am Harz|647b master/77", "952 Landesarchiv am Harz|952 master/77", "4066 XA-DE#Landesarchiv am Harz / http://resolver.example.org/master/77")]
    [InlineData("533 $m1.1887-3.1889", "625 1.1887-3.1889", "961 1.1887-3.1889", "4071 /v1/b1887/V3/E1889")]
    [InlineData("533 $fHarzer Drucke digital", "621 Harzer Drucke digital", "925 Harzer Drucke digital", "4110 Harzer Drucke digital")]
    [InlineData("583 Langzeitarchivierung durch", "659 Langzeitarchivierung durch", "930 Langzeitarchivierung durch", "4233 Langzeitarchivierung durch")]
    [InlineData("538 TIFF, 400 dpi", "653 TIFF, 400 dpi", "930 TIFF, 400 dpi", "4238 TIFF, 400 dpi")]
    [InlineData("533 $e1 DVD", "637 1 DVD", "923 1 DVD", "4068 1 DVD")]
    [InlineData("856 example.org/lesekopie/77", "655e example.org/lesekopie/77", "856 example.org/lesekopie/77", "4083 example.org/lesekopie/77")]
    [InlineData("542 Talbibliothek Goslar", "659 Talbibliothek Goslar", "300 Talbibliothek Goslar", "4239 Talbibliothek Goslar")]
    public void Element_IsInTheFieldThatTheConcordanceNames(string marc, string mab, string unimarc, string pica3)
    {
        foreach (var (lines, cell) in Stages.Value.Zip([marc, mab, unimarc, pica3]))
        {
            foreach (var expected in cell.Split('|').Select(pair => pair.Split(' ', 2)))
                Assert.Contains(lines, line => line.StartsWith(expected[0].PadRight(4), StringComparison.Ordinal) && line.Contains(expected[1], StringComparison.Ordinal));
        }
    }
}
