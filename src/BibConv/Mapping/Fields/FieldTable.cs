using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Mapping.Fields;

/// <summary>A crosswalk table for field records, compiled into dispatch by tag for reading and by element for writing.</summary>
internal sealed class FieldTable
{
    private readonly Dictionary<int, TagRules> _byTag = [];
    private readonly Lazy<ByElement<FieldShape>> _shapes;

    private FieldTable(MappingSet mappings, string[] names, FieldDialect dialect)
    {
        Rules = [.. names.SelectMany(name => MappingRow.Load(mappings, name)).SelectMany(row => FieldRule.Parse(row, dialect, mappings))];
        foreach (var group in Rules.Where(rule => rule.Row.Reads).GroupBy(rule => (int)rule.Tag.Packed))
            _byTag[group.Key] = new TagRules([.. group]);
        _shapes = new(() => new ByElement<FieldShape>(FieldShape.Compile(Rules, ModelSchema.Of(mappings)), shape => shape.Head.Target.Element));
        Positions = [.. Rules.Where(rule => rule.Row.Writes && rule.Locator.Kind == LocatorKind.Position)];
    }

    public List<FieldRule> Rules { get; }

    /// <summary>The rows that write character positions.</summary>
    public FieldRule[] Positions { get; }

    public static FieldTable Of(MappingSet mappings, string name, FieldDialect dialect) => Of(mappings, [name], dialect);

    /// <summary>Several tables as one; the rows of the first win.</summary>
    public static FieldTable Of(MappingSet mappings, string[] names, FieldDialect dialect) => mappings.Compiled(set => new FieldTable(set, names, dialect), names[0]);

    public TagRules? For(Tag tag) => _byTag.TryGetValue((int)tag.Packed, out var rules) ? rules : null;

    /// <summary>The fields that an element can become, the most specific first.</summary>
    public FieldShape[] ShapesOf(Element element) => _shapes.Value[element];

    /// <summary>The reading rows of one tag, in table order.</summary>
    internal sealed class TagRules
    {
        private readonly SubfieldStep[]?[] _byCode = new SubfieldStep[]?[128];
        private readonly SubfieldStep[] _anyCode;

        public TagRules(FieldRule[] rules)
        {
            Heads = Array.FindAll(rules, rule => rule.Locator.Kind == LocatorKind.Field && rule.Row.Ignored is null);
            Fixed = Array.FindAll(rules, rule => rule.Locator.Kind is not (LocatorKind.Field or LocatorKind.Subfield) && rule.Row.Ignored is null);
            _anyCode = Steps(IsForAnyCode);
            foreach (var named in rules.Where(rule => rule.Locator.Kind == LocatorKind.Subfield))
                _byCode[named.Locator.Code] ??= Steps(rule => IsForAnyCode(rule) || rule.Locator == named.Locator);

            SubfieldStep[] Steps(Predicate<FieldRule> isFor) => Array.ConvertAll(Array.FindAll(rules, isFor), rule => new SubfieldStep(rule));
        }

        /// <summary>The rows for the field as a whole.</summary>
        public FieldRule[] Heads { get; }

        /// <summary>The rows for indicators, occurrences and positions.</summary>
        public FieldRule[] Fixed { get; }

        public SubfieldStep[] For(byte code) => _byCode[code & 0x7F] ?? _anyCode;

        private static bool IsForAnyCode(FieldRule rule) =>
            rule.Locator.Kind == LocatorKind.Field ? rule.Row.Ignored is not null : rule.Locator is { Kind: LocatorKind.Subfield, Code: Locator.AnyCode };
    }
}

/// <summary>What reading needs of a subfield's row, in one place: following a row's references for every value costs a cache miss each.</summary>
internal readonly struct SubfieldStep(FieldRule rule)
{
    public readonly FieldRule Rule = rule;

    /// <summary>Null if the row ignores the value.</summary>
    public readonly Part? Part = rule.Row.Target?.Part;

    /// <summary>The element, if any statement of it that the field has opened will do.</summary>
    public readonly Element? AnyOf = rule.Row.Target is { Constants.Length: 0 } target ? target.Element : null;
    public readonly ValueCodec? Codec = rule.Codec;

    /// <summary>True if the value continues the one before it: that is what a joining codec means in a row that only reads.</summary>
    public readonly bool Joins = rule.Codec is { Joiner.IsEmpty: false } && !rule.Row.Writes;

    /// <summary>True if the row applies to every field without an occurrence.</summary>
    public readonly bool IsPlain = rule.When.Length == 0 && rule.FirstOccurrence == 0;
}
