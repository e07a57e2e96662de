using System.Net;
using System.Net.Sockets;
using System.Text;
using BibConv.Pipeline;
using BibConv.Xslt;

namespace BibConv.Tests.Xslt;

/// <summary>What both engines must do alike. Each start of Java costs seconds, so a test asks for much at once.</summary>
public sealed class EngineTests : IDisposable
{
    private const string Endless = """<xsl:template name="loop"><xsl:call-template name="loop"/><x/></xsl:template>""";

    private readonly Bench _bench = new();

    public static TheoryData<string> Engines => ["builtin", "saxon"];

    public void Dispose() => _bench.Dispose();

    [SkippableTheory]
    [MemberData(nameof(Engines))]
    public void Chain_HasIncludesDocumentsEntitiesParametersAndItsEncoding(string engine)
    {
        const string Value = "ä 'x' \"y\" <&> $(z) a=b\n-c";
        _bench.Folder.Write("50% für #1/parts/names.xml", """<names><name id="2">zwei</name></names>""");
        _bench.Sheet("""<xsl:template match="id"><xsl:value-of select="concat(., document('names.xml')//name[@id = current()], ';')"/></xsl:template>""", name: "50% für #1/parts/id.xsl");
        var second = _bench.Sheet("""
            <xsl:include href="parts/id.xsl"/><xsl:output method="text" encoding="iso-8859-1"/><xsl:param name="p"/>
            <xsl:variable name="tree"><b>#</b></xsl:variable><xsl:variable name="set" select="e:node-set($tree)/b" xmlns:e="http://exslt.org/common"/><xsl:param name="n:q" xmlns:n="urn:a=b"/>
            <xsl:template match="/"><xsl:value-of select="concat($p, $n:q, $set, '&end;')" xmlns:n="urn:a=b"/><xsl:apply-templates/></xsl:template>
            """, name: "50% für #1/second.xsl");
        File.WriteAllText(second, """<!DOCTYPE xsl:stylesheet [<!ENTITY end "|">]>""" + File.ReadAllText(second));

        var result = _bench.Run(_bench.Records(3), new() { Output = [_bench.Ids(), second], Parameters = [$"p={Value}", "{urn:a=b}q=!"], Engine = Bench.Engine(engine), BatchSize = 2 });

        Assert.Equal($"{Value}!#|1;2zwei;3;", Encoding.Latin1.GetString(result.Bytes));
        Assert.Empty(result.Codes);
    }

    [SkippableTheory]
    [MemberData(nameof(Engines))]
    public void FailingRecords_CostOnlyThemselves(string engine)
    {
        var sheet = _bench.Ids("""
            <xsl:if test=". = 2"><xsl:message terminate="yes">no twos</xsl:message></xsl:if>
            <xsl:if test=". = 3"><xsl:message>a three</xsl:message></xsl:if>
            <xsl:if test=". = 9"><xsl:call-template name="loop"/></xsl:if>
            """, Endless);
        var input = _bench.Records(9);

        var result = _bench.Run(input, new() { Output = [sheet], Engine = Bench.Engine(engine), BatchSize = 4 }, new() { Rejects = _bench.Folder["rejects"] });

        Assert.Equal(Bench.IdsOf(1, 3, 4, 5, 6, 7, 8), result.Text.Trim());
        Assert.Equal((7, 2), (result.Report.Records.Written, result.Report.Records.Rejected));
        Assert.Equal(["transform-failed", "transform-message", "transform-failed"], result.Codes);
        var first = result.Report.Problems[0];
        Assert.Equal((input, 2, "2", File.ReadAllBytes(input).AsSpan().IndexOf("\n\n"u8) + 2, $"{sheet}: no twos"), (first.File, first.Record, first.Id, first.Offset, first.Message));
        Assert.Equal(Bench.IdsOf(2, 9), _bench.Run(_bench.Folder["rejects"], new() { Output = [_bench.Ids()] }).Text);
    }

    [SkippableTheory]
    [InlineData("builtin", "document('URL')", "document('dtd.xml')")]
    [InlineData("saxon", "document('URL')", "document('dtd.xml')", "unparsed-text('URL')", "json-doc('URL')?x", "collection('URL')", "doc('jar:URL!/a')", "doc(replace('URL', 'http', 'https'))")]
    public void Network_IsRefused(string engine, params string[] calls)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var url = $"http://{listener.LocalEndpoint}/a.xml";
        _bench.Folder.Write("dtd.xml", $"""<!DOCTYPE a SYSTEM "{url}"><a/>""");
        var sheet = _bench.Ids(string.Concat(calls.Select((call, i) => $"""<xsl:if test=". = {i + 2}"><xsl:copy-of select="{call.Replace("URL", url)}"/></xsl:if>""")), version: engine == "saxon" ? "3.0" : "1.0");
        var xslt = new XsltOptions { Engine = Bench.Engine(engine) };

