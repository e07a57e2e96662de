using System.Text;
using System.Text.Json;
using CsCheck;

namespace BibConv.Tests.Formats.Pica;

public class PicaSyntaxTests
{
    private static readonly Gen<string> Value = Gen.OneOfConst("a", "ä", " ", "$", "$$", "$a", "ƒ", "<", "&", "\"", "[[\"", "]", "\\", "\u0085", "#", "'", "中", "\t").Array[0, 6].Select(string.Concat);

    private static readonly Gen<string[]> Field = Gen.Select(
        Gen.OneOfConst("004A", "021A", "036E", "101@", "145Z", "209A"), Gen.OneOfConst(null, "00", "01", "12", "001", "123"),
        Gen.Select(Gen.OneOfConst("a", "0", "9", "X"), Value).Array[1, 4],
        (tag, occurrence, subfields) => (string[])[tag, occurrence, .. subfields.SelectMany(subfield => new[] { subfield.Item1, subfield.Item2 })]);

    public static TheoryData<string> Syntaxes => ["pica-plain", "pica-normalized", "pica-binary", "pica-xml", "ppxml", "pica-json"];

    [Theory]
    [MemberData(nameof(Syntaxes))]
    public void WriteThenRead_IsTheIdentity(string format) => Field.Array[1, 6].Array[1, 3].Check(60, records =>
    {
        var json = JsonSerializer.Serialize(records);

        var back = Conversion.Of(json, format).To("pica-json");

        Assert.Empty(back.Codes);
        Assert.Equal(json, JsonSerializer.Serialize(JsonSerializer.Deserialize<string[][][]>(back.Bytes)));
    });

    [Theory]
    [InlineData("pica-plain", "003@ $01\n209A/01 $aUS$$\n\n")]
    [InlineData("pica-normalized", "003@ \u001F01\u001E209A/01 \u001FaUS$\u001E\n")]
    [InlineData("pica-binary", "003@ \u001F01\u001E209A/01 \u001FaUS$\u001E\u001D")]
    public void Write_UsesTheDelimitersOfTheSyntax(string format, string expected) =>
        Assert.Equal(expected, Conversion.Of("""[["003@",null,"0","1"],["209A","01","a","US$"]]""", format).Text);

    [Theory]
    [InlineData("# made by hand\n\u001D\n\u001E003@ \u001F0900000104\n# a comment\n\u001E021A \u001FaMöwen$\n")]
    [InlineData("SET: S2 [1] TTL: 1   PPN: 900000104   SEITE1 .\r\n\r\nEingabe: 0206:06-09-18\r\n021A ƒaMöwen$\r\n\r\n")]
    [InlineData("003@ $0900000104\r\r\n021A $aMöwen$$\r\r\n")]
    [InlineData("""{"record":[["003@","","0","900000104"],["021A","","a","Möwen$"]]}""")]
    [InlineData("""<export><title><datafield tag="003@"><subfield code="0">900000104</subfield></datafield><item><datafield tag="021A"><subfield code="a">Möwen$</subfield></datafield></item></title></export>""")]
    public void Read_TakesOtherFormsInUtf8AndWindows1252(string input)
    {
        foreach (var encoding in new[] { Encoding.UTF8, CodePagesEncodingProvider.Instance.GetEncoding(1252) })
            Assert.Equal("003@ $0900000104\n021A $aMöwen$$\n\n", Conversion.Of(encoding.GetBytes(input), "pica-plain").Text);
    }

    [Fact]
    public void Download_PartsALinkFromItsExpansionByTheCheckCharacter() =>
        Assert.Equal(["028A $91029464936$8Scholz", "045Q/01 $9106422456$886.93"], Conversion.Of("028A ƒ91029464936Scholz\n045Q/01 ƒ910642245686.93\n", "pica-plain").Lines);

    [Theory]
    [MemberData(nameof(Syntaxes))]
    public void BrokenRecord_IsRejectedAloneAndCanBeRepaired(string format)
    {
        using var folder = new TempFolder();
        var rejects = Path.Join(folder.Path, "rejects");
        var good = Conversion.Of("003@ $0900000104\n021A $aA\n\n003@ $0900000112\n037A $aB\n\n003@ $0900000120\n021A $aC\n", format).Text;

        var result = Conversion.Of(good.Replace("037A", "03!A"), "pica-plain", new() { Rejects = rejects });

        Assert.Equal(["003@ $0900000104", "021A $aA", "003@ $0900000120", "021A $aC"], result.Lines);
        Assert.Equal(("bad-field", 2, "900000112"), Assert.Single(result.Report.Problems) is var problem ? (problem.Code, problem.Record, problem.Id) : default);
        Assert.Equal(["003@ $0900000112", "037A $aB"], Conversion.Of(File.ReadAllText(rejects).Replace("03!A", "037A"), "pica-plain").Lines);
    }

    [Fact]
    public void InputThatEndsInsideAField_KeepsTheEarlierRecords()
    {
        var result = Conversion.Of("003@ \u001F01\u001E\n003@ \u001F02\u001E021A \u001FaCut", "pica-plain");

        Assert.Equal(["003@ $01"], result.Lines);
        Assert.Equal(["truncated-record"], result.Codes);
    }

    [Fact]
    public void LineBreakInAValue_IsReportedWhereALineEndsAField()
    {
        var result = Conversion.Of("""[["021A",null,"a","one\ntwo"]]""", "pica-plain");

        Assert.Equal(["021A $aone two"], result.Lines);
        Assert.Equal(["control-character"], result.Codes);
    }
}
