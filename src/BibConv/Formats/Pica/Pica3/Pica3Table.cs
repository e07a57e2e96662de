using System.Globalization;
using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Pica3;

/// <summary>One PICA3 number and the PICA+ field that it stands for.</summary>
/// <param name="Number">Four characters; the default if the field has no number.</param>
/// <param name="Tag">The PICA+ tag.</param>
/// <param name="Occurrence">0 if there is none. Of 208@, the copy that the number opens.</param>
/// <param name="Counter">The $x that the number implies; empty if none.</param>
/// <param name="Field">The subfields.</param>
internal sealed record Pica3Number(Tag Number, Tag Tag, int Occurrence, Text Counter, Pica3Field Field);

/// <summary>A dialect's table in <c>mappings/pica3/</c>. Where several rows name one number or one field, the first wins.</summary>
internal sealed class Pica3Table
{
    private readonly NumberMap<List<Pica3Number>> _byNumber = new(), _byTag = new();

    private Pica3Table(MappingSet mappings, Dialect dialect)
    {
        foreach (var number in mappings.Rows($"pica3/{dialect.Name}", "pica3", "pica_plus", "subfields").SelectMany(Expand))
        {
            Add(_byNumber, number.Number, number);
            if (number.Field.Requires is null)
                Add(_byTag, number.Tag, number);
        }
    }

    public static Pica3Table Of(MappingSet mappings, Dialect dialect) => mappings.Compiled(set => new Pica3Table(set, dialect), dialect.Name);

    public bool Knows(Tag number) => _byNumber[number.Packed] is not null;

    /// <summary>The meaning of a number in a record with the given numbers.</summary>
    public Pica3Number? Find(Tag number, HashSet<uint> numbersInRecord)
    {
        if (_byNumber[number.Packed] is not { } entries)
            return null;
        foreach (var entry in entries)
        {
            if (entry.Field.Requires is not { } required || numbersInRecord.Contains(required.Packed))
                return entry;
        }

        return null;
    }

    /// <summary>The number for a field; null if it has none.</summary>
    public Pica3Number? Find(Tag tag, int occurrence, Text counter)
    {
        if (_byTag[tag.Packed] is not { } entries)
            return null;
        var isInCopy = tag[0] == '2' && tag != PicaTags.CopyStart;
        foreach (var entry in entries)
        {
            if (entry.Number != default && (isInCopy || entry.Occurrence == Math.Max(0, occurrence)) && (entry.Counter.IsEmpty || counter.IsEmpty || entry.Counter == counter))
                return entry;
        }

        return null;
    }

    /// <summary>See <see cref="Pica3Field.AfterLink"/>.</summary>
    public Text AfterLink(Tag tag) => _byTag[tag.Packed]?[0].Field.AfterLink ?? default;

    private static void Add(NumberMap<List<Pica3Number>> index, Tag key, Pica3Number number) => (index[key.Packed] ?? index.Add(key.Packed, [])).Add(number);

    /// <summary>A range of numbers runs along a range of occurrences (<c>036E/00-09</c>) or of counters (<c>209A$x00-09</c>).</summary>
    private static IEnumerable<Pica3Number> Expand(TableRow row)
    {
        var plus = row.Required("pica_plus");
        var hasCounter = plus.Length > 6 && plus[4..6] == "$x";
        int from = 0, to = 0;
        if (plus.Length < 4 || !PicaTags.IsTag(Text.From(plus[..4]))
            || (plus.Length > 4 && !((hasCounter || plus[4] == '/') && Locator.TryRange(plus[(hasCounter ? 6 : 5)..], out from, out to))))
        {
            throw row.Error($"'{plus}' is no PICA+ field; write for example 021A, 036E/00-09 or 209A$x00-09");
        }

        var (field, tag) = (new Pica3Field(row), Tag.Of(plus[..4]));
        var numbers = Numbers(row);
        if (to > from && to - from + 1 != numbers.Length)
            throw row.Error("the two ranges differ in length");
        for (var i = 0; i < numbers.Length; i++)
        {
            var index = to > from ? from + i : from;
            yield return new Pica3Number(numbers[i] is "" ? default : Tag.Of(numbers[i]), tag,
                hasCounter ? 0 : index, hasCounter ? Text.From(index.ToString("00", CultureInfo.InvariantCulture)) : default, field);
        }
    }

    private static string[] Numbers(TableRow row)
    {
        // A spreadsheet takes 0500 for the number 500.
        var ends = row["pica3"].Split('-').Select(end => end.Length > 0 && end.All(char.IsAsciiDigit) ? end.PadLeft(4, '0') : end).ToArray();
        if (ends is [var only] && (only.Length == 0 || Pica3Lines.IsField(Text.From(only))))
            return ends;
        if (ends is [{ Length: 4 } start, { Length: 4 } end] && start[0] == end[0] && Pica3Lines.IsField(Text.From(start)) && Locator.TryRange($"{start[1..]}-{end[1..]}", out var first, out var last))
            return [.. Enumerable.Range(first, last - first + 1).Select(number => start[0] + number.ToString("000", CultureInfo.InvariantCulture))];
        throw row.Error($"'{row["pica3"]}' is no PICA3 number; write for example 4000 or 4170-4179");
    }
}