        var result = _bench.Run(_bench.Records(calls.Length + 1), xslt with { Output = [sheet] });
        var include = Assert.Throws<ConversionException>(() => _bench.Run(_bench.Records(1), xslt with { Output = [_bench.Ids(top: $"""<xsl:import href="{url}"/>""")] }));

        Assert.False(listener.Pending());
        Assert.Equal(calls.Length, result.Report.Records.Rejected);
        Assert.All(result.Report.Problems.Select(problem => problem.Message).Append(include.Message), message => Assert.Contains("no network access", message));
    }

    [SkippableTheory]
    [MemberData(nameof(Engines))]
    public void MistakeInAStylesheet_IsNamedWithItsLineAndKeepsTheOutput(string engine)
    {
        var sheet = _bench.Sheet("\n<xsl:template match='/'><xsl:value-of select='$unknown'/></xsl:template>");
        var output = _bench.File("earlier");
        var job = new FileJob(new(), [_bench.Records(1)]) { Output = output, Xslt = new() { Output = [sheet], Engine = Bench.Engine(engine) } };

        var error = Assert.Throws<ConversionException>(() => job.Run(CancellationToken.None));

        Assert.Contains($"line 3 of {Path.GetFileName(sheet)}", error.Message);
        Assert.Contains("unknown", error.Message);
        Assert.Equal("earlier", File.ReadAllText(output));
    }

    [SkippableFact]
    public void Saxon_IsChosenByAnIncludeAndStartedOnceForAllStylesheetsAndBatches()
    {
        Bench.NeedSaxon();
        var java = _bench.Folder.Write("jdk/bin/java", $"#!/bin/sh\necho $$ >>'{_bench.Folder["starts"]}'\nexec '{Repository.Tool("java")}' \"$@\"\n");
        Shell.Tool("chmod", "+x", java);
        _bench.Sheet("""<xsl:template match="node() | @*"><xsl:copy><xsl:apply-templates select="@*, node()"/></xsl:copy></xsl:template>""", "2.0", "copy.xsl");
        var copy = _bench.Sheet("""<xsl:include href="copy.xsl"/>""");
        var input = _bench.File(Conversion.OfFile(_bench.Records(5), "marcxml").Text);

        var result = Shell.Run(Shell.Binary, ["convert", "--xslt-in", copy, "--xslt", copy, "--xslt", _bench.Ids(version: "3.0"), input, "--xslt-batch", "2"],
            environment: new() { ["JAVA_HOME"] = _bench.Folder["jdk"], ["TMPDIR"] = Directory.CreateDirectory(_bench.Folder["tmp"]).FullName, ["DOTNET_EnableDiagnostics"] = "0" });

        Assert.Equal((0, Bench.IdsOf(1, 2, 3, 4, 5)), (result.Status, result.Output.Trim()));
        Assert.False(Directory.Exists($"/proc/{Assert.Single(File.ReadAllLines(_bench.Folder["starts"]))}"));
        Assert.Empty(Directory.GetFileSystemEntries(_bench.Folder["tmp"]));
    }

    [Fact]
    public void WithoutJava_Version1RunsAndVersion2SaysWhatToInstall()
    {
        var input = _bench.Records(1);
        ProcessResult Run(string sheet) => Shell.Run(Shell.Binary, ["convert", "--xslt", sheet, input], environment: new() { ["JAVA_HOME"] = "", ["PATH"] = _bench.Folder.Path });

        var failed = Run(_bench.Ids(version: "2.0"));

        Assert.Equal(Bench.IdsOf(1), Run(_bench.Ids()).Output);
        Assert.Equal(2, failed.Status);
        Assert.Contains("apt install default-jdk-headless libsaxonhe-java", failed.Error);
    }

    [SkippableFact]
    public void JarThatIsNoSaxon_IsNamed()
    {
        Repository.Tool("java");
        var jar = _bench.Folder.Write("other.jar", [.. "PK\u0005\u0006"u8, .. new byte[18]]);

        var error = Assert.Throws<ConversionException>(() => _bench.Run(_bench.Records(1), new() { Output = [_bench.Ids(version: "2.0")], SaxonJar = jar }));

        Assert.Contains($"{jar} must be Saxon-HE", error.Message);
    }

    [Fact]
    public void Jar_IsFoundByItsName()
    {
        var (other, saxon) = (_bench.Folder.Write("lib/saxon-he-test-12.5.jar", ""), _bench.Folder.Write("lib/saxon-he-12.5.jar", ""));

        Assert.Equal(saxon, SaxonInstallation.FindJar([other], [_bench.Folder["missing"], _bench.Folder["lib"]]));
        Assert.Null(SaxonInstallation.FindJar([other], [_bench.Folder.Path]));
    }
}
