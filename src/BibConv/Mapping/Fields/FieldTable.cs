using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Mapping.Fields;

/// <summary>A crosswalk table for field records, compiled into dispatch by tag for reading and by element for writing.</summary>
internal sealed class FieldTable
{
    private readonly NumberMap<TagRules> _byTag = new();
    private readonly Lazy<Sieve<FieldShape>> _shapes;

    private FieldTable(MappingSet mappings, string[] names, FieldDialect dialect)
    {
        Rules = [.. names.SelectMany(name => MappingRow.Load(mappings, name)).SelectMany(row => FieldRule.Parse(row, dialect, mappings))];
        foreach (var rules in FieldRule.ByTag(Rules.Where(rule => rule.Row.Reads)).Values)
            _byTag.Add(rules[0].Tag.Packed, new TagRules([.. rules], RecordConditions));
        _shapes = new(() => new Sieve<FieldShape>(FieldShape.Compile(Rules, ModelSchema.Of(mappings)), shape => shape.Head.Target.Whole));
        Positions = [.. Rules.Where(rule => rule.Row.Writes && rule.Locator.Kind == LocatorKind.Position)];
    }

    public List<FieldRule> Rules { get; }

    /// <summary>The reading rows' conditions about other fields than their own, each once.</summary>
    public List<Condition> RecordConditions { get; } = [];

    /// <summary>The rows that write character positions.</summary>
    public FieldRule[] Positions { get; }

    public static FieldTable Of(MappingSet mappings, string name, FieldDialect dialect) => Of(mappings, [name], dialect);

    /// <summary>Several tables as one; the rows of the first win.</summary>
    public static FieldTable Of(MappingSet mappings, string[] names, FieldDialect dialect) => mappings.Compiled(set => new FieldTable(set, names, dialect), names[0]);

    public TagRules? For(Tag tag) => _byTag[tag.Packed];

    /// <summary>The fields that a statement may become, the most specific first.</summary>
    public Sieve<FieldShape>.Candidates ShapesFor(Statement statement) => _shapes.Value.For(statement);
}
