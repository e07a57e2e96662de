using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Mapping.Fields;

/// <summary>Something irregular about a whole field, named in the codec cell of the field's own row.</summary>
/// <param name="Read">Runs after the rows have filled the statement.</param>
/// <param name="Write">Runs after the rows have filled the field, which is the record's last.</param>
internal sealed record FieldCodec(FieldCodec.Step? Read = null, FieldCodec.Step? Write = null)
{
    public delegate void Step(Statement statement, FieldRecord record, ref Field field, Workspace workspace);

    public delegate Statement? Search(Description description, FieldRule head, Target first, FieldRecord record, in Field field);

    /// <summary>Finds an earlier statement that the field goes on with, given the target of its first value.</summary>
    public Search? Continues { get; init; }

    /// <summary>The field holds only some parts of a statement; writing goes on with the next field for the rest.</summary>
    public bool Spreads { get; init; }

    /// <summary>The field holds each part once; where one comes again, writing begins another such field.</summary>
    public bool Repeats { get; init; }
}

/// <summary>What a family of field records brings to its tables.</summary>
/// <param name="TagLength">3, or 4 for PICA+, where <c>/01</c> after a tag is an occurrence.</param>
/// <param name="ValueCodecs">The codecs for subfields, beyond the common ones.</param>
/// <param name="FieldCodecs">The codecs for whole fields.</param>
internal sealed record FieldDialect(int TagLength, IReadOnlyDictionary<string, ValueCodec> ValueCodecs, IReadOnlyDictionary<string, FieldCodec> FieldCodecs)
{
    /// <summary>
    /// Set for a format such as MAB2, whose fields mostly hold one text and whose tags may end in an indicator, as in <c>425a</c>. A row that
    /// maps such a text is the field's own row too, with this codec after any that it names.
    /// </summary>
    public FieldCodec? TextFields { get; init; }
}

/// <summary>
/// A table row for one tag and one place. A source lists tags with <c>|</c>, may have <c>X</c> for any digit, and goes on with a
/// <see cref="Locator"/>: <c>100|700$a</c>, <c>008/07-10</c>, <c>036E/00-09$l</c>.
/// </summary>
internal sealed class FieldRule
{
    private FieldRule(MappingRow row, Tag tag, (int, int) occurrences, Locator locator)
    {
        (Row, Target, Tag, Locator) = (row, row.Target!, tag, locator);
        (FirstOccurrence, LastOccurrence) = occurrences;
    }

    public MappingRow Row { get; }

    public Tag Tag { get; }

    /// <summary>A field without an occurrence counts as occurrence 0.</summary>
    public int FirstOccurrence { get; }

    public int LastOccurrence { get; }

    public Locator Locator { get; }

    public Condition[] When { get; private init; } = [];

    public ValueCodec? Codec { get; private init; }

    public FieldCodec[] FieldCodecs { get; private init; } = [];

    /// <summary>Not for a row that ignores its source.</summary>
    public Target Target { get; }

