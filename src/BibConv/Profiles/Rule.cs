using System.Text.RegularExpressions;
using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Syntax;

namespace BibConv.Profiles;

/// <summary>What a rule asks of the values at its place.</summary>
internal enum Check
{
    /// <summary>At least one fits.</summary>
    Present,

    /// <summary>Each one fits.</summary>
    Each,

    /// <summary>Each field has one that fits.</summary>
    InEach,

    /// <summary>At most one fits: of a whole field in the record, of a subfield in its field.</summary>
    Once,

    /// <summary>None fits.</summary>
    Absent,

    /// <summary>Each one ends in a day that exists, as <c>yyyymmdd</c>.</summary>
    Date,

    /// <summary>Each field shares a link number with a field of another tag.</summary>
    Partner,

    /// <summary>No demand: if one fits, the record is of the kind that the row names, for later rows to test as <c>@kind</c>.</summary>
    Kind,

    /// <summary>No demand: the row's text is said.</summary>
    Say,

    /// <summary>The linked record is in the input, and its leader/07 and /19 fit.</summary>
    Parent,

    /// <summary>The links do not lead back to the record.</summary>
    NoCycle,
}

/// <summary>A row of a profile: <c>format,when,field,check,pattern,expected,severity,label</c>.</summary>
internal sealed class Rule
{
    private readonly Regex? _pattern;
    private readonly CodeList? _list;
    private readonly (string Name, bool IsWanted)[] _kinds;
    private readonly Condition[] _ofRecord, _ofField;
    private readonly Tag[] _tags;

    public Rule(TableRow row, MappingSet mappings)
    {
        Format = row["format"].Length == 0 ? "marc" : row["format"].ToLowerInvariant();
        if (Format != "marc" && !Format.StartsWith("pica/", StringComparison.Ordinal))
            throw row.Error($"'{row["format"]}' is no format for rules; write marc, or pica/ and a dialect");
        Check = Enum.TryParse<Check>(row.Required("check").Replace("-", ""), ignoreCase: true, out var check) && Enum.IsDefined(check) ? check
            : throw row.Error($"'{row["check"]}' is no check; use present, each, in-each, once, absent, date, partner, kind, say, parent or no-cycle");
        IsError = row["severity"].ToLowerInvariant() switch
        {
            "" or "error" => true,
            "warning" => false,
            var other => throw row.Error($"'{other}' is no severity; use error or warning"),
        };
        (Expected, Label) = (row.Required("expected"), row["label"]);

        var tagLength = Format == "marc" ? 3 : 4;
        var field = Check == Check.Say ? "LDR" : row.Required("field").Replace(" ", "");
        var cut = field.IndexOfAny(['$', '/']) is >= 0 and var at ? at : field.Length;
        _tags = [.. field[..cut].Split('|').Select(tag => tag.PadLeft(3, '0') is var padded && (padded.Length == tagLength || padded == "LDR") && System.Text.Ascii.IsValid(padded)
            ? Tag.Of(padded) : throw row.Error($"'{tag}' is no tag of {tagLength} characters"))];
        Locator = Locator.Parse(field[cut..]) is [var locator] ? locator : throw row.Error($"'{field}' is no place; write for example 245, 245$a or 008/07-10");
        Suffix = field[cut..];

        var words = row.Words("when").ToLookup(word => word.TrimStart('!').StartsWith('@'));
        _kinds = [.. words[true].Select(word => (word.TrimStart('!', '@'), word[0] != '!'))];
        var conditions = words[false].Select(word => Condition.Parse(word, row, tagLength)).ToLookup(condition => condition.OtherField is null);
        (_ofField, _ofRecord) = ([.. conditions[true]], [.. conditions[false]]);

        if (row["pattern"].StartsWith("list:", StringComparison.Ordinal))
            _list = CodeList.Find(mappings, row["pattern"][5..]) ?? throw row.Error($"codes/ has no list '{row["pattern"][5..]}'");
        else if (row["pattern"].Length > 0)
            _pattern = Compile(row);
    }

    /// <summary><c>marc</c>, or <c>pica/</c> and a dialect.</summary>
    public string Format { get; }

    public Check Check { get; }

    public bool IsError { get; }

    /// <summary>In words; for <see cref="Check.Kind"/> the kind's name.</summary>
    public string Expected { get; }

    public Locator Locator { get; }

    public IEnumerable<string> KindsTested => _kinds.Select(kind => kind.Name);

    private string Label { get; }

    private string Suffix { get; }

    public bool AppliesTo(FieldRecord record, HashSet<string> kinds) =>
        Array.TrueForAll(_kinds, kind => kinds.Contains(kind.Name) == kind.IsWanted) && Condition.AllHold(_ofRecord, record, default);

    /// <summary>The fields that the rule is about, each with its values at the rule's place. A field as a whole has one value: its content.</summary>
    public List<(Tag Tag, List<string> Values)> Select(FieldRecord record)
    {
        if (_tags[0] == Condition.Leader)
            return [(Condition.Leader, [(Locator.Kind == LocatorKind.Field ? record.Leader : Locator.Cut(record.Leader)).ToString()])];
        var selected = new List<(Tag, List<string>)>();
        foreach (ref readonly var field in record.Fields)
        {
            if (_tags.AsSpan().Contains(field.Tag) && Condition.AllHold(_ofField, record, field))
                selected.Add((field.Tag, ValuesIn(record, field)));
        }

        return selected;
    }

    public bool Fits(string value) => _list is not null ? !_list.ValueOf(Text.From(value)).IsEmpty : _pattern?.IsMatch(value) ?? !string.IsNullOrWhiteSpace(value);

    /// <summary>The text of a finding: the place, what was found and what is expected.</summary>
    public string Describe(Tag? tag, string found) =>
        $"{(Label.Length > 0 ? $"{Label} (" : "")}{(tag is null ? string.Join('|', _tags) : tag)}{Suffix}{(Label.Length > 0 ? ")" : "")}: found {found}; expected {Expected}";

    private static Regex Compile(TableRow row)
    {
        try
        {
            // A # is a blank here too. Without backtracking, no pattern can hold up a run.
            return new Regex($@"\A(?:{row["pattern"].Replace('#', ' ')})\z", RegexOptions.NonBacktracking | RegexOptions.Singleline | RegexOptions.CultureInvariant);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw row.Error($"'{row["pattern"]}' is no regular expression that can be used: {error.Message}");
        }
    }

    private List<string> ValuesIn(FieldRecord record, in Field field)
    {
        var subfields = record.SubfieldsOf(field).ToArray();
        return Locator.Kind switch
        {
            LocatorKind.Field => [string.Concat(subfields.Select(subfield => subfield.Code == 0 ? $"{subfield.Value}" : $"${(char)subfield.Code}{subfield.Value}"))],
            LocatorKind.Subfield => [.. subfields.Where(subfield => subfield.Code == Locator.Code).Select(subfield => subfield.Value.ToString())],
            _ => [Locator.In(record, field, out _).ToString()],
        };
    }
}
