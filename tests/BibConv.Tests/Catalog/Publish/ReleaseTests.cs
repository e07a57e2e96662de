using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using BibConv.Catalog.Publish;
using VDS.RDF;
using VDS.RDF.Parsing;
using static BibConv.Tests.Catalog.Publish.Publisher;

namespace BibConv.Tests.Catalog.Publish;

public sealed class ReleaseTests : IDisposable
{
    private readonly Publisher _publisher = new();

    private Library Library => _publisher.Library;

    public void Dispose() => _publisher.Dispose();

    [Fact]
    public void Publish_ThreeNights_PreviousMinusRemovedPlusAddedIsTheDump()
    {
        Library.Ingest(Night(1));
        var previous = _publisher.Publish();
        Assert.Null(previous.Release.Delta);
        foreach (var night in new[] { 2, 3 })
        {
            Library.Ingest(Night(night));
            previous = AssertDeltaApplies(previous, _publisher.Publish());
            Assert.Equal(_publisher.FreshDump(), Lines(previous));
            Assert.DoesNotContain(Lines(previous, Release.Added).Concat(Lines(previous, Release.Removed)), line => line.StartsWith("<https://d-nb.info/1>", StringComparison.Ordinal));
        }

        Assert.Equal(Library.Export("ntriples").Split('\n')[..^1].Select(line => Regex.Replace(line, @"_:(\S+)", "<urn:bibconv:genid:$1>")).ToHashSet(), [.. Lines(previous)]);
        Assert.Contains(Lines(previous), line => line.StartsWith("<urn:bibconv:genid:", StringComparison.Ordinal));
    }

    [Fact]
    public void Publish_OtherProfileOrMappings_GivesTheDelta()
    {
        Library.Ingest(Night(1));
        var first = _publisher.Publish();
        var second = AssertDeltaApplies(first, _publisher.Publish(_publisher.Job with { Options = new() { RdfProfile = "dnb-classic" } }));
        Library.Folder.Write("tables/prefixes.csv", File.ReadAllText(Path.Join(Repository.Root, "mappings/prefixes.csv")).Replace("http://purl.org/dc/elements/1.1/", "https://example.org/dc/"));
        var third = AssertDeltaApplies(second, _publisher.Publish(_publisher.Job with { Options = new() { RdfProfile = "dnb-classic", Mappings = Library.Folder["tables"] } }));

        Assert.Contains("<http://d-nb.info/100> <http://purl.org/dc/elements/1.1/title> \"Werke\" .", Lines(second, Release.Added));
        Assert.Contains("<http://d-nb.info/100> <https://example.org/dc/title> \"Werke\" .", Lines(third, Release.Added));
        Assert.All(Lines(third, Release.Removed), line => Assert.Contains("http://purl.org/dc/elements/1.1/", line));
    }

    [Fact]
    public void Publish_RdaProfile_HoldsTheExportAndGivesTheDelta()
    {
        var job = _publisher.Job with { Options = new() { RdfProfile = "rda", To = "turtle" } };
        Library.Ingest(Night(1));
        var first = _publisher.Publish(job);
        Library.Ingest(Night(2));

        var second = AssertDeltaApplies(first, _publisher.Publish(job));

        Assert.Equal(Library.Export("ntriples", options: job.Options).Split('\n')[..^1].Distinct().Order(StringComparer.Ordinal), Lines(second));
        Assert.Equal(second.Release.Triples, Triples.ByDotNetRdf(Unpack(Path.Join(second.Path, "dump.ttl.gz")), "turtle").Triples.Count);
    }

    [Fact]
    public void Publish_TripleOfTwoRecords_GoesWithTheLastOfThem()
    {
        const string Shared = "<https://example.org/about> <https://example.org/source> \"Katalog\" .";
        string Record(string id) => Title.Response(new Title(id).Harvested("RDFxml").Replace("<dc:title>",
            "<describedby xmlns=\"http://www.w3.org/2007/05/powder-s#\"><rdf:Description rdf:about=\"https://example.org/about\">"
            + "<source xmlns=\"https://example.org/\">Katalog</source></rdf:Description></describedby><dc:title>"));
        string Deletion(string id) => Title.Response(new Title(id) { HasDeletedHeader = true, HasMetadata = false, Datestamp = new(2025, 1, 1) }.Harvested());

        Library.Ingest(Record("1"), Record("2"));
        Assert.Equal(2, Library.Export("ntriples").Split('\n').Count(line => line == Shared));
        Assert.Single(Lines(_publisher.Publish()), Shared);
        Library.Ingest(Deletion("1"));
        var removed = Lines(_publisher.Publish(), Release.Removed);
        Library.Ingest(Deletion("2"));
        var last = _publisher.Publish();

        Assert.Equal(3, removed.Length);
        Assert.DoesNotContain(Shared, removed);
        Assert.Contains(Shared, Lines(last, Release.Removed));
        Assert.Empty(Lines(last));
    }

