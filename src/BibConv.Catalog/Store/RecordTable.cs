namespace BibConv.Catalog.Store;

/// <summary>Offers records to the store within one transaction, and keeps the newer version of each.</summary>
internal sealed class RecordTable(Database database, long run)
{
    private readonly Dictionary<Reading, long> _readings = [];

    /// <summary>True if a record that is already stored is written again, with its present reading and links.</summary>
    public bool Rewrites { get; init; }

    /// <summary>Applies the record. <paramref name="hasRival"/> tells that the store had other content of the same age and format.</summary>
    public Tally Put(Arrival arrival, Text content, out bool hasRival)
    {
        if (arrival.Alias is { } alias)
            arrival = Resolve(arrival, alias);
        return Write(arrival, content, out hasRival);
    }

    private Tally Write(Arrival arrival, Text content, out bool hasRival)
    {
        var (key, version, reading) = (arrival.Key, arrival.Version, IdOf(arrival.Reading));
        var old = Find(key);
        hasRival = old is not null && old.Reading == reading && version.IsRivalOf(old.Version);
        if (old is not null && !version.IsNewerThan(old.Version) && !(Rewrites && version == old.Version))
            return new Tally(Unchanged: 1);

        if (old is not null)
            database.Execute("DELETE FROM link WHERE part = ?", old.Row);
        database.Execute(
            old is null
                ? "INSERT INTO record (key, catalogue, id, version, deleted, datestamp, digest, run, reading, oai_identifier, oai_datestamp, size, content) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
                : "UPDATE record SET (version, deleted, datestamp, digest, run, reading, oai_identifier, oai_datestamp, size, content) = (?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13) WHERE key = ?1",
            old?.Row, key.Catalogue, key.Id, version.Time, version.IsDeleted, version.Datestamp, version.Digest, run, reading,
            arrival.Envelope?.Identifier, arrival.Envelope?.Datestamp, version.Size, content);
        var row = old?.Row ?? database.LastKey;
        foreach (var (parent, sortKey) in arrival.Parents)
            database.Execute("INSERT OR IGNORE INTO link (catalogue, id, part, sort_key) VALUES (?, ?, ?, ?)", parent.Catalogue, parent.Id, row, sortKey);
        return version.IsDeleted ? new Tally(Deleted: 1) : old is { Version.IsDeleted: false } ? new Tally(Changed: 1) : new Tally(Added: 1);
    }

    /// <summary>Brings a bare deletion together with the record that came under the same OAI identifier, whichever arrives first.</summary>
    private Arrival Resolve(Arrival arrival, string alias)
    {
        var known = database.First<(RecordKey Key, bool IsGuessed)?>(
            "SELECT catalogue, id, guessed FROM alias WHERE oai_identifier = ?", row => (new RecordKey(row.Text(0), row.Text(1)), row.Flag(2)), alias);
        if (arrival.IsBare && known is not null)
            return arrival with { Key = known.Value.Key };

        database.Execute(
            "INSERT OR REPLACE INTO alias (oai_identifier, catalogue, id, guessed) VALUES (?, ?, ?, ?)", alias, arrival.Key.Catalogue, arrival.Key.Id, arrival.IsBare);
        if (known is { IsGuessed: true, Key: var guess } && guess != arrival.Key && Find(guess) is { Version: { IsDeleted: true, Size: 0 } } tombstone)
        {
            database.Execute("DELETE FROM record WHERE key = ?", tombstone.Row);
            var envelope = arrival.Envelope! with { Datestamp = tombstone.OaiDatestamp, IsDeleted = true };
            Write(new Arrival(arrival.Key, tombstone.Version, arrival.Reading, envelope, []), default, out _);
        }

        return arrival;
    }

    private Stored? Find(RecordKey key) => database.First(
        "SELECT key, version, deleted, datestamp, digest, reading, size, oai_datestamp FROM record WHERE catalogue = ? AND id = ?",
        row => new Stored(row.Number(0), new RecordVersion(row.Text(1), row.Flag(2), row.Text(3), row.Number(6), row.Number(4)), row.Number(5), row.Text(7)),
        key.Catalogue, key.Id);

    private long IdOf(Reading reading)
    {
        if (_readings.TryGetValue(reading, out var id))
            return id;
        object?[] values = [reading.Format, reading.Dialect, reading.DetectedDialect, reading.Encoding, reading.DeclaredEncoding, reading.IsTranscoded, reading.Isil, reading.BaseIri];
        id = database.Number("SELECT id FROM reading WHERE (format, dialect, detected_dialect, encoding, declared_encoding, transcoded, isil, base_iri) IS (?, ?, ?, ?, ?, ?, ?, ?)", values);
        if (id == 0)
        {
            database.Execute("INSERT INTO reading (format, dialect, detected_dialect, encoding, declared_encoding, transcoded, isil, base_iri) VALUES (?, ?, ?, ?, ?, ?, ?, ?)", values);
            id = database.LastKey;
        }

        return _readings[reading] = id;
    }

    private sealed record Stored(long Row, RecordVersion Version, long Reading, string OaiDatestamp);
}
