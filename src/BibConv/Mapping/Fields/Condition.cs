using BibConv.Syntax;

namespace BibConv.Mapping.Fields;

/// <summary>
/// One word of a <c>when</c> cell: <c>$t</c>, <c>!$t</c>, <c>ind1=0|1</c>, <c>$2=*sdnb</c>, <c>LDR/07!=s</c>. <c>#</c> is a blank, and <c>*</c> is any
/// text. Reading tests it. Writing tests one about another field, and makes one about the row's own field true by its first value.
/// </summary>
internal sealed class Condition
{
    public static readonly Tag Leader = Tag.Of("LDR");

    private readonly Text[] _values;
    private readonly bool _isNegated;

    /// <summary>For a condition on an indicator or a position of the leader, a bit for each ASCII character that makes it true.</summary>
    private readonly ulong[]? _answers;

    private Condition(string word, Tag? field, Locator locator, Text[] values, bool isNegated)
    {
        (Word, OtherField, Locator, _values, _isNegated) = (word, field, locator, values, isNegated);
        Required = isNegated || values.Length == 0 || values[0].Contains("*"u8) ? default : values[0];
        if (field is null ? locator.Kind is LocatorKind.Indicator1 or LocatorKind.Indicator2 : field == Leader && locator is { Kind: LocatorKind.Position, Length: 1 })
        {
            _answers = new ulong[2];
            for (var character = 0; character < 128; character++)
                _answers[character >> 6] |= Accepts([(byte)character]) ? 1UL << character : 0;
        }
    }

    /// <summary>The condition as the table has it.</summary>
    public string Word { get; }

    public Tag? OtherField { get; }

    public Locator Locator { get; }

    /// <summary>The value that makes the condition true; empty if there is no single one.</summary>
    public Text Required { get; }

    /// <summary>True for one such as <c>ind1=7|*</c>, which only says what to write.</summary>
    public bool AlwaysHolds => OtherField is null && _answers is [ulong.MaxValue, ulong.MaxValue];

    public bool RequiresSubfield => OtherField is null && Locator.Kind == LocatorKind.Subfield && !Required.IsEmpty;

    public static Condition[] Parse(TableRow row, string column, int tagLength) => [.. row.Words(column).Select(word => Parse(word, row, tagLength))];

    public static bool AllHold(Condition[] conditions, FieldRecord record, in Field field)
    {
        foreach (var condition in conditions)
        {
            if (!condition.Holds(record, field, out _))
                return false;
        }

        return true;
    }

    public bool Holds(FieldRecord record, in Field field, out int origin)
    {
        origin = Model.Value.Inferred;
        if (_answers is not null && (OtherField is null || Locator.Start < record.Leader.Length))
        {
            var character = OtherField is not null ? record.Leader[Locator.Start] : Locator.Kind == LocatorKind.Indicator1 ? field.Indicator1 : field.Indicator2;
            return ((_answers[(character >> 6) & 1] >> character) & 1) != 0;
        }

        return Accepts(OtherField is not { } tag ? Locator.In(record, field, out origin)
            : tag == Leader ? Locator.Cut(record.Leader)
            : record.IndexOf(tag) is >= 0 and var at ? Locator.In(record, record.Fields[at], out _) : default);
    }

    /// <summary>Makes the condition true in the record's last field, if it is about that field and can be.</summary>
    public void Impose(FieldRecord record)
    {
        if (OtherField is not null || Required.IsEmpty)
            return;
        ref var field = ref record.Last;
        if (Locator.Kind == LocatorKind.Indicator1)
            field.Indicator1 = Required[0];
        else if (Locator.Kind == LocatorKind.Indicator2)
            field.Indicator2 = Required[0];
        else if (Locator.Kind == LocatorKind.Subfield && record.ValueOf(field, Locator.Code).IsEmpty)
            record.AddSubfield(Locator.Code, Required, Model.Value.Inferred);
    }

    private bool Accepts(ReadOnlySpan<byte> text)
    {
        foreach (var pattern in _values)
        {
            var value = pattern.Span;
            if (value is [(byte)'*', .. var suffix] ? text.EndsWith(suffix) : value is [.. var prefix, (byte)'*'] ? text.StartsWith(prefix) : text.SequenceEqual(value))
                return !_isNegated;
        }

        return (_values.Length == 0 && !text.IsEmpty) != _isNegated;
    }

    public static Condition Parse(string word, TableRow row, int tagLength)
    {
        var sides = word.Split('=', 2);
        var isNegated = sides[0].EndsWith('!') || sides[0].StartsWith('!');
        var place = sides[0].Trim('!');
        var length = place.StartsWith("LDR", StringComparison.OrdinalIgnoreCase) ? 3 : tagLength;
        var hasTag = place.Length >= length && place[0] != '$' && !place.StartsWith("ind", StringComparison.OrdinalIgnoreCase) && place != "occ"
            && System.Text.Ascii.IsValid(place) && (place.Length == length || place[length] is '$' or '/');
        if (Locator.Parse(hasTag ? place[length..] : place) is not [var locator] || (!hasTag && locator.Kind == LocatorKind.Field))
            throw row.Error($"'{word}' is no condition; write for example ind1=0, $2=gnd, $t or LDR/07=s");
        var values = sides.Length == 1 ? [] : Array.ConvertAll(sides[1].Replace('#', ' ').Split('|'), Text.From);
        if (locator.Kind is LocatorKind.Indicator1 or LocatorKind.Indicator2 && Array.Exists(values, value => value.Length != 1))
            throw row.Error($"in '{word}' an indicator is one character; write # for a blank");
        return new Condition(word, hasTag ? Tag.Of(place[..length].ToUpperInvariant()) : null, locator, values, isNegated);
    }
}
