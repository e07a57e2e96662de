using System.Xml.Linq;
using BibConv.Xslt;

namespace BibConv.Tests.Xslt;

public sealed class ShippedStylesheetTests : IDisposable
{
    private const string Mods = "marcxml-to-mods.xsl", Listing = "marcxml-to-html.xsl";

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [SkippableTheory]
    [InlineData(Mods, "builtin")]
    [InlineData(Mods, "saxon")]
    [InlineData(Listing, "builtin")]
    [InlineData(Listing, "saxon")]
    public Task Version1_InBatchesOfTwo(string sheet, string engine)
    {
        var result = _bench.Run(Repository.Fixture("delivery.xml"), new() { Output = [Bench.Shipped(sheet)], Engine = Bench.Engine(engine), BatchSize = 2 });

        Assert.Empty(result.Codes);
        // The engines indent differently, so MODS is compared as a tree, with one snapshot for both.
        return sheet == Mods
            ? Verify(XDocument.Parse(result.Text).ToString()).UseTextForParameters("mods").DisableRequireUniquePrefix()
            : Verify(result.Text).UseTextForParameters($"html-{engine}");
    }

    [SkippableFact]
    public Task SetsOverview_GroupsTheWholeInputUnasked()
    {
        Bench.NeedSaxon();
        static string Volume(int number) => $"00000nam a2200000 cc4500\n001 v{number}\n003 DE-101\n245 10$aDie Deiche$nBand {number}\n773 08$w(DE-101)s1\n\n";
        var filler = File.ReadAllText(_bench.Records(XsltOptions.DefaultBatchSize));
        var input = _bench.File(
            Volume(10) + filler + Volume(2) + "00000nam a2200000 ca4500\n001 s1\n003 DE-101\n245 10$a\u0098Die\u009C Deiche\n\n"
            + "00000nam a2200000 ca4500\n001 s2\n003 DE-101\n245 10$aÄhren <im> Wind\n\n"
            + Conversion.OfFile(Repository.Fixture("delivery.xml"), "marc-line").Text + "\n" + File.ReadAllText(Repository.Fixture("multipart.line")), ".line");

        var result = _bench.Run(input, new() { Output = [Bench.Shipped("sets-overview.xsl")] });

        Assert.Empty(result.Codes);
        return Verify(result.Text);
    }

    [Fact]
    public void Listing_KeepsRecordsTextAndScriptsOutOfLinks()
    {
        var input = _bench.File("00000nam a2200000 c 4500\n001 1\n245 10$a<script>alert(1)</script>\n856 40$ujavascript:alert(1)\n", ".line");

        var page = _bench.Run(input, new() { Output = [Bench.Shipped(Listing)], Parameters = ["title=<b>Neu</b>"] }).Text;

        Assert.Contains("<h2>&lt;script&gt;alert(1)&lt;/script&gt;</h2>", page);
        Assert.Contains("<h1>&lt;b&gt;Neu&lt;/b&gt;</h1>", page);
        Assert.DoesNotContain("href", page);
    }

    [Fact]
    public void Mods_SplitsOffArticlesAndNamesWhatItLeavesOut()
    {
        var input = _bench.File("00000nam a2200000 a 4500\n001 1\n245 14$aThe moor :$ba guide /\n\n00000nam a2200000 c 4500\n001 2\n245 10$a\u0098Das\u009C Moor\n\n"
            + "00000nz  a2200000 c 4500\n001 3\n150   $aMoor\n", ".line");

        var result = _bench.Run(input, new() { Output = [Bench.Shipped(Mods)] });

        Assert.Equal(["The |moor|a guide", "Das |Moor"],
            XDocument.Parse(result.Text).Descendants().Where(element => element.Name.LocalName == "titleInfo").Select(title => string.Join('|', title.Elements().Select(part => part.Value))));
        Assert.EndsWith("3 describes no resource, and was left out", Assert.Single(result.Report.Problems).Message);
    }

    [SkippableFact]
    public void Mods_OfRealRecords_IsTheSameInAnyBatchesAndOnAnyThreads()
    {
        var input = Repository.SharedFiles("data/dnb/deliveries").MinBy(path => new FileInfo(path).Length)!;
        var xslt = new XsltOptions { Output = [Bench.Shipped(Mods)] };

        var whole = _bench.Run(input, xslt with { BatchSize = 0 }, new() { Threads = 1 });

        Assert.Equal(whole.Text, _bench.Run(input, xslt with { BatchSize = 17 }, new() { Threads = 4 }).Text);
        Assert.Equal(whole.Report.Records.Read, XDocument.Parse(whole.Text).Root!.Elements().Count() + whole.Report.ProblemCounts.GetValueOrDefault("transform-message"));
    }
}
