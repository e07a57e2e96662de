using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Mapping.Fields;

/// <summary>A crosswalk table for field records, compiled into dispatch by tag for reading and by element for writing.</summary>
internal sealed class FieldTable
{
    private readonly NumberMap<List<FieldRule>> _reading;
    private readonly Lazy<Sieve<FieldShape>> _shapes;

    private FieldTable(MappingSet mappings, string[] names, FieldDialect dialect)
    {
        Rules = [.. names.SelectMany(name => MappingRow.Load(mappings, name)).SelectMany(row => FieldRule.Parse(row, dialect, mappings))];
        _reading = FieldRule.ByTag(Rules.Where(rule => rule.Row.Reads));
        _shapes = new(() => new Sieve<FieldShape>(FieldShape.Compile(Rules, ModelSchema.Of(mappings)), shape => shape.Head.Target.Whole));
        Positions = [.. Rules.Where(rule => rule.Row.Writes && rule.Locator.Kind == LocatorKind.Position)];
    }

    public List<FieldRule> Rules { get; }

    /// <summary>The rows that write character positions.</summary>
    public FieldRule[] Positions { get; }

    public static FieldTable Of(MappingSet mappings, string name, FieldDialect dialect) => Of(mappings, [name], dialect);

    /// <summary>Several tables as one; the rows of the first win.</summary>
    public static FieldTable Of(MappingSet mappings, string[] names, FieldDialect dialect) => mappings.Compiled(set => new FieldTable(set, names, dialect), names[0]);

    /// <summary>The rows that read a tag; null if there are none.</summary>
    public List<FieldRule>? For(Tag tag) => _reading[tag.Packed];

    /// <summary>The fields that a statement may become, the most specific first.</summary>
    public Sieve<FieldShape>.Candidates ShapesFor(Statement statement) => _shapes.Value.For(statement);
}
