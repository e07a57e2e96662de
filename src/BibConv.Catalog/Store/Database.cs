using System.Text;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace BibConv.Catalog.Store;

/// <summary>
/// A connection to one SQLite file, for one thread at a time. Values are always bound, by position. Statements run below
/// ADO.NET, which can neither bind nor read a record's bytes without copying them.
/// </summary>
internal sealed class Database : IDisposable
{
    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, sqlite3_stmt> _prepared = [];

    public Database(string path, bool canWrite)
    {
        Name = path;
        _connection = new SqliteConnection(new SqliteConnectionStringBuilder
        {
            // A full path is never taken for ":memory:" or a URI.
            DataSource = Path.GetFullPath(path),
            Mode = canWrite ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadOnly,
            Pooling = false,
        }.ToString());
        try
        {
            _connection.Open();
        }
        catch (SqliteException error)
        {
            throw new StoreException($"{path}: the store cannot be opened: {raw.sqlite3_errstr(error.SqliteErrorCode).utf8_to_string()}");
        }

        raw.sqlite3_busy_timeout(Handle, 30_000);
    }

    public string Name { get; }

    public long LastKey => raw.sqlite3_last_insert_rowid(Handle);

    private sqlite3 Handle => _connection.Handle!;

    public void Script(string sql) => Check(raw.sqlite3_exec(Handle, sql));

    public void Execute(string sql, params ReadOnlySpan<object?> values) => First(sql, _ => true, values);

    /// <summary>The first row, or the default if there is none.</summary>
    public T? First<T>(string sql, Func<Row, T> read, params ReadOnlySpan<object?> values)
    {
        if (!_prepared.TryGetValue(sql, out var statement))
            _prepared[sql] = statement = Prepare(sql);
        try
        {
            Bind(statement, values);
            return Step(statement) ? read(new Row(statement)) : default;
        }
        finally
        {
            raw.sqlite3_reset(statement);
        }
    }

    public long Number(string sql, params ReadOnlySpan<object?> values) => First(sql, row => row.Number(0), values);

    public IEnumerable<T> All<T>(string sql, Func<Row, T> read, params object?[] values)
    {
        using var statement = Prepare(sql);
        Bind(statement, values);
        while (Step(statement))
            yield return read(new Row(statement));
    }

    /// <summary>Keeps what <paramref name="work"/> did if it returns true, and else nothing of it.</summary>
    public bool Transaction(Func<bool> work)
    {
        Script("BEGIN IMMEDIATE");
        try
        {
            if (!work())
                return false;
            Script("COMMIT");
            return true;
        }
        finally
        {
            // A full disk ends the transaction by itself.
            if (raw.sqlite3_get_autocommit(Handle) == 0)
                Script("ROLLBACK");
        }
    }

    public void Dispose()
    {
        foreach (var statement in _prepared.Values)
            statement.Dispose();
        _connection.Dispose();
    }

    private sqlite3_stmt Prepare(string sql)
    {
        Check(raw.sqlite3_prepare_v2(Handle, sql, out var statement));
        return statement;
    }

    private void Bind(sqlite3_stmt statement, ReadOnlySpan<object?> values)
    {
        for (var i = 1; i <= values.Length; i++)
        {
            Check(values[i - 1] switch
            {
                null => raw.sqlite3_bind_null(statement, i),
                string text => raw.sqlite3_bind_text(statement, i, text),
                long number => raw.sqlite3_bind_int64(statement, i, number),
                int number => raw.sqlite3_bind_int64(statement, i, number),
                bool flag => raw.sqlite3_bind_int64(statement, i, flag ? 1 : 0),
                Text { IsEmpty: true } => raw.sqlite3_bind_zeroblob(statement, i, 0),
                Text bytes => raw.sqlite3_bind_blob(statement, i, bytes.Span),
                var other => throw new ArgumentException($"{other.GetType().Name} cannot be bound", nameof(values)),
            });
        }
    }

    private bool Step(sqlite3_stmt statement) => Check(raw.sqlite3_step(statement)) == raw.SQLITE_ROW;

    private int Check(int code) => (code & 0xFF) switch
    {
        raw.SQLITE_OK or raw.SQLITE_ROW or raw.SQLITE_DONE => code,
        raw.SQLITE_NOTADB => throw new StoreException($"{Name}: this is no bibconv store"),
        _ => throw new StoreException($"{Name}: the store cannot be used: {raw.sqlite3_errmsg(Handle).utf8_to_string()}"),
    };
}

/// <summary>The current row of a query; valid until the next one is read.</summary>
internal readonly struct Row(sqlite3_stmt statement)
{
    public long Number(int column) => raw.sqlite3_column_int64(statement, column);

    public bool Flag(int column) => Number(column) != 0;

    public ReadOnlySpan<byte> Bytes(int column) => raw.sqlite3_column_blob(statement, column);

    public string Text(int column) => Encoding.UTF8.GetString(Bytes(column));

    public string? TextOrNull(int column) => raw.sqlite3_column_type(statement, column) == raw.SQLITE_NULL ? null : Text(column);
}

/// <summary>The store itself failed. Unlike a failing source or export, that ends a run.</summary>
internal sealed class StoreException(string message) : IOException(message);
