namespace BibConv.Tests.Formats.Marc;

public class MarcSyntaxTests
{
    private const string Leader = "00000nam a2200000 c 4500";
    private const string Expected = $"{Leader}\n001 1\n245 10 $a Möwe & Co $n 1\n\n";

    public static TheoryData<string> Spellings =>
    [
        Record(),
        $"<collection xmlns='http://www.loc.gov/MARC21/slim'>{Record()}</collection>",
        $"<m:collection xmlns:m='http://www.loc.gov/MARC21/slim'>{Record("m:")}</m:collection>",
        $"<collection xmlns='info:lc/xmlns/marcxchange-v1'>{Record(attributes: " format='MARC21' type='Bibliographic'")}</collection>",
        $"<?xml version='1.0'?><!DOCTYPE collection SYSTEM 'none.dtd'><!-- <record> --><collection>{Record()}</collection>",
        Record().Replace("Möwe &amp; Co", "M&#xF6;<!-- </record> -->we <![CDATA[& Co]]>").Replace('"', '\''),
        $"<OAI-PMH><ListRecords><record><header><identifier>oai:x:1</identifier></header><metadata>{Record()}</metadata></record></ListRecords></OAI-PMH>",
        $"<s:searchRetrieveResponse xmlns:s='s'><s:records><s:record><s:recordData><collection>{Record()}</collection></s:recordData></s:record></s:records></s:searchRetrieveResponse>",
        $"<searchRetrieveResponse><records><record><recordData>{System.Security.SecurityElement.Escape(Record())}</recordData></record></records></searchRetrieveResponse>",
        $$$"""{"leader":"{{{Leader}}}","fields":[{"001":"1"},{"245":{"ind1":"1","ind2":"0","subfields":[{"a":"M\u00f6we & Co"},{"n":"1"}]}}]}""",
        $$$"""{"records": [ {"fields":[{"001":"1"},{"245":{"subfields":[{"a":"Möwe & Co"},{"n":"1"}],"ind2":"0","ind1":"1"}}], "leader":"{{{Leader}}}"} ]}""",
        $"=LDR  {Leader.Replace(' ', '\\')}\n=001  1\n=245  10$aMöwe & Co$n1\n",
        $"\n\n=LDR  {Leader}  \r\n\r\n=001  1 \r\n=245  10$aMöwe & Co$n1 \r\n\r\n\u001A",
        Expected,
        Expected.Replace('\n', '\r'),
        Expected.Replace("245 10 $a ", "245\u00A010\u00A0$a\u00A0"),
        "XXXXXnam a22XXXXX c 4500  \n001 1\n...\n245 10$aMöwe & Co$n1  \n",
    ];

    [Theory]
    [MemberData(nameof(Spellings))]
    public void Read_AnySpelling_GivesTheSameRecord(string input)
    {
        var result = Conversion.Of(input, "marc-line");

        Assert.Equal(Expected, result.Text);
        Assert.Empty(result.Codes);
    }

    [Theory]
    [InlineData("marcxml")]
    [InlineData("marc-json")]
    [InlineData("mrk")]
    [InlineData("marc-line")]
    public Task Write_MultipartExamples(string format) => Verify(Conversion.OfFile(Repository.Fixture("multipart.line"), format).Text).UseParameters(format);

    [Fact]
    public void Write_Iso2709_EqualsARecordBuiltByHand() => Assert.Equal(Iso2709Bytes.Book("1", "Möwe"), Conversion.OfFields("245 00 $a Möwe", "marc").Bytes);

    [Theory]
    [InlineData("090 $ab", "090    $a b")]
    [InlineData("100 1 $aSeiwert", "100 1  $a Seiwert")]
    [InlineData("830 0$aReihe", "830  0 $a Reihe")]
    [InlineData("883 0_ $81\\p", "883 0  $8 1\\p")]
    [InlineData("020    $c US$ 5 $q a$b", "020    $c US{dollar} 5 $q a{dollar}b")]
    public void Read_LineAsPrinted(string printed, string expected) => Assert.Equal(expected, Conversion.OfFields(printed, "marc-line").Lines[^1]);

    [Fact]
    public void Read_SeveralXmlDocumentsInOneFile() =>
        Assert.Equal(Expected + Expected, Conversion.Of($"<?xml version='1.0'?><collection>{Record()}</collection>\n\uFEFF<?xml version='1.0'?>{Record()}", "marc-line").Text);

