using System.Text;
using BibConv.Xslt;

namespace BibConv.Tests.Xslt;

public sealed class InputTests : IDisposable
{
    /// <summary>From a publisher's own XML to MARCXML; a book without a title fails.</summary>
    internal const string Books = """
        <xsl:template match="/"><m:collection><xsl:apply-templates select="*/*[local-name() = 'book']"/></m:collection></xsl:template>
        <xsl:template match="*">
          <xsl:if test="not(string())"><xsl:message terminate="yes">no title</xsl:message></xsl:if>
          <m:record>
            <m:leader>00000nam a2200000 c 4500</m:leader>
            <m:controlfield tag="001"><xsl:value-of select="@id"/></m:controlfield>
            <m:datafield tag="245" ind1="0" ind2="0"><m:subfield code="a"><xsl:value-of select="concat(., ../@list, ../*[local-name() = 'Header'])"/></m:subfield></m:datafield>
          </m:record>
        </xsl:template>
        """;

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void EveryBatch_HasTheRootAndTheHeader(int batchSize)
    {
        var result = Run(_bench.File("""<p:list xmlns:p="urn:p" list="+"><!-- c --><p:Header>H</p:Header> <p:book id="1">a<![CDATA[<]]></p:book><p:book id="2"><i>b</i></p:book><book id="3">c</book></p:list>"""), batchSize);

        Assert.Equal(["a<+H", "b+H", "c+H"], Titles(result));
        Assert.Empty(result.Codes);
    }

    [Theory]
    [InlineData("utf-16", "utf-16", null)]
    [InlineData("iso-8859-1", "iso-8859-1", null)]
    [InlineData("iso-8859-1", "utf-8", "iso-8859-1")]
    public void Encoding_IsThatOfTheInputAndNotOfTheResult(string actual, string declared, string? named)
    {
        var encoding = Encoding.GetEncoding(actual);
        var input = _bench.Folder.Write("in.xml", [.. encoding.Preamble, .. encoding.GetBytes($"<?xml version='1.0' encoding='{declared}'?><list><book id='1'>Bär</book></list>")]);

        Assert.Equal(["Bär"], Titles(Run(input, encoding: named)));
    }

    [Fact]
    public void FailingElement_IsARejectedRecord()
    {
        var result = Run(_bench.File("<list>\n<book id='1'>a</book>\n<book id='2'/>\n<book id='3'>c</book></list>"));

        Assert.Equal(["a", "c"], Titles(result));
        Assert.Equal((3, 1), (result.Report.Records.Read, result.Report.Records.Rejected));
        Assert.Matches("^element 2 of the root, line 3: .*no title$", Assert.Single(result.Report.Problems).Message);
    }

    [Theory]
    [InlineData("<list><book id='1'>a</book><book id='2'>b")]
    [InlineData("<list><book id='1'>a</book><")]
    [InlineData("<list><book id='1'>a</book></list><list><book id='2'>b</book></list>")]
    [InlineData("<!DOCTYPE list [<!ENTITY e SYSTEM 'secret.txt'>]><list><book id='1'>a</book><book id='2'>&e;</book></list>")]
    public void BrokenXml_KeepsWhatCameBeforeAndSaysSo(string xml)
    {
        _bench.Folder.Write("secret.txt", "secret");

        var result = Run(_bench.File(xml));

        Assert.Equal(["a"], Titles(result));
        Assert.Equal(("bad-xml", "error"), (Assert.Single(result.Codes), result.Report.Problems[0].Severity));
    }

    [Fact]
    public void InputThatIsNoXml_IsRefused() =>
        Assert.Contains("--xslt-in takes XML; it looks like marc-line", Assert.Throws<ConversionException>(() => Run(_bench.Records(1))).Message);

    private static string[] Titles(Conversion result) => [.. result.Lines.Where(line => line.StartsWith("=245", StringComparison.Ordinal)).Select(line => line[10..].TrimEnd())];

    private Conversion Run(string input, int batchSize = XsltOptions.DefaultBatchSize, string? encoding = null) =>
        _bench.Run(input, new() { Input = [_bench.Sheet(Books)], BatchSize = batchSize }, new() { To = "mrk", Encoding = encoding });
}
