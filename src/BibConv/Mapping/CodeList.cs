namespace BibConv.Mapping;

/// <summary>
/// A list in <c>codes/</c> that pairs a format's <c>code</c> with the model's <c>value</c>. Where one stands in several
/// rows, the first row wins. <c>#</c> stands for a blank.
/// </summary>
internal sealed class CodeList
{
    private readonly List<TableRow> _rows = [];

    private TextMap Values => field ??= Index("code", "value");

    private TextMap Codes => field ??= Index("value", "code");

    public static CodeList? Find(MappingSet mappings, string name) => mappings.CodeLists.GetValueOrDefault(name);

    public static CodeList Named(MappingSet mappings, string name) =>
        Find(mappings, name) ?? throw new ConversionException($"the tables in codes/ lack the list '{name}'");

    /// <summary>Empty if the list lacks the code.</summary>
    public Text ValueOf(Text code) => Values[code];

    /// <summary>Empty if the list lacks the value.</summary>
    public Text CodeOf(Text value) => Codes[value];

    public ValueCodec AsCodec() => new((code, _) => ValueOf(code), (value, _) => CodeOf(value));

    /// <summary>Checks every row. A list is indexed when it is first asked.</summary>
    public static Dictionary<string, CodeList> All(MappingSet mappings)
    {
        var lists = new Dictionary<string, CodeList>(StringComparer.OrdinalIgnoreCase);
        foreach (var row in mappings.Rows("codes", "list", "code", "value"))
        {
            if (!lists.TryGetValue(row.Required("list"), out var list))
                lists[row["list"]] = list = new CodeList();
            row.Required("code");
            row.Required("value");
            list._rows.Add(row);
        }

        return lists;
    }

    private static Text Cell(TableRow row, string column) => Text.Padded(column == "code" && row[column] == "#" ? " " : row[column]);

    private TextMap Index(string from, string to)
    {
        var map = new TextMap();
        foreach (var row in _rows)
            map.TryAdd(Cell(row, from), Cell(row, to));
        return map;
    }
}