    public static List<FieldRule> Parse(MappingRow row, FieldDialect dialect, MappingSet mappings)
    {
        var names = row.Source.Replace(" ", "").Split('|');
        (names[^1], var place) = SplitPlace(names[^1], dialect.TagLength);
        var locators = Locator.Parse(place) is { Count: > 0 } parsed ? parsed
            : throw row.Error($"'{row.Source}' is no source; write for example 245, 245$a, 245/ind1 or 008/07-10");

        var isField = locators[0].Kind == LocatorKind.Field;
        var isText = isField && row.Target?.Part is not null && dialect.TextFields is not null;
        // A control field has no subfield to name, so a row that names a part maps its content.
        if (isText || (isField && row.Target?.Part is not null && dialect.TagLength == 3 && names.All(name => name.PadLeft(3, '0').StartsWith("00", StringComparison.Ordinal))))
            (locators, isField) = ([new(LocatorKind.Subfield)], false);
        if (row.Target is { } target && isField != (target.Part is null))
        {
            throw row.Error(isField
                ? $"a whole field maps to an element, not to the part '{target.Part}'; name a subfield, as in {names[0]}$a"
                : $"'{row.Source}' needs a part as its target, as in {target.Element}.part");
        }

        var when = Condition.Parse(row.Cells, "when", dialect.TagLength);
        var words = row.Cells.Words("codec");
        var forField = Array.FindAll(words, name => isField || (isText && dialect.FieldCodecs.ContainsKey(name)));
        var codec = ValueCodec.Find(string.Join(' ', Array.FindAll(words, name => !forField.Contains(name))), mappings, row.Cells, dialect.ValueCodecs);
        FieldCodec[] fieldCodecs = [.. forField.Select(name => dialect.FieldCodecs.GetValueOrDefault(name)
            ?? throw row.Error($"'{name}' is no codec for a whole field; there are {string.Join(", ", dialect.FieldCodecs.Keys)}"))];
        if (isText)
        {
            // Further values get fields of their own, unless a codec gathers them.
            fieldCodecs = [.. fieldCodecs, dialect.TextFields! with { Repeats = codec is not { Joiner.IsEmpty: false } && fieldCodecs.All(named => named.Write is null) }];
            locators.Insert(0, new(LocatorKind.Field));
        }

        var rules = new List<FieldRule>();
        foreach (var name in names)
        {
            foreach (var tag in Tags(name.Split('/')[0], dialect.TextFields is not null && name.Length == 4 ? 4 : dialect.TagLength, row))
            {
                foreach (var locator in locators)
                    rules.Add(new FieldRule(row, tag, Occurrences(name, row), locator) { When = when, Codec = codec, FieldCodecs = locator.Kind == LocatorKind.Field ? fieldCodecs : [] });
            }
        }

        return rules;
    }

    public static NumberMap<List<FieldRule>> ByTag(IEnumerable<FieldRule> rules)
    {
        var byTag = new NumberMap<List<FieldRule>>();
        foreach (var rule in rules)
            (byTag[rule.Tag.Packed] ?? byTag.Add(rule.Tag.Packed, [])).Add(rule);
        return byTag;
    }

    public bool SharesOccurrence(FieldRule other) => FirstOccurrence <= other.LastOccurrence && LastOccurrence >= other.FirstOccurrence;

    private static (string Tag, string Place) SplitPlace(string text, int tagLength)
    {
        var end = text.IndexOfAny(['$', '/']);
        if (end >= 0 && tagLength == 4 && text[end..] is ['/', (>= '0' and <= '9') or '*', ..])
            end = text.IndexOfAny(['$', '/'], end + 1);
        return end < 0 ? (text, "") : (text[..end], text[end..]);
    }

    private static (int, int) Occurrences(string name, MappingRow row) => name.Split('/') switch
    {
        [_] => (0, 0),
        [_, "*"] => (0, short.MaxValue),
        [_, var range] when Locator.TryRange(range, out var first, out var last) => (first, last),
        _ => throw row.Error($"'{name}' has no occurrence such as /01, /00-09 or /*"),
    };

    private static List<Tag> Tags(string name, int length, MappingRow row)
    {
        // A spreadsheet takes 001 for the number 1.
        name = name.Length is 1 or 2 && name.All(char.IsAsciiDigit) ? name.PadLeft(3, '0') : name;
        if (name.Equals("LDR", StringComparison.OrdinalIgnoreCase))
            return [Condition.Leader];
        if (name.Length != length || !name.All(c => char.IsAsciiLetterOrDigit(c) || c == '@'))
            throw row.Error($"'{name}' is no tag of {length} characters");
        var wild = char.IsAsciiDigit(name[0]) ? name.AsSpan(0, 3).IndexOfAny('X', 'x') : -1;
        if (wild < 0)
            return [Tag.Of(name)];
        var tags = new List<Tag>();
        foreach (var digit in "0123456789")
            tags.AddRange(Tags($"{name[..wild]}{digit}{name[(wild + 1)..]}", length, row));
        return tags;
    }
}
