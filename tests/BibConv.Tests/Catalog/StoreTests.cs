using BibConv.Catalog.Store;

namespace BibConv.Tests.Catalog;

public sealed class StoreTests : IDisposable
{
    private readonly Library _library = new();

    public void Dispose() => _library.Dispose();

    [Fact]
    public void Open_StoreOfVersion1_IsReadAndWritten()
    {
        CreateVersion1();

        Assert.Equal(["9100000010", "9100000029", "9100000045", "9100000053", "9100000070", "9100000088"], _library.Ids());
        Assert.Matches("(?s)Łódź.*Aus RDF.*Aus Dublin Core", _library.Export("ntriples"));
        Assert.Equal(["9100000037", "9100000061"], Library.IdsIn(_library.Export(since: 0)).Except(_library.Ids()));
        // Checksums, versions and digests must still be derived as they were: what the store has is no news.
        Assert.All(_library.IngestFiles([Repository.Fixture("job/deliveries")]).Deliveries, delivery => Assert.Equal("known", delivery.Outcome));
        var again = _library.Ingest([.. Directory.GetFiles(Repository.Fixture("job/deliveries")).Select(file => File.ReadAllText(file) + "\n")]);
        Assert.Equal((new Tally(Unchanged: 6), 0), (again.Run.Tally, again.Intake.Warnings));
        var job = _library.WriteJob(new { type = "oai", url = "http://127.0.0.1:8480/oai", set = "dnb:reiheA" });
        Assert.Contains("changes from 2024-02-01T03:00:00Z", Shell.Bibconv("run", "--dry-run", job).Output);
    }

    [Fact]
    public void Upgrade_StoreOfVersion1_EqualsANewStore()
    {
        static string[] TablesOf(string path)
        {
            using var database = new Database(path, canWrite: false);
            return [.. database.All("SELECT sql FROM sqlite_schema ORDER BY name", row => row.Text(0))];
        }

        CreateVersion1();
        StoreWriter.Open(_library.Store).Dispose();
        StoreWriter.Open(_library.Folder["new.db"]).Dispose();

        Assert.Equal(TablesOf(_library.Folder["new.db"]), TablesOf(_library.Store));
    }

    [Fact]
    public void Upgrade_FurtherMigration_IsAppliedWhollyOrNotAtAll()
    {
        CreateVersion1();
        using var database = new Database(_library.Store, canWrite: true);
        var next = new Schema([.. Schema.Current.Migrations, "ALTER TABLE record ADD note TEXT"]);

        Assert.Throws<StoreException>(() => new Schema([.. next.Migrations, "no SQL"]).Upgrade(database));
        Assert.Equal(1, next.VersionOf(database));
        next.Upgrade(database);

        Assert.Equal(8, database.Number("SELECT count(*) FROM record WHERE note IS NULL"));
        Assert.Contains("update bibconv", Assert.Throws<StoreException>(() => _library.Ids()).Message);
        Assert.Contains("update bibconv", Assert.Throws<StoreException>(() => _library.Ingest("")).Message);
    }

    [Theory]
    [InlineData(true, "another program")]
    [InlineData(false, "no bibconv store")]
    public void Open_SomeOtherFile_IsRefusedAndUntouched(bool isDatabase, string words)
    {
        if (isDatabase)
        {
            using var other = new Database(_library.Store, canWrite: true);
            other.Script("CREATE TABLE loans (id)");
        }
        else
        {
            File.WriteAllText(_library.Store, Title.Collection(new Title("1")));
        }

        var before = File.ReadAllBytes(_library.Store);

        Assert.Contains(words, Assert.Throws<StoreException>(() => _library.Ingest("")).Message);
        Assert.Equal(before, File.ReadAllBytes(_library.Store));
    }

    [Fact]
    public void Open_WhileARunWrites_ReadersSeeTheLastCommitAndWritersAreRefused()
    {
        _library.Ingest(Title.Collection(new Title("1")));
        using var writer = StoreWriter.Open(_library.Store);

        writer.Transaction(() =>
        {
            writer.Records(2, false).Put(new Arrival(new("DE-101", "1"), new("2030", true, "", 0, 0), writer.Current().Single().Reading, null, []), default, out _);
            Assert.Equal(["1"], _library.Ids());
            var second = Shell.Bibconv("ingest", "--store", _library.Store, Repository.Fixture("delivery.xml"));
            Assert.Equal((2, $"bibconv: {_library.Store}: another run is writing to this store; try again when it has ended\n"), (second.Status, second.Error));
            return true;
        });

        Assert.Empty(_library.Ids());
    }

    [Fact]
    public void PartsOf_FollowsChangesAndDeletions()
    {
        _library.Ingest(Title.Collection(
            new("1") { Parent = "9", SortKey = "13" }, new("2") { Parent = "9", SortKey = "12", IsIndependent = true }, new("3") { Parent = "9" }, new("4") { Parent = "9" }));
        _library.Ingest(Title.Collection(new("3") { Parent = "8", Changed = "20240201000000.0" }, new("4") { Parent = "9", Status = 'd' }, new("8")));
        using var store = StoreReader.Open(_library.Store);

        Assert.Equal(["2", "1"], store.PartsOf(new("DE-101", "9")).Select(part => part.Id));
        Assert.Equal(["9"], store.MissingParents().Select(parent => parent.Key.Id));
        Assert.True(store.Find(new("DE-101", "4"))!.IsDeleted);
        Assert.Null(store.Find(new("DE-627", "1")));
    }

    [Fact]
    public void Export_DamagedRecord_IsNamed()
    {
        _library.Ingest(Title.Collection(new Title("1")));
        using (var database = new Database(_library.Store, canWrite: true))
            database.Script("UPDATE record SET content = zeroblob(size)");

        Assert.Contains("(DE-101)1 does not match", Assert.Throws<StoreException>(() => _library.Export()).Message);
    }

    /// <summary>The script is a dump of a store that the first release made. It must never be edited.</summary>
    private void CreateVersion1()
    {
        using var database = new Database(_library.Store, canWrite: true);
        database.Script(File.ReadAllText(Path.Join(Repository.Root, "tests/BibConv.Tests/Catalog/store-version-1.sql")));
    }
}