    [Fact]
    public void Publish_RdfRecordAgainWithOtherLabels_HasNoDelta()
    {
        static string Node(string property, string label, string name) => $"<dcterms:{property} rdf:nodeID=\"{label}\"/>|<rdf:Description rdf:nodeID=\"{label}\"><dc:title>{name}</dc:title></rdf:Description>";
        static string Record(string id, int year, params string[] nodes) => Title.Response(new Title(id) { Datestamp = new(year, 1, 1) }.Harvested("RDFxml")
            .Replace("</rdf:Description>", $"{string.Concat(nodes.Select(node => node.Split('|')[0]))}</rdf:Description>{string.Concat(nodes.Select(node => node.Split('|')[1]))}"));

        Library.Ingest(Record("1", 2023, Node("creator", "a", "X"), Node("creator", "b", "X"), Node("subject", "c", "X"), Node("creator", "d", "Y")), Record("2", 2023, Node("creator", "a", "X")));
        var first = _publisher.Publish();
        var run = Library.Ingest(Record("1", 2024, Node("creator", "a", "Y"), Node("subject", "b", "X"), Node("creator", "n1", "X"), Node("creator", "n2", "X")));

        Assert.Equal(1, run.Run.Tally.Changed);
        Assert.Equal(5, Lines(first).Count(line => line.StartsWith("<urn:bibconv:genid:", StringComparison.Ordinal)));
        Assert.False(_publisher.Publish().IsNew);
    }

    [Fact]
    public void Publish_EverySyntax_HoldsTheSameGraphAndTheTitlesUnchanged()
    {
        Library.Ingest(Night(1), Title.Collection(Enumerable.Range(1000, 300).Select(i => new Title($"{i}", i == 1100 ? new string('x', 200_000) : "Titel"))));
        _publisher.IngestAwkwardTitles();
        var release = _publisher.Publish(_publisher.Job with { Options = new() { To = "turtle,rdfxml,jsonld" } });
        IGraph Parse(string extension, string format) => Triples.ByDotNetRdf(Unpack(Path.Join(release.Path, $"dump.{extension}.gz")), format);

        var graph = Parse("nt", "ntriples");
        Assert.Equal(release.Release.Triples, graph.Triples.Count);
        Assert.Empty(AwkwardTitles.Except(graph.Triples.ObjectNodes.OfType<ILiteralNode>().Select(literal => literal.Value)));
        Assert.All(new[] { ("ttl", "turtle"), ("rdf", "rdfxml"), ("jsonld", "jsonld") },
            syntax => Assert.Equal(Triples.WithoutLabels(graph), Triples.WithoutLabels(Parse(syntax.Item1, syntax.Item2))));
    }

    [Fact]
    public void Publish_Description_HasTheCountsOfTheDump()
    {
        const string Void = "http://rdfs.org/ns/void#", Root = "https://example.org/data/000002/", Title = "Der \"Katalog\" \\ \n<b>";
        Library.Ingest(Night(1));
        _publisher.Publish();
        Library.Ingest(Night(2));
        var release = _publisher.Publish(_publisher.Job with { Dataset = new(Title, "https://example.org/licence", null, "https://example.org/data") });
        var (dump, description) = (Triples.ByDotNetRdf(Unpack(Path.Join(release.Path, Release.Dump)), "ntriples"), new Graph());
        new TurtleParser().Load(description, Path.Join(release.Path, "void.ttl"));
        string Value(string property, string subject = "dataset") =>
            description.GetTriplesWithSubjectPredicate(new UriNode(new Uri($"{Root}void.ttl#{subject}")), new UriNode(new Uri(property))).Single().Object is var node && node is ILiteralNode literal ? literal.Value : node.ToString();

        Assert.Equal((Title, "https://example.org/licence"), (Value("http://purl.org/dc/terms/title"), Value("http://purl.org/dc/terms/license")));
        Assert.Equal(($"{dump.Triples.Count}", "31", Root + "dump.nt.gz"), (Value(Void + "triples"), Value(Void + "entities"), Value(Void + "dataDump")));
        Assert.Equal(($"{dump.Triples.SubjectNodes.Count()}", $"{dump.Triples.PredicateNodes.Count()}"), (Value(Void + "distinctSubjects"), Value(Void + "properties")));
        Assert.Equal($"{Lines(release, Release.Removed).Length}", Value(Void + "triples", "removed"));
        Assert.Equal($"{new FileInfo(Path.Join(release.Path, Release.Added)).Length}", Value("http://www.w3.org/ns/dcat#byteSize", "added.nt.gz"));
    }

    [Fact]
    public void Publish_Nights_KeepsTheNewestReleasesAndWhatIsNotOurs()
    {
        var job = _publisher.Job with { Keep = 2 };
        Library.Folder.Write("releases/2024/notes.txt", "mine");
        Library.Folder.Write("releases/.bibconv/scratch/draft/dump.ttl.gz", "left by a killed run");
        foreach (var night in new[] { 1, 2, 3 })
        {
            Library.Ingest(Night(night));
            Assert.False(File.Exists(Path.Join(_publisher.Publish(job).Path, "dump.ttl.gz")));
        }

        Assert.False(_publisher.Publish(job).IsNew);
        Assert.Equal(["000002", "000003", "2024", "latest"], _publisher.Entries());
        Assert.Equal("000003", new FileInfo(Path.Join(_publisher.Out, "latest")).LinkTarget);
        Assert.Equal(4, _publisher.Publish(job with { Dataset = new("Neuer Titel") }).Release.Number);
        Assert.Equal(5, _publisher.Publish(job with { Dataset = new("Neuer Titel"), Options = new() { To = "turtle" } }).Release.Number);
    }

