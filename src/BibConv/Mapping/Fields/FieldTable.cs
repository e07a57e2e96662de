using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Mapping.Fields;

/// <summary>A crosswalk table for field records, compiled into dispatch by tag for reading and by element for writing.</summary>
internal sealed class FieldTable
{
    private readonly Dictionary<int, TagRules> _byTag = [];
    private readonly Lazy<ByElement<FieldShape>> _shapes;

    private FieldTable(MappingSet mappings, string name, FieldDialect dialect)
    {
        Rules = [.. MappingRow.Load(mappings, name).SelectMany(row => FieldRule.Parse(row, dialect, mappings))];
        foreach (var group in Rules.Where(rule => rule.Row.Reads).GroupBy(rule => (int)rule.Tag.Packed))
            _byTag[group.Key] = new TagRules([.. group]);
        _shapes = new(() => new ByElement<FieldShape>(FieldShape.Compile(Rules, ModelSchema.Of(mappings)), shape => shape.Head.Target.Element));
        Positions = [.. Rules.Where(rule => rule.Row.Writes && rule.Locator.Kind == LocatorKind.Position)];
    }

    public List<FieldRule> Rules { get; }

    /// <summary>The rows that write character positions.</summary>
    public FieldRule[] Positions { get; }

    public static FieldTable Of(MappingSet mappings, string name, FieldDialect dialect) => mappings.Compiled(set => new FieldTable(set, name, dialect), name);

    public TagRules? For(Tag tag) => _byTag.TryGetValue((int)tag.Packed, out var rules) ? rules : null;

    /// <summary>The fields that an element can become, the most specific first.</summary>
    public FieldShape[] ShapesOf(Element element) => _shapes.Value[element];

    /// <summary>The reading rows of one tag, in table order.</summary>
    internal sealed class TagRules
    {
        private readonly FieldRule[]?[] _byCode = new FieldRule[]?[128];
        private readonly FieldRule[] _anyCode;

        public TagRules(FieldRule[] rules)
        {
            Heads = Array.FindAll(rules, rule => rule.Locator.Kind == LocatorKind.Field && rule.Row.Ignored is null);
            Fixed = Array.FindAll(rules, rule => rule.Locator.Kind is not (LocatorKind.Field or LocatorKind.Subfield) && rule.Row.Ignored is null);
            _anyCode = Array.FindAll(rules, IsForAnyCode);
            foreach (var named in rules.Where(rule => rule.Locator.Kind == LocatorKind.Subfield))
                _byCode[named.Locator.Code] ??= Array.FindAll(rules, rule => IsForAnyCode(rule) || rule.Locator == named.Locator);
        }

        /// <summary>The rows for the field as a whole.</summary>
        public FieldRule[] Heads { get; }

        /// <summary>The rows for indicators, occurrences and positions.</summary>
        public FieldRule[] Fixed { get; }

        public FieldRule[] For(byte code) => _byCode[code & 0x7F] ?? _anyCode;

        private static bool IsForAnyCode(FieldRule rule) =>
            rule.Locator.Kind == LocatorKind.Field ? rule.Row.Ignored is not null : rule.Locator is { Kind: LocatorKind.Subfield, Code: Locator.AnyCode };
    }
}
