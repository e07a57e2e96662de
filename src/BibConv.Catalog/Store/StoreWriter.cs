namespace BibConv.Catalog.Store;

/// <summary>The one connection that may change a store. It creates the store on first use.</summary>
internal sealed class StoreWriter : StoreReader
{
    private readonly FileStream _lock;

    private StoreWriter(Database database, FileStream storeLock) : base(database) => _lock = storeLock;

    public static new StoreWriter Open(string path)
    {
        if (path.Length == 0)
            throw new StoreException("--store: the file name is empty");
        var storeLock = StoreLock.Take(path);
        Database? database = null;
        try
        {
            database = new Database(path, canWrite: true);
            Schema.Current.Upgrade(database);
            database.Script("PRAGMA synchronous = FULL; PRAGMA cache_size = -80000; PRAGMA journal_size_limit = 67108864");
            return new StoreWriter(database, storeLock);
        }
        catch
        {
            database?.Dispose();
            storeLock.Dispose();
            throw;
        }
    }

    /// <summary>Keeps what <paramref name="work"/> did if it returns true, and else nothing of it.</summary>
    public bool Transaction(Func<bool> work) => Database.Transaction(work);

    /// <summary>The records, for the length of one transaction.</summary>
    public RecordTable Records(long run, bool rewrites) => new(Database, run) { Rewrites = rewrites };

    public long BeginRun(string command, DateTime now)
    {
        // We hold the lock, so whatever still counts as running was killed.
        Database.Execute("UPDATE run SET outcome = 'interrupted' WHERE outcome = 'running'");
        Database.Execute("INSERT INTO run (command, started, outcome) VALUES (?, ?, 'running')", command, RecordVersion.Spell(now));
        return Database.LastKey;
    }

    public void Count(long run, Tally tally) => Database.Execute(
        "UPDATE run SET added = added + ?, changed = changed + ?, deleted = deleted + ?, unchanged = unchanged + ?, rejected = rejected + ?, skipped = skipped + ? WHERE id = ?",
        tally.Added, tally.Changed, tally.Deleted, tally.Unchanged, tally.Rejected, tally.Skipped, run);

    public void EndRun(RunRow run) =>
        Database.Execute("UPDATE run SET finished = ?, outcome = ?, message = ? WHERE id = ?", run.Finished, run.Outcome, run.Message, run.Id);

    public void AddDelivery(string sha256, string name, long run) =>
        Database.Execute("INSERT OR IGNORE INTO delivery (sha256, name, run) VALUES (?, ?, ?)", sha256, name, run);

    public void SetBookmark(string kind, string name, string value) =>
        Database.Execute("INSERT OR REPLACE INTO bookmark (kind, name, value) VALUES (?, ?, ?)", kind, name, value);

    public void SetUnresolved(RecordKey key, DateTime now, string cause) => Database.Execute(
        "INSERT OR REPLACE INTO unresolved (catalogue, id, tried, cause) VALUES (?, ?, ?, ?)", key.Catalogue, key.Id, RecordVersion.Spell(now), cause);

    public override void Dispose()
    {
        base.Dispose();
        _lock.Dispose();
    }
}
