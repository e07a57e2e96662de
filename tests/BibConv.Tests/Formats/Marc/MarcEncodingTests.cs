using System.Text;
using static BibConv.Tests.Support.Iso2709Bytes;

namespace BibConv.Tests.Formats.Marc;

public class MarcEncodingTests
{
    static MarcEncodingTests() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static TheoryData<string, string, bool> TextFormats()
    {
        var data = new TheoryData<string, string, bool>();
        foreach (var format in (string[])["marcxml", "marc-json", "mrk", "marc-line"])
        {
            foreach (var encoding in (string[])["utf-8", "utf-16le", "utf-16be"])
            {
                data.Add(format, encoding, true);
                data.Add(format, encoding, false);
            }

            data.Add(format, "windows-1252", false);
        }

        return data;
    }

    [Theory]
    [InlineData("M\u00E8owe", "Mo\u0308we")]
    [InlineData("Vi\u00F2\u00E3et", "Vie\u0323\u0302t")]
    [InlineData("\u00A1\u00B2\u00C3", "Łø©")]
    [InlineData("\u00EBt\u00ECs", "t\u0361s")]
    [InlineData("\u0088Die\u0089 Zeit", "\u0098Die\u009C Zeit")]
    [InlineData("H\u001Bb2\u001BsO m\u001Bp2\u001Bs \u001Bga\u001Bs", "H₂O m² α")]
    [InlineData("\u001B(NmIR\u001B(B!", "Мир!")]
    [InlineData("\u001B)N\u00ED\u00C9\u00D2\u001B)!E\u00E2e", "Мирe\u0301")]
    [InlineData("\u001B{dollar}1!04 !04\u001B(B.", "中 中.")]
    [InlineData("&#x20BD; \u00E2&#x03B1; &amp;", "₽ α\u0301 &amp;")]
    public void Marc8_IsDecoded(string bytes, string expected)
    {
        var result = Conversion.Of(Record(Encoding.Latin1, ' ', "0011", "24500$a" + bytes), "marc-line");

        Assert.Equal("245 00 $a " + expected, result.Lines[^1]);
        Assert.Empty(result.Codes);
    }

    [Fact]
    public void Marc8_UnknownCode_IsMarkedAndReported()
    {
        var result = Conversion.Of(Record(Encoding.Latin1, ' ', "0011", "24500$a\u001B{dollar}1~~~\u001B(Bx"), "marc-line");

        Assert.Equal(("245 00 $a \uFFFDx", "bad-encoding"), (result.Lines[^1], result.Codes.Single()));
    }

    [Theory]
    [InlineData(' ', "Müßige Möwen", "utf-8", "read as UTF-8")]
    [InlineData('a', "M\u00E8u\u00C7ige M\u00E8owen", "iso-8859-1", "read as MARC-8")]
    [InlineData('a', "Müßige Möwen", "iso-8859-1", "read as Windows-1252")]
    [InlineData(' ', "Müßige Möwen", "iso-8859-1", "read as Windows-1252")]
    public void Iso2709_LeaderContradictsBytes_IsDecidedPerRecord(char leader09, string title, string encoding, string expected)
    {
        byte[] input = [.. Book("1", "Köln"), .. Record(Encoding.GetEncoding(encoding), leader09, "0012", "24500$a" + title)];

        var result = Conversion.Of(input, "marc-line", new() { Unicode = UnicodeForm.Nfc });

        Assert.Equal(["245 00 $a Köln", "245 00 $a Müßige Möwen"], result.Lines.Where(line => line.StartsWith("245", StringComparison.Ordinal)));
        var problem = Assert.Single(result.Report.Problems);
        Assert.Equal(("encoding-mismatch", "2"), (problem.Code, problem.Id));
        Assert.Contains(expected, problem.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("K\u00C3\u00B6ln \u00FF B\u00C3\u00A4r", "Köln \uFFFD Bär")]
    [InlineData("\u0098Der\u009C B\u00C3\u00A4r", "\u0098Der\u009C Bär")]
    public void Iso2709_DamagedUtf8_KeepsWhatIsGood(string bytes, string expected)
    {
        var result = Conversion.Of(Record(Encoding.Latin1, 'a', "0011", "24500$a" + bytes), "marc-line");

        Assert.Equal(("245 00 $a " + expected, "bad-encoding"), (result.Lines[^1], result.Codes.Single()));
    }

    [Fact]
    public void Encoding_OverridesDetection()
    {
        var result = Conversion.Of(Record(Encoding.GetEncoding(1251), ' ', "0011", "24500$aМир"), "marc-line", new() { Encoding = "CP1251" });

        Assert.Equal("245 00 $a Мир", result.Lines[^1]);
        Assert.Empty(result.Codes);
    }

    [Theory]
    [MemberData(nameof(TextFormats))]
    public void TextFormat_InAnyCommonEncodingWithCrLf_GivesTheSameRecord(string format, string name, bool hasMark)
    {
        var (record, encoding) = (Book("1", "„Möwen“ für 5 €"), Encoding.GetEncoding(name));
        var text = Conversion.Of(record, format).Text.Replace("\n", "\r\n");

        var result = Conversion.Of([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)], "marc");

        Assert.Equal(record, result.Bytes);
        Assert.Equal(name == "windows-1252" ? ["encoding-mismatch"] : [], result.Codes);
    }

    [Theory]
    [InlineData("ISO-8859-1", "iso-8859-1", "Möwe", 0)]
    [InlineData("ISO-8859-2", "iso-8859-2", "Łódź", 0)]
    [InlineData("ISO-8859-1", "utf-8", "Möwe", 1)]
    public void Xml_Declaration_IsBelievedUnlessTheBytesAreUtf8(string declared, string actual, string title, int warnings)
    {
        var xml = Conversion.Of(Book("1", title), "marcxml").Text.Replace("UTF-8", declared);

        var result = Conversion.Of(Encoding.GetEncoding(actual).GetBytes(xml), "marc");

        Assert.Equal(Book("1", title), result.Bytes);
        Assert.Equal(warnings, result.Report.Warnings);
    }
}
