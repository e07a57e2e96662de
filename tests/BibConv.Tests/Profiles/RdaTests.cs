using System.Text.RegularExpressions;
using BibConv.Formats.Rdf.Rda;
using BibConv.IO;
using BibConv.Tests.Support;

namespace BibConv.Tests.Profiles;

public class RdaTests
{
    private const string Type = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>";

    private static readonly ConversionOptions Rda = new() { RdfProfile = "rda" };
    private static readonly string[] Cases = File.ReadAllText(Repository.Fixture("rda-cases.line")).TrimEnd('\n').Split("\n\n");

    [Theory]
    [InlineData("single", "91")]
    [InlineData("multi-volume", "92")]
    [InlineData("multi-part", "93")]
    [InlineData("multi-part-in-one-volume", "94")]
    public Task Case_MatchesSnapshot(string name, string ids) =>
        Verify(Regex.Replace(Conversion.Of(Case(ids), "turtle", Rda).WithReport(), "^@prefix.*\n", "", RegexOptions.Multiline)).UseParameters(name);

    [Theory]
    [InlineData("s2010    gw |||||r|||| 00||||ger  \n245 10$nBd. 2", "s2011    gw |||||r|||| 00||||ger  \n245 10$nBd. 2")]
    [InlineData("300   $a96 Taf.", "700 1 $aSperber, Jost$4ill")]
    public void DependentParts_WithDifferentYearsOrAgents_MakeAMultipartWork(string old, string changed)
    {
        const string HasPartWork = "9200000011#work> <http://rdaregistry.info/Elements/w/P10147>";

        Assert.DoesNotContain(HasPartWork, Conversion.Of(Case("92"), "ntriples", Rda).Text, StringComparison.Ordinal);
        Assert.Equal(2, Conversion.Of(Case("92").Replace(old, changed), "ntriples", Rda).Lines.Count(line => line.Contains(HasPartWork, StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("kart. : EUR 24.90", "EUR 24.90")]
    [InlineData("Gewebe in Kassette : DM 98.00 (freier Pr.)", "DM 98.00 (freier Pr.)")]
    [InlineData("Pp. EUR 12.00", "EUR 12.00")]
    [InlineData("Broschur", "")]
    [InlineData("keine Bindung in Behältnis", "")]
    [InlineData("9.80; Lw. : 14.80", "9.80; 14.80")]
    [InlineData("EUR 5.00, sfr 9.00", "EUR 5.00, sfr 9.00")]
    [InlineData("kostenfrei", "kostenfrei")]
    public void Terms_LoseTheBinding(string terms, string expected) => Assert.Equal(expected, RdaPreparation.WithoutBinding(terms));

    [Theory]
    [InlineData("rdfxml")]
    [InlineData("turtle")]
    [InlineData("jsonld")]
    public void EverySyntax_GivesTheSameGraph(string syntax) => Assert.Equal(
        Triples.WithoutLabels(Triples.ByDotNetRdf(Conversion.Of(Case("9"), "ntriples", Rda).Text, "ntriples")),
        Triples.WithoutLabels(Triples.ByDotNetRdf(Conversion.Of(Case("9"), syntax, Rda).Text, syntax)));

    [SkippableFact]
    public void Deliveries_UsePublishedTermsWithinTheirDomains_InAnyOrder() => CheckReal(Deliveries.Bytes, 0x1D);

    [SkippableFact]
    public void Pica_UsesPublishedTermsWithinTheirDomains_InAnyOrder() =>
        CheckReal(Conversion.OfFile(Repository.Shared("data/pica/pica-normalized/dnb-10000.pica.gz"), "pica-normalized").Bytes, (byte)'\n');

    [SkippableFact]
    public void Tables_NameOnlyPublishedProperties()
    {
        var published = Terms().Select(term => term[5]).ToHashSet();
        var files = Directory.GetFiles(Path.Join(Repository.Root, "mappings/rda")).Append(Path.Join(Repository.Root, "mappings/codes/rda.csv"));

        Assert.All(files.SelectMany(file => Regex.Matches(File.ReadAllText(file), @"rda[wemi]:P\d+")), name => Assert.Contains(name.Value, published));
    }

    [Fact]
    public void DiskSorter_MergesRunsOfEveryLevel()
    {
        using var sorter = new DiskSorter(memory: 200);
        var keys = Enumerable.Range(0, 6000).Select(i => $"{i * 7919 % 1000:D3}").ToList();
        keys.ForEach(key => sorter.Add(DiskSorter.Entry(key, writer => writer.Write(key))));

        var groups = sorter.Groups(CancellationToken.None).Select(group => (DiskSorter.ContentOf(group[0]).ReadString(), group.Count));

        Assert.Equal(keys.Distinct().Order(StringComparer.Ordinal).Select(key => (key, 6)), groups);
    }

    private static string Case(string ids) => string.Join("\n\n", Cases.Where(record => record.Contains("\n001 " + ids, StringComparison.Ordinal))) + "\n";

    private static List<string[]> Terms() => [.. File.ReadLines(Repository.Shared("data/vocab/rda-terms.tsv")).Select(line => line.Split('\t')).Where(term => term[3] == "Published")];

    private static void CheckReal(byte[] records, byte terminator)
    {
        var terms = Terms().ToDictionary(term => $"<{term[0]}>", term => term[2]);
        List<byte> reversed = [];
        for (int end = Array.LastIndexOf(records, terminator) + 1, start; end > 0; end = start)
            reversed.AddRange(records.AsSpan((start = records.AsSpan(0, end - 1).LastIndexOf(terminator) + 1)..end));

        var conversion = Conversion.Of(records, "ntriples", Rda);
        var lines = conversion.Lines;

        var triples = Array.ConvertAll(lines, line => line[..^2].Split(' ', 3));
        var classes = triples.Where(triple => triple[1] == Type).ToLookup(triple => triple[0], triple => triple[2]);
        Assert.Equal(0, conversion.Report.Errors);
        Assert.True(classes.Count > 2 * conversion.Report.Records.Written);
        Assert.DoesNotContain(triples, triple => triple[2].StartsWith("<http://rdaregistry.info/", StringComparison.Ordinal) && !terms.ContainsKey(triple[2]));
        Assert.DoesNotContain(triples, triple => triple[1] != Type
            && !(terms.TryGetValue(triple[1], out var domain) && classes[triple[0]].DefaultIfEmpty(ClassByName(triple[0])).All(type => type == $"<{domain}>")));
        Assert.True(lines.ToHashSet().SetEquals(Conversion.Of([.. reversed], "ntriples", Rda).Lines));
    }

    /// <summary>For a set that is not in the input.</summary>
    private static string ClassByName(string iri) => iri.EndsWith("#work>", StringComparison.Ordinal) ? "<http://rdaregistry.info/Elements/c/C10001>" : "none";
}
