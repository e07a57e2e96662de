namespace BibConv.Mapping;

/// <summary>One row of a table, with the place to name when it is wrong.</summary>
internal sealed class TableRow(TableFile file, int number, IReadOnlyDictionary<string, int> columns, string[] cells)
{
    public TableFile File => file;

    public int Number => number;

    /// <summary>The trimmed cell; empty if the row or the table lacks the column.</summary>
    public string this[string column] => columns.TryGetValue(column, out var at) && at < cells.Length ? cells[at].Trim() : "";

    /// <summary>A cell that lists words, separated by blanks.</summary>
    public string[] Words(string column) => this[column].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public string Required(string column) => this[column] is { Length: > 0 } cell ? cell : throw Error($"the column '{column}' is empty");

    public ConversionException Error(string cause) => new($"{file.Path}, row {number}: {cause}");
}

/// <summary>
/// A CSV file, read as spreadsheets save it: any common encoding, commas, semicolons or tabs, empty rows, a title above
/// the header, headers in any case and order. A row that starts with <c>#</c> is a comment.
/// </summary>
/// <param name="Name">The name within the mappings folder, with forward slashes.</param>
/// <param name="Path">The name to show to the user.</param>
/// <param name="IsUsers">False for a built-in table.</param>
/// <param name="Load">Reads the bytes.</param>
internal sealed record TableFile(string Name, string Path, bool IsUsers, Func<byte[]> Load)
{
    private static readonly string[] Delimiters = [",", ";", "\t", "|"];

    public List<TableRow> Read(IReadOnlyList<string> required)
    {
        var text = Charsets.DecodeFile(Load());
        foreach (var delimiter in Delimiters)
        {
            if (Read(text, delimiter, required) is { } rows)
                return rows;
        }

        throw new ConversionException($"{Path}: no header row with the columns {string.Join(", ", required)}");
    }

    private List<TableRow>? Read(string text, string delimiter, IReadOnlyList<string> required)
    {
        Dictionary<string, int>? columns = null;
        var width = 0;
        var rows = new List<TableRow>();
        foreach (var (number, cells, hasOpenQuote) in IsUsers ? CsvRows.OfAny(text, delimiter) : CsvRows.OfBuiltIn(text))
        {
            if (Array.TrueForAll(cells, string.IsNullOrWhiteSpace) || cells[0].StartsWith('#'))
                continue;
            if (columns is null)
            {
                (columns, width) = (AsHeader(cells, required), cells.Length);
                continue;
            }

            var row = new TableRow(this, number, columns, cells);
            if (hasOpenQuote)
                throw row.Error("a quotation mark is opened and never closed");
            if (cells.Length > width && cells.Skip(width).Any(cell => !string.IsNullOrWhiteSpace(cell)))
                throw row.Error($"the row has more cells than the header; put a cell that contains '{delimiter}' in quotation marks");
            rows.Add(row);
        }

        return columns is null ? null : rows;
    }

    private static Dictionary<string, int>? AsHeader(string[] cells, IReadOnlyList<string> required)
    {
        var columns = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        for (var i = 0; i < cells.Length; i++)
            columns.TryAdd(cells[i].Trim().Trim('"'), i);
        return required.All(columns.ContainsKey) ? columns : null;
    }
}