    [Fact]
    public void Publish_FailsAfterTheFirstDump_NoReleaseAppears()
    {
        Library.Ingest(Night(1));
        _publisher.Publish();
        Library.Ingest("<https://d-nb.info/77> <http://purl.org/dc/elements/1.1/title> \"T\" .\n<https://d-nb.info/77> <https://example.org/1> \"x\" .\n");

        var error = Assert.Throws<ConversionException>(() => _publisher.Publish(_publisher.Job with { Options = new() { To = "rdfxml" } }));

        Assert.Matches("d-nb.info/77.*RDF/XML cannot hold.*no release was made", error.Message);
        Assert.Equal(["000001", "latest"], _publisher.Entries());
        Assert.Equal([Path.Join(_publisher.Out, ".bibconv", "lock")], Directory.GetFileSystemEntries(Path.Join(_publisher.Out, ".bibconv")));
    }

    [Fact]
    public void Publish_PreviousDumpIsDamaged_SaysSoAndGivesNoDelta()
    {
        Library.Ingest(Night(1));
        var dump = Path.Join(_publisher.Publish().Path, Release.Dump);
        File.WriteAllBytes(dump, File.ReadAllBytes(dump)[..500]);

        var release = _publisher.Publish();

        Assert.Equal((2, null), (release.Release.Number, release.Release.Delta));
        Assert.Contains("000001 is damaged", Assert.Single(release.Notes));
    }

    [Fact]
    public void Publish_FolderInUse_IsRefused()
    {
        Library.Ingest(Night(1));
        using var other = new ReleaseFolder(_publisher.Out);

        Assert.Contains("another run", Assert.Throws<ConversionException>(() => _publisher.Publish()).Message);
    }

    [SkippableFact]
    public void Command_RealDeliveries_PassOutsideTools()
    {
        var deliveries = Repository.SharedFiles("data/dnb/deliveries", "B240*");
        Repository.Tool("rapper");
        ProcessResult Publish(string delivery)
        {
            Library.IngestFiles([delivery]);
            return Shell.Bibconv("publish", "--store", Library.Store, "--out", _publisher.Out, "--to", "turtle", "--provenance", "--report", Library.Folder["report.json"]);
        }

        Assert.Equal((0, 0), (Publish(deliveries[0]).Status, Publish(deliveries[1]).Status));
        var check = Shell.Script("""
            set -euo pipefail; export LC_ALL=C
            sha256sum --quiet -c SHA256SUMS; gzip -t *.gz; rapper -q -i turtle -c void.ttl
            zcat dump.nt.gz | sort -cu
            zcat ../000001/dump.nt.gz | comm -23 - <(zcat removed.nt.gz) | sort -m - <(zcat added.nt.gz) | cmp - <(zcat dump.nt.gz)
            cmp <(zcat dump.nt.gz | rapper -q -i ntriples - x: | sort) <(zcat dump.ttl.gz | rapper -q -i turtle - x: | sort)
            zcat dump.nt.gz | wc -l
            """, Path.Join(_publisher.Out, "latest"));

        Assert.Equal((0, ""), (check.Status, check.Error));
        Assert.Equal($"{JsonNode.Parse(File.ReadAllText(Library.Folder["report.json"]))["publish"]["triples"]}\n", check.Output);
    }

    [Theory]
    [InlineData("--to marcxml", "--to: a release is RDF")]
    [InlineData("--license CC0", "--license: 'CC0' is no absolute IRI")]
    [InlineData("--keep 0", "--keep: '0' is no whole number from 1")]
    [InlineData("--reload", "--reload goes with --endpoint")]
    public void Command_BadOption_IsRefusedBeforeAnythingIsWritten(string options, string message)
    {
        var result = Shell.Bibconv(["publish", "--store", Library.Store, "--out", _publisher.Out, .. options.Split(' ')]);

        Assert.Equal((2, false), (result.Status, Directory.Exists(_publisher.Out)));
        Assert.Contains(message, result.Error);
    }

    private static Publication AssertDeltaApplies(Publication previous, Publication next)
    {
        var (old, removed, added) = (Lines(previous), Lines(next, Release.Removed), Lines(next, Release.Added));
        Assert.Equal(Lines(next).Except(old), added);
        Assert.Equal(old.Except(Lines(next)), removed);
        Assert.True(added.Length > 0 && removed.Length > 0);
        Assert.Equal(Lines(next), old.Except(removed).Concat(added).Order(StringComparer.Ordinal));
        return next;
    }
}