    [Fact]
    public void Read_Mnemonics_PutDiacriticsAfterTheirLetter() =>
        Assert.Equal("245 10 $a Łe\u0301a\u0323\u0302 {dollar}5 {x}", Conversion.Of($"=LDR  {Leader}\n=245  10$a{{Lstrok}}{{acute}}e{{dotb}}{{circ}}a {{dollar}}5 {{x}}", "marc-line").Lines[^1]);

    [Theory]
    [InlineData("mrk")]
    [InlineData("marc-line")]
    public void Dollar_IsEscapedAndRestored(string format)
    {
        var record = Iso2709Bytes.Book("1", "5 {dollar}a 6{dollar}");

        var written = Conversion.Of(record, format);

        Assert.Contains("5 {dollar}a 6{dollar}", written.Text, StringComparison.Ordinal);
        Assert.Equal(record, written.To("marc").Bytes);
    }

    [Fact]
    public void OaiDeletions_AreMarkedInMarcAndCountedInRdf()
    {
        var page = File.ReadAllBytes(Repository.Fixture("oai-page.xml"));

        var (marc, rdf) = (Conversion.Of(page, "marc-line"), Conversion.Of(page, "ntriples"));

        Assert.Equal("ndd", string.Concat(marc.Lines.Where(line => line.EndsWith("4500", StringComparison.Ordinal)).Select(leader => leader[5])));
        Assert.Equal(["001 9000000143", "003 DE-101"], marc.Lines[^2..]);
        Assert.Equal((1, 2), (rdf.Report.Records.Written, rdf.Report.Records.Deleted));
    }

    [Theory]
    [InlineData("<OAI-PMH><error code='noRecordsMatch'>none</error></OAI-PMH>")]
    [InlineData("<searchRetrieveResponse><numberOfRecords>0</numberOfRecords></searchRetrieveResponse>")]
    [InlineData("<collection xmlns='http://www.loc.gov/MARC21/slim'/>")]
    [InlineData("[]")]
    [InlineData(" \r\n")]
    public void Read_NoRecordsForGoodReason_IsNoProblem(string input)
    {
        var report = Conversion.Of(input, "marc").Report;

        Assert.Equal((0, 0), (report.Records.Read, report.Problems.Count));
    }

    [Theory]
    [InlineData("<OAI-PMH><error code='badArgument'>no such set</error></OAI-PMH>", "badArgument: no such set")]
    [InlineData("<searchRetrieveResponse><diagnostics><d:diagnostic><d:details>Unsupported index</d:details></d:diagnostic></diagnostics></searchRetrieveResponse>", "Unsupported index")]
    [InlineData("<!DOCTYPE html><html><body>502</body></html>", "an HTML page")]
    [InlineData("<mods><titleInfo/></mods>", "root element <mods>")]
    [InlineData("%PDF-1.7", "a PDF document")]
    [InlineData("Titel;Verfasser", "text that begins with 'Titel;Verfasser'")]
    public void Read_NoRecords_SaysWhatTheInputIs(string input, string expected) =>
        Assert.Contains(expected, Assert.Throws<ConversionException>(() => Conversion.Of(input, "marc")).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("marc")]
    [InlineData("mrk")]
    [InlineData("marc-json")]
    [InlineData("marc-line")]
    public void Read_AsTheWrongFormat_NamesTheRightOne(string format) =>
        Assert.Contains("looks like marcxml", Assert.Throws<ConversionException>(() => Conversion.Of(Record(), "marc", new() { From = format })).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(1, 10_000, "field 500 has 10005 bytes")]
    [InlineData(12, 9_000, "at field 500")]
    public void Write_TooLongForIso2709_RejectsOnlyThatRecord(int fields, int length, string expected)
    {
        var input = $"{Leader}\n001 big\n{string.Concat(Enumerable.Repeat($"500    $a {new string('x', length)}\n", fields))}\n{Leader}\n001 2\n003 DE-101\n245 00 $a Titel";

        var result = Conversion.Of(input, "marc");

        Assert.Equal(Iso2709Bytes.Book("2"), result.Bytes);
        var problem = Assert.Single(result.Report.Problems);
        Assert.Equal(("too-long-for-target", "big"), (problem.Code, problem.Id));
        Assert.Contains(expected, problem.Message, StringComparison.Ordinal);
    }

    private static string Record(string prefix = "", string attributes = "") =>
        $"""<{prefix}record{attributes}><{prefix}leader>{Leader}</{prefix}leader><{prefix}controlfield tag="001">1</{prefix}controlfield>"""
        + $"""<{prefix}datafield tag="245" ind1="1" ind2="0"><{prefix}subfield code="a">Möwe &amp; Co</{prefix}subfield>"""
        + $"""<{prefix}subfield code="n">1</{prefix}subfield></{prefix}datafield></{prefix}record>""";
}
