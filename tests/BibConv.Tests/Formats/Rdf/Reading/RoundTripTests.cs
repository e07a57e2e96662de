using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace BibConv.Tests.Formats.Rdf.Reading;

public class RoundTripTests
{
    [SkippableTheory]
    [InlineData("rdf-current", "dnb")]
    [InlineData("rdf-2015", "dnb-classic")]
    [InlineData("rdf-zdb", "zdb")]
    public void RealRdf_ComesBackFromMarc(string folder, string profile)
    {
        var (total, changed) = (0, 0);
        foreach (var file in Repository.SharedFiles($"data/dnb/{folder}"))
        {
            var (before, marc) = (Unlabelled(Conversion.OfFile(file, "ntriples")), Conversion.OfFile(file, "marcxml"));
            var lost = before.Except(Unlabelled(marc.To("ntriples", new() { RdfProfile = profile }))).ToList();
            Assert.All(lost, triple => Assert.Contains(marc.Report.Problems, problem => problem.Message.Normalize().Contains(triple.Split('"')[1], StringComparison.Ordinal)));
            (total, changed) = (total + before.Count, changed + lost.Count);
        }

        Assert.InRange(changed, 0, total / 20);
    }

    [SkippableFact]
    public void Deliveries_KeepIdentityTitleLinksAndGraph()
    {
        using var temp = new TempFolder();
        foreach (var file in Repository.SharedFiles("data/dnb/deliveries"))
        {
            var rdf = Conversion.OfFile(file, "ntriples");
            var marc = rdf.To("marcxml");
            Assert.Equal(Essentials(Conversion.OfFile(file, "marcxml")), Essentials(marc));
            Assert.Equal(rdf.Lines.ToHashSet(), marc.To("ntriples").Lines.ToHashSet());
            MarcChecks.AssertValid(temp.Write("back.xml", marc.Bytes), temp.Write("back.mrc", marc.To("marc").Bytes), rdf.Report.Records.Written);
        }
    }

    [SkippableFact]
    public void Deliveries_ShuffledIntoOneGraph_GiveTheSameRecords()
    {
        var rdf = Conversion.Of(Deliveries.Bytes, "ntriples");
        var lines = rdf.Lines;
        new Random(1).Shuffle(lines);
        var shuffled = Conversion.Of(string.Join('\n', lines), "marc");

        Assert.Equal(rdf.To("marc").Text.Split('\u001D').Order(StringComparer.Ordinal), shuffled.Text.Split('\u001D').Order(StringComparer.Ordinal));
        Assert.Equal(Essentials(Conversion.Of(Deliveries.Bytes, "marcxml")).Distinct(), Essentials(shuffled.To("marcxml")));
        // Two versions of a record are one in a graph, and MARC has room for one time of change.
        var (before, after) = (lines.ToHashSet(), shuffled.To("ntriples").Lines.ToHashSet());
        Assert.Subset(before, after);
        Assert.All(before.Except(after), line => Assert.Contains("/terms/modified>", line));
        Assert.Equal(before.Count - after.Count, shuffled.Report.Losses.Where(loss => loss.Reason.Contains("two versions")).Sum(loss => loss.Count));
    }

    [SkippableFact]
    public void AuthorityRecords_AreSkippedWithoutAWarning()
    {
        var report = Conversion.OfFile(Repository.Shared("data/dnb/rdf-gnd-oai/lodmill__oaipmh_1.xml"), "marcxml").Report;
        Assert.True(report.Records is { Written: 0, Skipped: > 0 });
        Assert.Empty(report.Problems);
    }

    [Fact]
    public void SubjectThatIsNoRecord_IsSkippedWithAWarning()
    {
        var result = Conversion.Of("<http://example.org/ute> <http://xmlns.com/foaf/0.1/name> \"Ute\" .", "marcxml");
        Assert.Equal(1, result.Report.Records.Skipped);
        Assert.Equal(["stray-data"], result.Codes);
    }

    [Theory]
    [InlineData("dc:title 'Tides'@en", "dc:title")]
    [InlineData("dc:title 'A', 'B'", "dc:title 'B'")]
    [InlineData("dc:title 'Der @Herr'", "dc:title")]
    [InlineData("dcterms:issued '2012-05-26'", "dcterms:issued")]
    public void TripleThatChanges_IsNamed(string property, string named) => Assert.StartsWith(named, Conversion.Of(
        $"@prefix dc: <http://purl.org/dc/elements/1.1/> . @prefix dcterms: <http://purl.org/dc/terms/> . <https://d-nb.info/1> {property} .", "marcxml").Report.Problems.Single().Message);

    private static HashSet<string> Unlabelled(Conversion rdf) => [.. rdf.Lines.Select(line => Regex.Replace(line, @"_:\S+", "_:"))];

    /// <summary>For each record: 001, leader/19, 245 $a $n $p without non-sort marks and outer blanks, and the tags and targets of its links.</summary>
    private static List<string> Essentials(Conversion marc) => [.. XDocument.Parse(marc.Text).Root.Elements().Select(record =>
    {
        var fields = record.Elements().ToLookup(field => field.Attribute("tag")?.Value ?? "LDR");
        var links = ((string[])["773", "800", "810", "811", "830"]).SelectMany(tag => fields[tag].Select(field => $"{tag} {string.Join(' ', Subfields(field, "w").Order(StringComparer.Ordinal))}"));
        return string.Join('|', [fields["001"].Single().Value, fields["LDR"].Single().Value[19..20], .. fields["245"].SelectMany(field => Subfields(field, "anp")), .. links.Order(StringComparer.Ordinal)]);
    }).Order(StringComparer.Ordinal)];

    private static IEnumerable<string> Subfields(XElement field, string codes) => field.Elements().Where(subfield => codes.Contains(subfield.Attribute("code").Value))
        .Select(subfield => subfield.Attribute("code").Value + Regex.Replace(subfield.Value, "[\u0098\u009C]", "").Trim().Normalize());
}
