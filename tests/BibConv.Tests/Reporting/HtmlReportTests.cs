using System.Globalization;
using System.Text;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using BibConv.Reporting;
using BibConv.Tests.Web;

namespace BibConv.Tests.Reporting;

public class HtmlReportTests
{
    [Theory]
    [InlineData("r.html", "<!DOCTYPE html>")]
    [InlineData("R.HTM.gz", "<!DOCTYPE html>")]
    [InlineData("r.json", "{")]
    [InlineData("x.html/report", "{")]
    public void For_GoesByTheExtension(string path, string start) => Assert.StartsWith(start, Written(new ReportBuilder().Build(), path));

    [Fact]
    public void Chart_HasABarPerFieldInProportion()
    {
        var page = PageOf(Conversion.OfFields("245 00 $a Titel\n599    $x 1 $x 2 $x 3 $x 4 $y 5\n049    $a UFER", "marc-line").To("turtle").Report);

        Assert.Equal(["599$x", "599$y"], Texts(page, "#dropped tbody th"));
        Assert.Equal(["4", "1"], Texts(page, "#dropped td.number"));
        Assert.Equal(["width:100%", "width:25%"], page.QuerySelectorAll("#dropped .bar").Select(bar => bar.GetAttribute("style")));
        Assert.Equal(["049$a"], Texts(page, "#ignored tbody th"));
        Assert.Equal(["1", "1", "0", "0", "0", "9", "3", "1", "5"], Texts(page, ".totals dd"));
    }

    [Fact]
    public void LongLists_AreFoldedAndLoseNothing()
    {
        var report = Conversion.OfFile(Repository.Fixture("delivery.xml"), "csv").Report;

        var page = PageOf(report);

        Assert.NotEmpty(Texts(page, "#dropped details"));
        Assert.Equal(report.Values.Dropped, Texts(page, "#dropped td.number").Sum(count => long.Parse(count, CultureInfo.InvariantCulture)));
        Assert.Empty(Texts(page, "script, [src], [href]:not([href^='data:'])"));
    }

    [Fact]
    public void Problems_AreGroupedWithExactCounts_AndStayText()
    {
        var builder = new ReportBuilder();
        for (var i = 1; i <= 130; i++)
            builder.Add(new Problem(Finding.Warning(ProblemCode.MissingId, "no id"), "a.mrc", i, null, null));
        builder.Add(new Problem(Finding.Error(ProblemCode.BadXml, Shelf.Awkward), Shelf.Awkward, 2, 1522, Shelf.Awkward));
        builder.AddNote(Shelf.Awkward);

        var page = PageOf(builder.Build());

        Assert.Equal(["error bad-xml × 1", "warning missing-id × 130"], Texts(page, "#problems summary"));
        Assert.Equal([Shelf.Awkward, "2", "1522", Shelf.Awkward, Shelf.Awkward], Texts(page, "details[open] td"));
        Assert.Equal(["The first 100 of 130 are listed.", $"Note: {Shelf.Awkward}"], Texts(page, "#problems p"));
        Assert.Empty(Texts(page, "script, img"));
    }

    [Fact]
    public void Convert_WritesThePage()
    {
        using var folder = new TempFolder();

        var result = Shell.Bibconv("convert", "--to", "oai_dc", "--report", folder["r.html"], folder.Write("in.xml", Shelf.AwkwardRecord));

        Assert.Equal(0, result.Status);
        Assert.Contains("<script>", Texts(new HtmlParser().ParseDocument(File.ReadAllText(folder["r.html"])), "#dropped td code"));
    }

    private static string Written(Report report, string path)
    {
        using var output = new MemoryStream();
        ReportWriter.For(path, report)(output);
        return Encoding.UTF8.GetString(output.ToArray());
    }

    private static IDocument PageOf(Report report) => new HtmlParser().ParseDocument(Written(report, "r.html"));

    private static string[] Texts(IDocument page, string selector) => [.. page.QuerySelectorAll(selector).Select(element => element.TextContent)];
}
