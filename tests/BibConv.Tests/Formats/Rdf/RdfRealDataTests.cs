using System.Text.RegularExpressions;

namespace BibConv.Tests.Formats.Rdf;

public partial class RdfRealDataTests
{
    [SkippableFact]
    public void Deliveries_InEverySyntaxThatRapperReads_AreTheSameGraph()
    {
        using var folder = new TempFolder();
        var converted = ((string[])["ntriples", "turtle", "rdfxml"]).ToDictionary(syntax => syntax, syntax => Conversion.Of(Deliveries.Bytes, syntax));

        var graphs = converted.Select(pair => Triples.ByRapper(folder.Write(pair.Key, pair.Value.Bytes), pair.Key)).ToList();

        Assert.All(converted.Values, result => Assert.Equal(Deliveries.Records, result.Report.Records.Written));
        Assert.Equal(converted["ntriples"].Lines.Distinct().Count(), graphs[0].Count);
        Assert.True(graphs[0].SetEquals(graphs[1]) && graphs[0].SetEquals(graphs[2]));
    }

    [SkippableFact]
    public void Deliveries_InJsonLd_AreTheSameGraph() => Assert.All(Repository.SharedFiles("data/dnb/deliveries"), path => Assert.Equal(
        Triples.WithoutLabels(Triples.ByDotNetRdf(Conversion.OfFile(path, "ntriples").Text, "ntriples")),
        Triples.WithoutLabels(Triples.ByDotNetRdf(Conversion.OfFile(path, "jsonld").Text, "jsonld"))));

    [SkippableFact]
    public void Deliveries_EveryValueIsAccountedFor()
    {
        using var folder = new TempFolder();
        var dump = Shell.Tool("yaz-marcdump", "-o", "marcxml", folder.Write("all.mrc", Deliveries.Bytes)).Output;

        var report = Conversion.Of(Deliveries.Bytes, "ntriples").Report;

        Assert.Equal(Regex.Count(dump, "<subfield |<controlfield "), report.Values.Read);
        Assert.Equal(report.Values.Ignored + report.Values.Dropped, report.Losses.Sum(loss => loss.Count));
        Assert.InRange(report.Losses.Where(loss => loss.Reason == "no mapping").Sum(loss => loss.Count), 1, report.Values.Read / 50);
    }

    [SkippableFact]
    public void ZdbSerials_MatchTheRdfThatTheDnbPublished()
    {
        using var folder = new TempFolder();
        var marc = Repository.Shared("data/dnb/marcxml/marc__zdbtitutf8.mrc.xml");
        var converted = folder.Write("zdb.nt", Conversion.OfFile(marc, "ntriples", new() { RdfProfile = "zdb" }).Bytes);
        Repository.Tool("rapper");

        var score = Score().Match(Shell.Tool("python3", Repository.Shared("tools/score-rdf"), marc, Repository.Shared("data/dnb/rdf-zdb/zdb-2022.rdf"), converted).Output);

        Assert.Equal("81", score.Groups[2].Value);
        Assert.InRange(int.Parse(score.Groups[1].Value, null), 77, 81);
    }

    [SkippableTheory]
    [InlineData("loc_general.xml")]
    [InlineData("british_library.xml")]
    [InlineData("princeton.xml")]
    [InlineData("oclc.xml")]
    public void OtherLibraries_GiveCleanValuesThatRapperAccepts(string name)
    {
        using var folder = new TempFolder();

        var result = Conversion.OfFile(Repository.Shared($"data/marc/marcxml/marc2bibframe2/{name}"), "ntriples", new() { BaseIri = "https://library.example/" });

        Assert.Equal(result.Report.Records.Read, result.Report.Records.Written);
        Assert.NotEmpty(Triples.ByRapper(folder.Write("out.nt", result.Bytes), "ntriples"));
        Assert.Equal("", string.Join('\n', result.Lines.Where(line => EndsInPunctuation().IsMatch(line))));
    }

    [GeneratedRegex(@"(\d+) of (\d+) published")]
    private static partial Regex Score();

    [GeneratedRegex("""(/title|/publisher|P60163|P60493|P1053|preferredName)> ".*( [/:;=]|,)\u200F?"(@\S+)? \.$""")]
    private static partial Regex EndsInPunctuation();
}
