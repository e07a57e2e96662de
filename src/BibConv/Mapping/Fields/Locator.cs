using System.Globalization;
using System.Runtime.CompilerServices;
using BibConv.Syntax;

namespace BibConv.Mapping.Fields;

internal enum LocatorKind
{
    Field,
    Subfield,
    Indicator1,
    Indicator2,
    Occurrence,

    /// <summary>Character positions in a control field or a subfield.</summary>
    Position,
}

/// <summary>A place within a field: nothing, <c>$a</c>, <c>$*</c>, <c>ind1</c>, <c>ind2</c>, <c>occ</c>, <c>07-10</c> or <c>$7/1</c>.</summary>
internal readonly record struct Locator(LocatorKind Kind, byte Code = 0, int Start = 0, int Length = 0)
{
    public const byte AnyCode = (byte)'*';

    private static readonly Text Characters = new(Charsets.Below(256));

    /// <summary>Several codes (<c>$a$b</c>) give several locators. Empty if the text is none.</summary>
    public static List<Locator> Parse(string text)
    {
        text = text.TrimStart('/');
        switch (text.ToLowerInvariant())
        {
            case "": return [new(LocatorKind.Field)];
            case "ind1": return [new(LocatorKind.Indicator1)];
            case "ind2": return [new(LocatorKind.Indicator2)];
            case "occ": return [new(LocatorKind.Occurrence)];
        }

        var subfields = new List<Locator>();
        for (var rest = text.AsSpan(); rest is ['$', > ' ' and <= '~' and var code, ..]; rest = rest[2..])
            subfields.Add(new Locator(LocatorKind.Subfield, (byte)code));
        if (subfields.Count * 2 == text.Length)
            return subfields;
        var hasCode = text is ['$', _, '/', ..];
        return TryRange(hasCode ? text[3..] : text, out var first, out var last)
            ? [new(LocatorKind.Position, hasCode ? (byte)text[1] : (byte)0, first, last - first + 1)]
            : [];
    }

    /// <summary>Reads <c>07</c> or <c>07-10</c>.</summary>
    public static bool TryRange(string text, out int first, out int last)
    {
        var ends = text.Split('-', 2);
        last = 0;
        return int.TryParse(ends[0], NumberStyles.None, CultureInfo.InvariantCulture, out first)
            && int.TryParse(ends[^1], NumberStyles.None, CultureInfo.InvariantCulture, out last) && first <= last && last < 1000;
    }

    /// <summary>The text at this place, and the ledger's number of the value that holds it.</summary>
    public Text In(FieldRecord record, in Field field, out int origin)
    {
        origin = Model.Value.Inferred;
        switch (Kind)
        {
            case LocatorKind.Indicator1: return Characters.Slice(field.Indicator1, 1);
            case LocatorKind.Indicator2: return Characters.Slice(field.Indicator2, 1);
            case LocatorKind.Occurrence: return OccurrenceOf(field);
        }

        foreach (ref readonly var subfield in record.SubfieldsOf(field))
        {
            if (subfield.Code != Code && Kind != LocatorKind.Field)
                continue;
            origin = subfield.Origin;
            return Kind == LocatorKind.Position ? Cut(subfield.Value) : subfield.Value;
        }

        return default;
    }

    /// <summary>The positions, as far as the value has them. Positions count characters, so none are given past one that is not ASCII.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Text Cut(Text value) =>
        Math.Min(value.Length, Start + Length) is var end && end > Start && value[..end].IsAscii ? value[Start..end] : default;

    private static Text OccurrenceOf(in Field field) => Text.From(Math.Max(0, (int)field.Occurrence).ToString("00", CultureInfo.InvariantCulture));
}
