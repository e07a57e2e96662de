using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>The codecs that <c>mappings/marc/</c> may name.</summary>
internal static class MarcCodecs
{
    private static readonly Part Location = Part.Named("location"), Shelfmark = Part.Named("shelfmark");

    public static FieldDialect Dialect { get; } = new(
        TagLength: 3,
        new Dictionary<string, ValueCodec>(StringComparer.OrdinalIgnoreCase)
        {
            // Before 2015 the DNB put a heading's qualifier in $9, after "g:".
            ["qualifier-in-9"] = new((text, _) => text.StartsWith("g:"u8) ? text[2..].Trim() : default, (text, arena) => arena.Concat("g:"u8, text)),
            ["year"] = new(YearOnly, YearOnly),
            ["country-code"] = new(CountryOnly, CountryOnly),
            ["uri-prefix"] = new((text, _) => text.StartsWith("(uri)"u8) ? text[5..].Trim() : text, ValueCodec.Same),
        },
        new Dictionary<string, FieldCodec>(StringComparer.OrdinalIgnoreCase)
        {
            ["non-filing-1"] = new((statement, _, ref field, _) => MarcTitleCodecs.ReadNonFiling(statement, field.Indicator1)),
            ["non-filing-2"] = new((statement, _, ref field, _) => MarcTitleCodecs.ReadNonFiling(statement, field.Indicator2)),
            ["title"] = new(MarcTitleCodecs.ReadTitle, MarcTitleCodecs.WriteTitle),
            ["name"] = new(Write: WriteNameType),
            ["role"] = new(ReadRoleFromTerm),
            ["thesaurus"] = new(ReadThesaurus, WriteThesaurus),
            ["isbn"] = new(ReadIsbn),
            ["languages"] = new(ReadJoinedLanguages),
            ["availability"] = new(ReadAvailability, WriteAvailability),
            ["location"] = new(ReadLocation, WriteLocation),
        });

    private static Text YearOnly(Text text, Arena arena) => text.Length == 4 && text.IsDigits ? text : default;

    private static Text CountryOnly(Text text, Arena arena) =>
        text is [(byte)'X', >= (byte)'A' and <= (byte)'Z', (byte)'-', _, _, ..] && text.Length <= 9 || text is [>= (byte)'a' and <= (byte)'z', >= (byte)'a' and <= (byte)'z'] ? text : default;

    /// <summary>534 has one subfield for a copy's place: <c>SUB Göttingen &lt;FA 2524&gt;</c>.</summary>
    private static void ReadLocation(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (statement.Find(Location) is not { } value || !value.Text.EndsWith(">"u8) || !value.Text[..^1].SplitLast("<"u8, out var institution, out var shelfmark) || shelfmark.IsEmpty)
            return;
        statement.Add(Shelfmark, shelfmark, value.Origin);
        value.Text = institution.Trim();
        if (value.Text.IsEmpty)
            statement.Remove(value);
    }

    private static void WriteLocation(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var subfields = record.SubfieldsOf(field);
        var first = 0;
        while (first < subfields.Length && subfields[first].Code != 'l')
            first++;
        var count = 0;
        while (first + count < subfields.Length && subfields[first + count].Code == 'l')
            count++;
        if (count == 0 || !statement.Has(Shelfmark))
            return;
        var shelfmark = workspace.Arena.Concat("<"u8, Display.All(statement, Shelfmark, " ; "u8), ">"u8);
        subfields[first].Value = workspace.Arena.Join(Display.All(statement, Location, " ; "u8), " "u8, shelfmark);
        subfields[(first + count)..].CopyTo(subfields[(first + 1)..]);
        field.Count -= count - 1;
    }

    /// <summary>A person's name with a comma is inverted; other names are in direct order.</summary>
    private static void WriteNameType(Statement statement, FieldRecord record, ref Field field, Workspace workspace) =>
        field.Indicator1 = field.Tag[1] == '1' ? (byte)'2' : statement[Parts.Name] is { IsEmpty: false } name && !name.Contains(","u8) ? (byte)'0' : (byte)'1';

    /// <summary>Gives a role its code where a record has only the word, and takes a relator's IRI for its code.</summary>
    private static void ReadRoleFromTerm(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var hasCode = statement.Has(Parts.Role);
        foreach (var value in statement.Values)
        {
            if (value.Part == Parts.Role && value.Text.SplitLast("/relators/"u8, out _, out var code) && !code.IsEmpty)
                value.Text = code;
            else if (value.Part == Parts.RoleTerm && !hasCode)
                statement.Add(Parts.Role, RoleTerms.CodeOf(value.Text, workspace.Mappings), value.Origin);
        }
    }

    private static void ReadThesaurus(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (!statement.Has(Parts.Source))
            statement.Add(Parts.Source, Thesauri(workspace).ValueOf(workspace.Arena.Copy([field.Indicator2])));
    }

    /// <summary>A thesaurus with an indicator of its own needs no $2; any other has 7, and none has 4.</summary>
    private static void WriteThesaurus(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var indicator = Thesauri(workspace).CodeOf(statement[Parts.Source]);
        field.Indicator2 = indicator.Length == 1 ? indicator[0] : statement.Has(Parts.Source) ? (byte)'7' : (byte)'4';
        if (indicator.Length == 1 && record.SubfieldsOf(field)[^1].Code == '2')
            field.Count--;
    }

    private static CodeList Thesauri(Workspace workspace) => CodeList.Named(workspace.Mappings, "marc-thesaurus");

    /// <summary>Older records have the qualifier in $a: <c>0786816155 (pbk.)</c>.</summary>
    private static void ReadIsbn(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (statement.Find(Parts.Value) is not { } value || value.Text.Span.IndexOfAny(" ("u8) is not (>= 10 and var end))
            return;
        var qualifier = value.Text[end..].Trim();
        value.Text = value.Text[..end];
        statement.Add(Parts.Qualifier, qualifier.StartsWith("("u8) && qualifier.Span.IndexOf((byte)')') == qualifier.Length - 1 ? qualifier[1..^1] : qualifier, value.Origin);
    }

    /// <summary>Until 2001 one subfield held several codes: <c>engfre</c>.</summary>
    private static void ReadJoinedLanguages(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        foreach (var value in statement.Values)
        {
            var codes = value.Text;
            if (value.Part == Parts.Source || codes.Length <= 3 || codes.Length % 3 != 0 || codes.Span.ContainsAnyExceptInRange((byte)'a', (byte)'z'))
                continue;
            value.Text = codes[..3];
            for (var at = 3; at < codes.Length; at += 3)
                statement.Add(value.Part, codes.Slice(at, 3), value.Origin);
        }
    }

    /// <summary>366 $c is a code and the day on which it was true: <c>OP 20140923</c>.</summary>
    private static void ReadAvailability(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (statement.Find(Parts.Code) is { } value && value.Text.Split(" "u8, out var code, out var day)
            && Dates.FromCompact(day.Trim(), workspace.Arena) is { IsEmpty: false } date)
        {
            value.Text = code;
            statement.Add(Parts.Date, date, value.Origin);
        }
    }

    private static void WriteAvailability(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        foreach (ref var subfield in record.SubfieldsOf(field))
        {
            if (subfield.Code == 'c' && statement.Has(Parts.Date))
                subfield.Value = workspace.Arena.Join(subfield.Value, " "u8, Dates.ToCompact(statement.Take(Parts.Date), workspace.Arena));
        }
    }
}
