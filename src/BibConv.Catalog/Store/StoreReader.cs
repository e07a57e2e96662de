using System.IO.Hashing;
using BibConv.Pipeline;

namespace BibConv.Catalog.Store;

/// <summary>
/// Reads a store, also while a run writes to it; each query sees whole deliveries only. For one thread at a time, and cheap
/// enough to open for a request.
/// </summary>
internal class StoreReader : IDisposable
{
    private const string SelectRecord =
        "SELECT catalogue, id, version, deleted, datestamp, digest, run, reading, oai_identifier, oai_datestamp, size, content FROM record";

    private readonly Dictionary<long, Reading> _readings = [];

    protected StoreReader(Database database) => Database = database;

    public string Name => Database.Name;

    /// <summary>The last run that has ended. Changes since this run are all that a reader of the present state can have missed.</summary>
    public long LastEndedRun => Database.Number("SELECT max(id) FROM run WHERE outcome <> 'running'");

    public long LastRun => Database.Number("SELECT max(id) FROM run");

    protected Database Database { get; }

    /// <summary>Opens an existing store. One of an earlier format is upgraded first, which takes the right to write.</summary>
    public static StoreReader Open(string path)
    {
        if (!File.Exists(path))
            throw new StoreException($"{path}: no such store; 'bibconv ingest' and 'bibconv run' create one");
        var database = new Database(path, canWrite: false);
        try
        {
            var version = Schema.Current.VersionOf(database);
            if (version == 0)
                throw new StoreException($"{path}: the file is empty; 'bibconv ingest' and 'bibconv run' make it a store");
            if (version < Schema.Current.Version)
                StoreWriter.Open(path).Dispose();
            return new StoreReader(database);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>From now on, all queries see the present state, whatever a run commits.</summary>
    public void Freeze() => Database.Script("BEGIN; SELECT 1 FROM run LIMIT 1");

    /// <summary>The record or its tombstone; null if the store never had it.</summary>
    public StoredRecord? Find(RecordKey key) => Database.First(SelectRecord + " WHERE catalogue = ? AND id = ?", ReadRecord, key.Catalogue, key.Id);

    /// <summary>The living records, by catalogue and id.</summary>
    public IEnumerable<StoredRecord> Current() => Database.All(SelectRecord + " INDEXED BY record_by_id WHERE NOT deleted ORDER BY catalogue, id", ReadRecord);

    /// <summary>The records and tombstones that later runs wrote, by catalogue and id. Only their keys are sorted, not their contents.</summary>
    public IEnumerable<StoredRecord> ChangesSince(long run) => Database
        .All("SELECT key FROM record INDEXED BY record_by_run WHERE run > ? ORDER BY catalogue, id", row => row.Number(0), run)
        .Select(key => Database.First(SelectRecord + " WHERE key = ?", ReadRecord, key)!);

    public bool HasChangesSince(long run) => Database.Number("SELECT EXISTS (SELECT 1 FROM record WHERE run > ?)", run) != 0;

    /// <summary>The living parts of a set, series or host, by the sort form of their numbering.</summary>
    public IEnumerable<RecordKey> PartsOf(RecordKey whole) => Database.All(
        "SELECT r.catalogue, r.id FROM link l JOIN record r ON r.key = l.part WHERE l.catalogue = ? AND l.id = ? ORDER BY l.sort_key, r.catalogue, r.id",
        row => new RecordKey(row.Text(0), row.Text(1)), whole.Catalogue, whole.Id);

    /// <summary>Every whole that parts link to and that is absent or deleted. The store may be written to in between.</summary>
    public IEnumerable<MissingParent> MissingParents()
    {
        const string Sql = """
            SELECT m.catalogue, m.id, p.catalogue, p.id, p.oai_identifier, m.deleted, u.tried, u.cause
            FROM (SELECT w.*, r.deleted
                  FROM (SELECT catalogue, id, max(part) AS part FROM link WHERE (catalogue, id) > (?, ?) GROUP BY catalogue, id) w
                  LEFT JOIN record r USING (catalogue, id) WHERE r.deleted IS NOT 0 ORDER BY w.catalogue, w.id LIMIT 10000) m
            JOIN record p ON p.key = m.part
            LEFT JOIN unresolved u ON u.catalogue = m.catalogue AND u.id = m.id
            ORDER BY m.catalogue, m.id
            """;
        for (var after = new RecordKey("", ""); Database.All(Sql, ReadMissing, after.Catalogue, after.Id).ToList() is [_, ..] page; after = page[^1].Key)
        {
            foreach (var missing in page)
                yield return missing;
        }
    }

    /// <summary>The last runs, the newest first.</summary>
    public List<RunRow> Runs(int count) => [.. Database.All(
        "SELECT id, command, started, finished, outcome, added, changed, deleted, unchanged, rejected, skipped, message FROM run ORDER BY id DESC LIMIT ?",
        row => new RunRow(row.Number(0), row.Text(1), row.Text(2), row.TextOrNull(3), row.Text(4),
            new Tally(row.Number(5), row.Number(6), row.Number(7), row.Number(8), row.Number(9), row.Number(10)), row.TextOrNull(11)),
        count)];

    public (long Records, long Tombstones, long Deliveries) Totals() => Database.First(
        "SELECT (SELECT count(*) FROM record), (SELECT count(*) FROM record WHERE deleted), (SELECT count(*) FROM delivery)",
        row => (row.Number(0) - row.Number(1), row.Number(1), row.Number(2)));

    /// <summary>The run that applied the delivery with this checksum, if any did.</summary>
    public long? RunOfDelivery(string sha256) => Database.First<long?>("SELECT run FROM delivery WHERE sha256 = ?", row => row.Number(0), sha256);

    public string? Bookmark(string kind, string name) => Database.First("SELECT value FROM bookmark WHERE kind = ? AND name = ?", row => row.Text(0), kind, name);

    public virtual void Dispose() => Database.Dispose();

    private static MissingParent ReadMissing(Row row) => new(new(row.Text(0), row.Text(1)), new(row.Text(2), row.Text(3)), row.TextOrNull(4))
    {
        IsDeleted = row.Flag(5),
        Tried = RecordVersion.Parse(row.TextOrNull(6)),
        Cause = row.TextOrNull(7),
    };

    private StoredRecord ReadRecord(Row row)
    {
        var key = new RecordKey(row.Text(0), row.Text(1));
        var version = new RecordVersion(row.Text(2), row.Flag(3), row.Text(4), row.Number(10), row.Number(5));
        var envelope = row.TextOrNull(8) is { } identifier ? new Envelope(identifier, row.Text(9), version.IsDeleted) : null;
        return Packing.Unpack(row.Bytes(11), version.Size) is { } raw && (long)XxHash3.HashToUInt64(raw) == version.Digest
            ? new StoredRecord(key, version, row.Number(6), ReadingOf(row.Number(7)), envelope, raw)
            : throw new StoreException($"{Name}: the store is damaged: record {key} does not match its checksum");
    }

    private Reading ReadingOf(long id) => _readings.TryGetValue(id, out var known) ? known : _readings[id] = Database.First(
        "SELECT format, dialect, detected_dialect, encoding, declared_encoding, transcoded, isil, base_iri FROM reading WHERE id = ?",
        row => new Reading(row.Text(0), row.TextOrNull(1), row.TextOrNull(2), row.TextOrNull(3), row.TextOrNull(4), row.Flag(5), row.TextOrNull(6), row.TextOrNull(7)), id)!;
}
