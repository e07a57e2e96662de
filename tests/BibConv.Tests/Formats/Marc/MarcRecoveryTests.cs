using System.Text;
using System.Xml.Linq;
using static BibConv.Tests.Support.Iso2709Bytes;

namespace BibConv.Tests.Formats.Marc;

public class MarcRecoveryTests
{
    private static readonly byte[] Three = [.. Book("1"), .. Book("2", "Zwei"), .. Book("3")];

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("       ")]
    [InlineData("\0\0\u001A")]
    public void Iso2709_PaddingBetweenRecords_IsReadAsIfClean(string padding)
    {
        var bytes = Encoding.ASCII.GetBytes(padding);

        var result = Conversion.Of([.. bytes, .. Book("1"), .. bytes, .. Book("2", "Zwei"), .. bytes, .. Book("3"), .. bytes], "marc");

        Assert.Equal(Three, result.Bytes);
        Assert.Empty(result.Codes);
    }

    [Fact]
    public void Iso2709_LengthsCountedInCharacters_FollowsTheTerminators()
    {
        var counted = Encoding.UTF8.GetBytes(Encoding.Latin1.GetString(Record(Encoding.Latin1, 'a', "0012", "24500$aÄÖÜ", "500  $aNotiz")));

        var result = Conversion.Of([.. Book("1"), .. counted, .. Book("3")], "marc-line");

        Assert.Equal(["245 00 $a ÄÖÜ", "500    $a Notiz"], result.Lines[6..8]);
        var problem = Assert.Single(result.Report.Problems);
        Assert.Equal(("bad-directory", "warning", 2, Book("1").Length, "2"), (problem.Code, problem.Severity, problem.Record, problem.Offset, problem.Id));
    }

    [Theory]
    [InlineData(0, "00010", "bad-length")]
    [InlineData(0, "     ", "bad-length")]
    [InlineData(12, "00000", "bad-length")]
    [InlineData(18, "\0", "bad-leader")]
    public void Iso2709_FaultyLeader_IsMended(int at, string damage, string code)
    {
        var record = Book("2", "Zwei");
        Encoding.ASCII.GetBytes(damage).CopyTo(record, at);

        var result = Conversion.Of([.. Book("1"), .. record, .. Book("3")], "marc-line");

        Assert.Equal(["1", "2", "3"], Ids(result));
        Assert.Equal([code], result.Codes);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Iso2709_RecordAbove99999Bytes_IsReadAndSoIsTheNext(bool widensEntries)
    {
        var huge = Record(Encoding.UTF8, 'a', ["0011", .. Enumerable.Range(10, 14).Select(i => $"500  $a{i}{new string('x', 9000)}")]);
        if (!widensEntries)
        {
            // The last two entries have a position of six digits; this writer cuts off the first.
            var end = Array.IndexOf(huge, (byte)0x1E);
            huge = [.. huge[..(end - 19)], .. huge[(end - 18)..(end - 6)], .. huge[(end - 5)..]];
        }

        var result = Conversion.Of([.. huge, .. Book("2")], "marc-line");

        Assert.Equal(["1", "2"], Ids(result));
        Assert.StartsWith("500    $a 23x", result.Lines[15], StringComparison.Ordinal);
    }

    [Fact]
    public void Iso2709_RecordCutOffInTheMiddleOfTheFile_CostsOnlyItself()
    {
        var result = Conversion.Of([.. Book("1"), .. Book("2")[..^8], .. Book("3")], "marc-line");

        Assert.Equal(["1", "3"], Ids(result));
        Assert.Equal(("truncated-record", "2"), (result.Codes.Single(), result.Report.Problems[0].Id));
    }

    [Fact]
    public void Iso2709_MissingTerminatorOrTextBetweenRecords_LosesNoRecord()
    {
        var result = Conversion.Of([.. Book("1")[..^1], .. Book("2"), .. "-- page 2 --"u8, .. Book("3")], "marc-line");

        Assert.Equal(["1", "2", "3"], Ids(result));
        Assert.Equal(["bad-length", "stray-data"], result.Codes);
    }

    [Theory]
    [InlineData("24510$äEins$bZwei", "245 10 $? Eins $b Zwei", "bad-subfield-code")]
    [InlineData("24510Eins$bZwei", "245 10 $? Eins $b Zwei", "bad-subfield-code")]
    [InlineData("245\u00010$aEins", "245  0 $a Eins", "bad-indicator")]
    [InlineData("245$aEins", "245    $a Eins", "bad-indicator")]
    [InlineData("24510$aEi\u0007ns\uFFFF", "245 10 $a Eins", "control-character")]
    public void Iso2709_DamagedField_KeepsTheRestAndGivesWellFormedXml(string field, string expected, string code)
    {
        var xml = Conversion.Of(Record(Encoding.UTF8, 'a', "0011", field), "marcxml");

        Assert.Single(XDocument.Parse(xml.Text).Root!.Elements());
        Assert.Equal(expected, xml.To("marc-line").Lines[^1]);
        Assert.Equal([code], xml.Codes.Distinct());
    }

    [Theory]
    [InlineData("marcxml", "Zwei", "Zw & ei", "bad-xml")]
    [InlineData("marcxml", "Zwei</subfield>", "Zwei</sub>", "bad-xml")]
    [InlineData("marcxml", "Zwei", "Zwei<!-- ", "bad-xml")]
    [InlineData("marcxml", "Zwei</subfield>\n  </datafield>\n</record>", "Zwei</subfield>\n  </datafield>\n", "bad-xml")]
    [InlineData("marc-json", "Zwei\"", "Zwei", "bad-json")]
    [InlineData("marc-json", "Zwei\"}]", "Zwei\"}", "bad-json")]
    [InlineData("mrk", "=245  00$aZwei", "=24  00$aZwei", "bad-line")]
    [InlineData("marc-line", "245 00 $a Zwei", "Zweites Feld", "bad-line")]
    [InlineData("marc", "Zwei", "Zw\u001Eei", "bad-directory")]
    public void SecondRecordBroken_IsRejectedAndCanBeRepaired(string format, string good, string bad, string code)
    {
        using var folder = new TempFolder();
        var input = Conversion.Of(Three, format).Text.Replace(good, bad);

        var result = Conversion.Of(input, "marc", new() { Rejects = folder["rejects"] });

        Assert.Equal([.. Book("1"), .. Book("3")], result.Bytes);
        var problem = Assert.Single(result.Report.Problems);
        Assert.Equal((code, "error", 2, "2"), (problem.Code, problem.Severity, problem.Record, problem.Id));
        var rejects = File.ReadAllText(folder["rejects"]);
        Assert.Contains(input.Substring((int)problem.Offset!, 50), rejects, StringComparison.Ordinal);
        Assert.Equal(Book("2", "Zwei"), Conversion.Of(rejects.Replace(bad, good), "marc").Bytes);
    }

    [Theory]
    [InlineData("marc")]
    [InlineData("marcxml")]
    [InlineData("marc-json")]
    public void FileEndsInsideARecord_KeepsTheEarlierOnes(string format)
    {
        var whole = Conversion.Of(Three, format).Text;

        var result = Conversion.Of(whole[..(whole.LastIndexOf("Titel", StringComparison.Ordinal) + 2)], "marc-line");

        Assert.Equal(["1", "2"], Ids(result));
        Assert.Equal(("truncated-record", "3", 1), (result.Codes.Single(), result.Report.Problems[0].Id, result.Report.Records.Rejected));
    }

    [Theory]
    [InlineData("marcxml", "</collection>\n")]
    [InlineData("marc-json", "]\n")]
    public void FileEndsBetweenRecords_IsAnError(string format, string end)
    {
        var result = Conversion.Of(Conversion.Of(Three, format).Text[..^end.Length], "marc");

        Assert.Equal(Three, result.Bytes);
        Assert.Equal(("truncated-input", 1), (result.Codes.Single(), result.Report.Errors));
    }

    [Theory]
    [InlineData("\u001B")]
    [InlineData("&#27;")]
    public void Xml_ControlCharacter_IsCleanedAndReported(string character)
    {
        var result = Conversion.Of(Conversion.Of(Three, "marcxml").Text.Replace("Zwei", $"Zw{character}ei"), "marc");

        Assert.Equal(Three, result.Bytes);
        Assert.Equal(["control-character"], result.Codes);
    }

    [Fact]
    public void Strict_RejectsARecordWithAWarning()
    {
        var result = Conversion.Of([.. Book("1"), .. Record(Encoding.UTF8, 'a', "0012", "245$aEins")], "marc", new() { Strict = true });

        Assert.Equal(Book("1"), result.Bytes);
        Assert.Equal((1, 1, 0), (result.Report.Records.Rejected, result.Report.Errors, result.Report.Warnings));
    }

    private static string[] Ids(Conversion lines) => [.. lines.Lines.Where(line => line.StartsWith("001 ", StringComparison.Ordinal)).Select(line => line[4..])];
}
