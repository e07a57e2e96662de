namespace BibConv.Mapping;

/// <summary>
/// A list in <c>codes/</c> that pairs a format's <c>code</c> with the model's <c>value</c>. Where one stands in several
/// rows, the first row wins. <c>#</c> stands for a blank.
/// </summary>
internal sealed class CodeList
{
    private readonly Dictionary<Text, Text> _values = [], _codes = [];

    private CodeList(IEnumerable<TableRow> rows)
    {
        foreach (var row in rows)
        {
            var (code, value) = (Text.From(row.Required("code") is "#" ? " " : row["code"]), Text.From(row.Required("value")));
            _values.TryAdd(code, value);
            _codes.TryAdd(value, code);
        }
    }

    public static CodeList? Find(MappingSet mappings, string name) => All(mappings).GetValueOrDefault(name);

    public static CodeList Named(MappingSet mappings, string name) =>
        Find(mappings, name) ?? throw new ConversionException($"the tables in codes/ lack the list '{name}'");

    /// <summary>Empty if the list lacks the code.</summary>
    public Text ValueOf(Text code) => _values.GetValueOrDefault(code);

    /// <summary>Empty if the list lacks the value.</summary>
    public Text CodeOf(Text value) => _codes.GetValueOrDefault(value);

    public ValueCodec AsCodec() => new((code, _) => ValueOf(code), (value, _) => CodeOf(value));

    private static Dictionary<string, CodeList> All(MappingSet mappings) => mappings.Compiled(set =>
        set.Rows("codes", "list", "code", "value").GroupBy(row => row.Required("list"), StringComparer.OrdinalIgnoreCase)
            .ToDictionary(list => list.Key, list => new CodeList(list), StringComparer.OrdinalIgnoreCase));
}
