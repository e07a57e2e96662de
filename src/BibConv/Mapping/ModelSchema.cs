using BibConv.Model;

namespace BibConv.Mapping;

/// <summary>The elements and parts that <c>model.csv</c> declares.</summary>
internal sealed class ModelSchema
{
    private readonly Dictionary<Element, Declaration> _elements = [];

    private ModelSchema(MappingSet mappings)
    {
        var rows = mappings.Rows("model", "element", "part");
        foreach (var row in rows.Where(row => row["part"].Length == 0))
            _elements.TryAdd(Element.Named(row.Required("element")), new Declaration(Flag(row, "once"), row["description"]));

        foreach (var row in rows.Where(row => row["part"].Length > 0))
        {
            var (part, isOrdered) = (Part.Named(row["part"]), Flag(row, "ordered"));
            foreach (var element in row["element"] == "*" ? [.. _elements.Keys] : row.Words("element").Select(name => ElementNamed(name, row)))
                _elements[element].Parts.TryAdd(part, isOrdered);
        }
    }

    public IEnumerable<Element> Elements => _elements.Keys;

    public static ModelSchema Of(MappingSet mappings) => mappings.Compiled(set => new ModelSchema(set));

    /// <summary>True if a record has one statement of the element, which many source fields add to.</summary>
    public bool IsOnce(Element element) => _elements[element].IsOnce;

    /// <summary>True if the part's place among the other ordered parts has a meaning, as in a heading.</summary>
    public bool IsOrdered(Element element, Part part) => _elements[element].Parts[part];

    public string DescriptionOf(Element element) => _elements[element].Description;

    public IEnumerable<Part> PartsOf(Element element) => _elements[element].Parts.Keys;

    public Element ElementNamed(string name, TableRow row) =>
        Element.Named(name) is var element && _elements.ContainsKey(element) ? element
        : Elements.FirstOrDefault(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw row.Error($"model.csv declares no element '{name}'");

    public Part PartNamed(Element element, string name, TableRow row) =>
        Part.Named(name) is var part && _elements[element].Parts.ContainsKey(part) ? part
        : PartsOf(element).FirstOrDefault(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw row.Error($"the element '{element}' has no part '{name}'; it has {string.Join(", ", PartsOf(element))}");

    private static bool Flag(TableRow row, string flag) =>
        row["flag"].Length > 0 && (row["flag"].Equals(flag, StringComparison.OrdinalIgnoreCase) ? true : throw row.Error($"the flag here is '{flag}' or empty"));

    private sealed record Declaration(bool IsOnce, string Description)
    {
        public Dictionary<Part, bool> Parts { get; } = [];
    }
}
