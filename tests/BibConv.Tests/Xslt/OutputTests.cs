using System.Xml.Linq;
using BibConv.Pipeline;
using BibConv.Xslt;

namespace BibConv.Tests.Xslt;

public sealed class OutputTests : IDisposable
{
    private const string Each = "<xsl:for-each select=\"//m:controlfield[@tag = '001']\">", Id = "<xsl:value-of select='.'/>", End = "</xsl:for-each>";

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("indent='yes'", $"<a xmlns='urn:a'>{Each}<b>{Id}</b>{End}</a>")]
    [InlineData("", $"<a><head/><list><p>first</p>{Each}<p>{Id}</p>{End}<p>last</p></list><foot/></a>")]
    [InlineData("", $"<a>{Each}<b/><xsl:text>&#10;</xsl:text>{End}</a>")]
    [InlineData("indent='yes'", $"<a>{Each}<xsl:if test='. = 4 or . = 7'><b>{Id}</b></xsl:if>{End}</a>")]
    [InlineData("encoding='utf-16'", $"<a>{Each}<b>ä{Id}</b>{End}</a>")]
    [InlineData("", $"<html><head><title>t</title></head><body><table><tr><th>id<br/></th></tr>{Each}<tr><td>{Id}<br/></td></tr>{End}</table><hr/></body></html>")]
    [InlineData("method='text'", $"<xsl:text>id&#10;</xsl:text>{Each}id{Id}<xsl:text>&#10;</xsl:text>{End}<xsl:text>id-end&#10;</xsl:text>")]
    [InlineData("", $"<xsl:if test='not(//m:record)'><xsl:message terminate='yes'/></xsl:if><a>{Each}<b>{Id}</b>{End}</a>")]
    [InlineData("", "<xsl:copy-of select='.'/>")]
    public void Batches_JoinToWhatTheWholeInputGives(string output, string template)
    {
        var (input, xslt) = (_bench.Records(7), new XsltOptions { Output = [Sheet(output, template)] });

        var joined = _bench.Run(input, xslt with { BatchSize = 2 });

        Assert.Equal(_bench.Run(input, xslt with { BatchSize = 0 }).Text, joined.Text);
        Assert.Empty(joined.Codes);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(5)]
    public void ResultsWithoutARoot_GetOne(int records)
    {
        var result = _bench.Run(_bench.Records(records), new() { Output = [Sheet("", $"{Each}<b>{Id}</b>{End}")], BatchSize = 2 });

        Assert.Equal(Enumerable.Range(1, records), XDocument.Parse(result.Text).Element("records")!.Elements("b").Select(element => (int)element));
    }

    [Fact]
    public void RecordPerBatch_KeepsRootsThatBelongToTheRecord()
    {
        var result = _bench.Run(_bench.Records(3), new() { Output = [Sheet("", "<b id='{//m:controlfield}'/>")], BatchSize = 1 });

        Assert.Equal([1, 2, 3], XDocument.Parse(result.Text).Element("records")!.Elements("b").Select(element => (int)element.Attribute("id")!));
    }

    [Theory]
    [InlineData($"<a>{Each}<xsl:sort order='descending'/><b>{Id}</b>{End}</a>")]
    [InlineData($"<a>{Each}<b n='{{position()}}'>{Id}</b>{End}</a>")]
    [InlineData($"<a count='{{count(//m:record)}}'>{Each}<b>{Id}</b>{End}</a>")]
    public void StylesheetThatLooksAcrossRecords_IsWarnedOf(string template)
    {
        var (input, xslt) = (_bench.Records(5), new XsltOptions { Output = [Sheet("", template)] });

        var result = _bench.Run(input, xslt with { BatchSize = 2 });

        Assert.Contains("--xslt-batch 0", Assert.Single(result.Report.Problems).Message);
        Assert.Equal(5, XDocument.Parse(result.Text).Root!.Elements().Count());
        Assert.Empty(_bench.Run(input, xslt with { BatchSize = 0 }).Codes);
    }

    [Theory]
    [InlineData("", "<xsl:element name='a{count(//m:record)}'><b/></xsl:element>", "do not fit into one document")]
    [InlineData("method='text'", "<xsl:value-of select='count(//m:record)'/> records", "do not fit into one document")]
    [InlineData("", "<xsl:message terminate='yes'>always</xsl:message>", "always")]
    [InlineData("", "<a><xsl:if test='//m:record[2]'><xsl:message terminate='yes'/></xsl:if></a>", "with none alone")]
    public void StylesheetThatCannotWork_EndsTheRun(string output, string template, string cause) =>
        Assert.Contains(cause, Assert.Throws<ConversionException>(() => _bench.Run(_bench.Records(3), new() { Output = [Sheet(output, template)], BatchSize = 2 })).Message);

    [Fact]
    public void WholeInput_StillLosesOnlyTheFailingRecord()
    {
        var sheet = Sheet("method='text'", $"{Each}<xsl:sort order='descending'/><xsl:if test='. = 3'><xsl:message terminate='yes'/></xsl:if>{Id}{End}");

        var result = _bench.Run(_bench.Records(5), new() { Output = [sheet], BatchSize = 0 });

        Assert.Equal(("5421", "3"), (result.Text, Assert.Single(result.Report.Problems).Id));
    }

    [Fact]
    public void Strict_RejectsRecordsWithAMessage_AndCountsBeyondTheCap()
    {
        var result = _bench.Run(_bench.Records(130), new() { Output = [_bench.Ids("<xsl:if test='. > 2'><xsl:message>late</xsl:message></xsl:if>")] }, new() { Strict = true });

        Assert.Equal(Bench.IdsOf(1, 2), result.Text);
        Assert.Equal((128, 128, 100), (result.Report.Records.Rejected, result.Report.Errors, result.Report.Problems.Count));
    }

    [Fact]
    public void Split_GivesEachRecordItsOwnResult()
    {
        new FileJob(new(), [_bench.Records(2)]) { SplitFolder = _bench.Folder["split"], Xslt = new() { Output = [_bench.Ids()] } }.Run(CancellationToken.None);

        Assert.Equal([("1.xml", Bench.IdsOf(1)), ("2.xml", Bench.IdsOf(2))], Directory.GetFiles(_bench.Folder["split"]).Order().Select(path => (Path.GetFileName(path), File.ReadAllText(path))));
    }

    [Theory]
    [InlineData(null, "collection")]
    [InlineData("rdf", "rdf:RDF")]
    [InlineData("oai_dc", "records")]
    public void Stylesheet_GetsTheFormatOfTo(string? to, string root) =>
        Assert.Equal(root, _bench.Run(_bench.Records(1), new() { Output = [Sheet("method='text'", "<xsl:value-of select='name(*)'/>")] }, new() { To = to }).Text);

    [Theory]
    [InlineData("--xslt SHEET -t turtle", "use --to rdf")]
    [InlineData("--xslt SHEET -o out.mrc", "use --to marcxml")]
    [InlineData("--xslt SHEET -o SHEET", "is also an input")]
    [InlineData("--xslt missing.xsl", "no such stylesheet")]
    [InlineData("--xslt INPUT", "the stylesheet cannot be read")]
    [InlineData("--xslt SHEET --xslt-param a:b=1", "NAME=VALUE")]
    [InlineData("--xslt SHEET --xslt-batch -1", "--xslt-batch")]
    [InlineData("--xslt SHEET --xslt-engine xalan", "none of auto, builtin and saxon")]
    [InlineData("--xslt SHEET --saxon-jar missing.jar", "no such file")]
    [InlineData("--xslt SHEET --xslt-batch 0 --shard 1/2", "needs the whole input")]
    [InlineData("-t marcxml --xslt-param a=1", "need a stylesheet")]
    public void Misuse_IsRefused(string arguments, string cause)
    {
        var (sheet, input) = (_bench.Ids(), _bench.Records(1));

        var result = Shell.Run(Shell.Binary, ["convert", input, .. arguments.Split(' ').Select(word => word.Replace("SHEET", sheet).Replace("INPUT", input))], folder: _bench.Folder.Path);

        Assert.Equal((2, ""), (result.Status, result.Output));
        Assert.Contains(cause, result.Error);
    }

    private string Sheet(string output, string template) => _bench.Sheet($"<xsl:output {output}/><xsl:template match='/'>{template}</xsl:template>");
}
