using System.IO.Compression;
using System.Text;
using BibConv.Catalog.Store;

namespace BibConv.Tests.Catalog;

public sealed class IngestTests : IDisposable
{
    private readonly Library _library = new();

    public void Dispose() => _library.Dispose();

    [Fact]
    public void Ingest_AnyOrderOrTwice_ExportsTheSameBytes()
    {
        string[] deliveries =
        [
            Title.Collection(new("1", "alt"), new("2"), new("3"), new("4", "so"), new("1", "fremd") { Catalogue = "DE-627" }),
            Title.Collection(new("1", "neu") { Changed = "20240111000000.0" }, new("2") { Status = 'd' }, new("4", "oder so")),
            Title.Response(new Title("3") { HasDeletedHeader = true, HasMetadata = false, Datestamp = new(2024, 1, 12) }.Harvested(), new Title("5").Harvested()),
        ];
        int[][] orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0], [0, 1, 2, 1, 0]];

        var exports = orders.Select(order =>
        {
            using var library = new Library();
            // The line ends give a repeated delivery another checksum, so that its records really come again.
            foreach (var (i, delivery) in order.Index())
                Assert.Equal(0, library.Ingest(deliveries[delivery] + new string('\n', i)).ExitStatus);
            return (State: library.Export(), WithTombstones: library.Export(since: 0));
        }).Distinct().ToList();

        var (state, all) = Assert.Single(exports);
        Assert.Equal(["1", "4", "5", "1"], Library.IdsIn(state));
        Assert.Equal(["1", "2", "3", "4", "5", "1"], Library.IdsIn(all));
        Assert.Contains("$a neu", state);
    }

    [SkippableFact]
    public void Ingest_RealDeliveriesForwardAndBackward_ExportsEachIdOnceAsConvertWould()
    {
        var files = Repository.SharedFiles("data/dnb/deliveries");
        using var backward = new Library();
        _library.IngestFiles(files);
        backward.IngestFiles([.. Enumerable.Reverse(files), .. files]);

        var export = _library.Export();
        var converted = Conversion.Of(Deliveries.Bytes, "marc-line").Text;
        Assert.Equal(export, backward.Export());
        Assert.Equal(Library.IdsIn(converted).Distinct().Order(StringComparer.Ordinal), Library.IdsIn(export));
        Assert.Subset(converted.Split("\n\n").ToHashSet(), export.Split("\n\n").ToHashSet());
    }

    [Fact]
    public void Ingest_SameContentUnderAnotherName_IsKnown()
    {
        var report = _library.Ingest(Title.Collection(new Title("1")), Title.Collection(new Title("1")));

        Assert.Equal(["applied", "known"], report.Deliveries.Select(delivery => delivery.Outcome));
        Assert.Equal(new Tally(Added: 1), report.Run.Tally);
    }

    [Theory]
    [InlineData("20240710120000.0", "2024-07-10T10:30:00", 0)]
    [InlineData("20240710120000.0", "2024-07-10T09:30:00", 1)]
    [InlineData("20240110120000.0", "2024-01-10T11:30:00", 0)]
    [InlineData("20240110120000.0", "2024-01-10T10:30:00", 1)]
    public void Ingest_DeletionInUtcBesideChangeInGermanTime_TheLaterWins(string changed, DateTime deleted, int left)
    {
        _library.Ingest(
            Title.Response(new Title("1") { HasDeletedHeader = true, HasMetadata = false, Datestamp = deleted }.Harvested()),
            Title.Collection(new Title("1") { Changed = changed }));

        Assert.Equal(left, _library.Ids().Length);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Ingest_BareDeletionUnderAForeignIdentifier_FindsItsRecord(bool deletionFirst)
    {
        var title = new Title("77") { Catalogue = "DE-14" };
        var record = Title.Response(title.Harvested(stem: "oai:example.org:item-"));
        var deletion = Title.Response((title with { HasDeletedHeader = true, HasMetadata = false, Datestamp = new(2024, 3, 1) }).Harvested(stem: "oai:example.org:item-"));

        _library.Ingest(deletionFirst ? [deletion, record] : [record, deletion]);

        Assert.Empty(_library.Ids());
        Assert.Matches(@"^\d{5}d.*\n001 77\n003 DE-14\n+$", _library.Export(since: 0));
    }

    [Fact]
    public void Ingest_NoTimeTellsWhichIsNewer_Warns()
    {
        var report = _library.Ingest(
            Title.Collection(new("1", "eins") { Changed = null }, new("2") { Changed = null, Status = 'd' }),
            Title.Collection(new("1", "zwei") { Changed = null }, new("2")));

        Assert.Equal([("unclear-version", "2"), ("unclear-version", "1")], report.Intake.Problems.Select(problem => (problem.Code, problem.Id)));
        Assert.Equal(["1"], _library.Ids());
    }

    [Theory]
    [InlineData("marcxml", false)]
    [InlineData("marc", false)]
    [InlineData("marc", true)]
    [InlineData("turtle", false)]
    [InlineData("rdfxml", false)]
    public void Ingest_CutOffDelivery_IsNotAppliedUntilItIsWhole(string format, bool isPacked)
    {
        var whole = Conversion.Of(Title.Collection(new("1"), new("2"), new("3")), format).Bytes;
        whole = isPacked ? Gzip(whole) : whole;
        string[] file = [_library.Folder.Write("delivery", whole[..^5])];

        var reports = new[] { _library.IngestFiles(file), _library.IngestFiles(file) };

        Assert.All(reports, report => Assert.Equal((1, "incomplete-delivery"), (report.ExitStatus, Library.Codes(report.Intake)[^1])));
        Assert.Empty(_library.Ids());
        _library.Folder.Write("delivery", whole);
        Assert.Equal(new Tally(Added: 3), _library.IngestFiles(file).Run.Tally);
    }

    [Fact]
    public void Ingest_CutThatCannotBeSeen_IsHealedByTheWholeDelivery()
    {
        var whole = Conversion.Of(Title.Collection(new Title("1", "Ein recht langer Titel")), "marc-line").Text;

        _library.Ingest([.. Enumerable.Range(3, 15).Select(cut => whole[..^cut]), whole]);

        Assert.Equal(whole, _library.Export());
    }

    [Fact]
    public void Export_SameBlankNodeLabelInTwoDeliveries_StaysTwoNodes()
    {
        static string Triples(int id) => $"""
            <https://d-nb.info/{id}> <http://purl.org/dc/elements/1.1/title> "Titel" .
            <https://d-nb.info/{id}> <http://purl.org/dc/terms/creator> _:genid1 .
            _:genid1 <https://d-nb.info/standards/elementset/gnd#preferredName> "Name {id}" .

            """;

        _library.Ingest(Triples(1), Triples(2));

        Assert.Equal(2, _library.Export("ntriples").Split(' ', '\n').Where(term => term.StartsWith("_:", StringComparison.Ordinal)).Distinct().Count());
    }

    [Fact]
    public void Ingest_Force_AppliesWhatACutOffDeliveryHas()
    {
        var report = _library.IngestFiles([_library.Folder.Write("delivery", Title.Collection(new("1"), new("2"))[..^60])], force: true);

        Assert.Equal((1, new Tally(Added: 1, Rejected: 1)), (report.ExitStatus, report.Run.Tally));
    }

    [Fact]
    public void Ingest_BrokenAndAuthorityRecords_AreCountedAndTheRestIsStored()
    {
        var file = _library.Folder.Write("delivery", Title.Collection(new("1"), new("2", "<kaputt"), new("3") { Type = 'z' }, new("1") { Type = 'x' }));

        var report = _library.IngestFiles([file], new() { Rejects = _library.Folder["rejects.xml"] });

        Assert.Equal((1, new Tally(Added: 1, Rejected: 1, Skipped: 2)), (report.ExitStatus, report.Run.Tally));
        Assert.Equal((file, 2L, "2"), report.Intake.Problems.Select(problem => (problem.File, problem.Record!.Value, problem.Id)).Single());
        Assert.Contains("<kaputt", File.ReadAllText(_library.Folder["rejects.xml"]));
    }

    [Fact]
    public void Ingest_NoRecordsAtAll_FailsEachTime()
    {
        Assert.All([_library.Ingest("<html>Wartung</html>"), _library.Ingest("<html>Wartung</html>")], report =>
            Assert.Equal((2, "unreadable"), (report.ExitStatus, report.Deliveries.Single().Outcome)));
    }

    [Fact]
    public void Export_RecordsOfManyEncodings_ReadsEachAsItsIngestDid()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string[] File(string name, string text, string encoding) => [_library.Folder.Write(name, Encoding.GetEncoding(encoding).GetBytes(text))];
        _library.IngestFiles(File("a", "<?xml version=\"1.0\" encoding=\"iso-8859-2\"?>" + Title.Collection(new Title("1", "Łódź")), "iso-8859-2"));
        _library.IngestFiles(File("b", "\uFEFF" + Title.Collection(new Title("2", "Ærø" + new string('x', 5000))), "utf-16"));
        var cyrillic = File("c", "00000nam a2200000 c 4500\n001 3\n245 00 $a Київ\n", "windows-1251");
        _library.IngestFiles(cyrillic, new() { Isil = "DE-101" });
        Assert.DoesNotContain("Київ", _library.Export());

        _library.IngestFiles(cyrillic, new() { Isil = "DE-101", Encoding = "windows-1251" }, force: true);

        Assert.Matches("(?s)Łódź.*Ærøx{5000}.*<https://d-nb.info/3> [^\n]*Київ", _library.Export("ntriples"));
    }

    [Fact]
    public void Export_Since_GivesChangesAndListsDeletions()
    {
        _library.Ingest(Title.Collection(new("1"), new("2"), new("3")));
        _library.Ingest(Title.Collection(new("1"), new("2", "neu") { Changed = "20240201000000.0" }, new("3") { Status = 'd' }, new("4'); DROP TABLE record; --")));
        var job = new ExportJob(new() { To = "ntriples" }) { Output = _library.Folder["out"], Since = 1, Deletions = _library.Folder["gone"] };

        var report = job.Run(_library.Store, default);

        Assert.Equal((2, 1), (report.Records.Written, report.Records.Deleted));
        Assert.Equal("DE-101\t3\n", File.ReadAllText(_library.Folder["gone"]));
        Assert.Equal(["2", "3", "4'); DROP TABLE record; --"], Library.IdsIn(_library.Export(since: 1)));
        Assert.Equal("", _library.Export(since: 2));
        Assert.Contains("no run 3", Assert.Throws<ConversionException>(() => _library.Export(since: 3)).Message);
    }

    [Fact]
    public void Export_AnotherMapping_AppliesToWhatIsStored()
    {
        _library.Ingest(Title.Collection(new Title("1")));
        _library.Folder.Write("tables/iris.csv", "isil,use,profile,iri,note\nDE-101,record,,https://example.org/titel/{id},\n");

        Assert.Contains("<https://example.org/titel/1>", _library.Export("ntriples", options: new() { Mappings = _library.Folder["tables"] }));
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }
}
