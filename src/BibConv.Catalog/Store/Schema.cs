namespace BibConv.Catalog.Store;

/// <summary>The store's format. Script N in <c>Migrations/</c> leads from version N - 1 to N; a new store runs them all.</summary>
internal sealed class Schema(IReadOnlyList<string> migrations)
{
    /// <summary>"bibc", in the file's header.</summary>
    private const int ApplicationId = 0x62696263;

    public static Schema Current { get; } = new([.. BuiltInMigrations()]);

    public IReadOnlyList<string> Migrations => migrations;

    public int Version => migrations.Count;

    /// <summary>The version of the file; 0 if it is still empty. Refuses other databases and stores of later releases.</summary>
    public int VersionOf(Database database)
    {
        var (owner, version, tables) = database.First(
            "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version",
            row => (row.Number(0), (int)row.Number(1), row.Number(2)));
        if (owner != ApplicationId && (owner != 0 || version != 0 || tables > 0))
            throw new StoreException($"{database.Name}: this is a database of another program, not a bibconv store");
        return version <= Version
            ? version
            : throw new StoreException($"{database.Name}: the store has format version {version}, and this bibconv knows only up to {Version}; update bibconv");
    }

    /// <summary>Brings the file to the current version, wholly or not at all. The caller holds the store's lock.</summary>
    public void Upgrade(Database database)
    {
        var version = VersionOf(database);
        // With a write-ahead log, readers see the last commit while a run writes.
        database.Script("PRAGMA page_size = 8192; PRAGMA journal_mode = WAL");
        if (version == Version)
            return;
        database.Transaction(() =>
        {
            foreach (var script in migrations.Skip(version))
                database.Script(script);
            database.Script($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Version}");
            return true;
        });
    }

    private static IEnumerable<string> BuiltInMigrations()
    {
        for (var version = 1; typeof(Schema).Assembly.GetManifestResourceStream($"migration-{version}") is { } script; version++)
        {
            using var reader = new StreamReader(script);
            yield return reader.ReadToEnd();
        }
    }
}
