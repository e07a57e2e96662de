using System.Buffers;
using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Unimarc;

/// <summary>The codecs that <c>mappings/unimarc/</c> may name.</summary>
internal static class UnimarcCodecs
{
    private const int FileCodes = 13;

    private static readonly SearchValues<byte> OfYear = SearchValues.Create("0123456789 u?X"u8);

    public static FieldDialect Dialect { get; } = new(
        TagLength: 3,
        new Dictionary<string, ValueCodec>(StringComparer.OrdinalIgnoreCase)
        {
            ["forename"] = new((text, _) => text.StartsWith(","u8) ? text[1..].Trim() : text, ValueCodec.Same) { Joiner = Text.From(", ") },
            ["unbracketed"] = new((text, _) => Unbracketed(text), ValueCodec.Same),
            ["words"] = new((text, _) => text.IsDigits ? default : text, ValueCodec.Same),
            ["issn"] = new((text, _) => text.StartsWith("ISSN"u8) ? text[4..].Trim() : text, ValueCodec.Same),
            // Only these words tell a note on copyright from any other in 300.
            ["copyright-label"] = new((text, _) => text.StartsWith("Copyright: "u8) ? text[11..].Trim() : default, (text, arena) => arena.Concat("Copyright: "u8, text)),
            ["electronic"] = new(ReadElectronic, WriteElectronic),
            ["year"] = new((text, arena) => Year(text, ' ', 'u', arena), (text, arena) => Year(text, 'u', ' ', arena)),
            ["join-stop"] = new(ValueCodec.Same, ValueCodec.Same) { Joiner = Text.From(". ") },
        },
        new Dictionary<string, FieldCodec>(StringComparer.OrdinalIgnoreCase)
        {
            ["title"] = new(UnimarcPunctuation.ReadTitle, WriteTitle),
            ["non-filing"] = new(UnimarcPunctuation.ReadNonFiling),
            ["person"] = new(Write: WritePerson),
            ["role"] = new(Write: WriteRole),
            ["isbn"] = new(ReadIsbn, WriteIsbn),
            ["countries"] = new(ReadCountries, WriteCountries),
            ["translation"] = new(Write: (statement, _, ref field, _) => field.Indicator1 = statement.Has(Part.Named("original")) ? (byte)'1' : (byte)'0'),
            ["link"] = new(ReadLink, WriteLink),
            ["spread"] = new() { Spreads = true },
            ["one-each"] = new() { Repeats = true },
            ["shared"] = new() { Continues = (description, head, _, _, in _) => description.Find(head.Target.Element), Spreads = true },
        });

    private static Text Unbracketed(Text text)
    {
        // Exports of the Sudoc end some dates with a left-to-right mark.
        text = text.EndsWith("\u200E"u8) ? text[..^3] : text;
        return text is [(byte)'(', _, .., (byte)')'] or [(byte)'[', _, .., (byte)']'] && !text.Span[1..^1].ContainsAny("()[]"u8) ? text[1..^1].Trim() : text;
    }

    /// <summary>An unknown digit is a blank here, and a <c>u</c> in the model.</summary>
    private static Text Year(Text text, char from, char to, Arena arena)
    {
        if (text.Length != 4 || !char.IsAsciiDigit((char)text[0]) || text.Span.ContainsAnyExcept(OfYear))
            return default;
        var year = arena.Allocate(4, out var result);
        for (var i = 0; i < year.Length; i++)
            year[i] = text[i] == from || text[i] is (byte)'?' or (byte)'X' ? (byte)to : text[i];
        return result;
    }

    /// <summary>135 has the codes of MARC 007 after a type of file, and without the undefined third position. Only for sound is a blank a code.</summary>
    private static Text ReadElectronic(Text text, Arena arena)
    {
        if (text.Length is < 2 or > FileCodes || !System.Text.Ascii.IsValid(text.Span))
            return default;
        var code = arena.Allocate(FileCodes + 1, out var result);
        "c| |||||||||||"u8.CopyTo(code);
        for (var i = 1; i < text.Length; i++)
            code[i == 1 ? 1 : i + 1] = text[i] == ' ' && i != 4 ? (byte)'|' : text[i];
        return result;
    }

    private static Text WriteElectronic(Text text, Arena arena) =>
        text is [(byte)'c', _, ..] && System.Text.Ascii.IsValid(text.Span) && PhysicalForms.Filled(text, arena) is var code ? arena.Concat("u"u8, code[1..2], code[3..(FileCodes + 1)]) : default;

    /// <summary>The first indicator says whether the title is an access point, which that of a dependent part is not.</summary>
    private static void WriteTitle(Statement title, FieldRecord record, ref Field field, Workspace workspace) =>
        field.Indicator1 = title.Owner.Level.Is(Levels.DependentPart) ? (byte)'0' : (byte)'1';

    private static void WritePerson(Statement person, FieldRecord record, ref Field field, Workspace workspace)
    {
        var subfields = record.SubfieldsOf(field);
        field.Indicator2 = (byte)'0';
        for (var i = 0; i < subfields.Length; i++)
        {
            if (subfields[i].Code != 'a' || !subfields[i].Value.Split(", "u8, out var surname, out var forename) || surname.IsEmpty || forename.IsEmpty)
                continue;
            (subfields[i].Value, field.Indicator2) = (surname, (byte)'1');
            record.InsertSubfield(record.Fields.Length - 1, i + 1, (byte)'b', forename, subfields[i].Origin);
            return;
        }
    }

    /// <summary>A role in words says nothing beyond its code.</summary>
    private static void WriteRole(Statement agent, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (!record.ValueOf(field, '4').IsEmpty)
            agent.Take(Parts.RoleTerm);
    }

    private static void ReadIsbn(Statement isbn, FieldRecord record, ref Field field, Workspace workspace) => Isbn.SetPrintedApart(isbn, isbn.Find(Parts.Value));

    private static void WriteIsbn(Statement isbn, FieldRecord record, ref Field field, Workspace workspace)
    {
        ref var number = ref record.SubfieldsOf(field)[0].Value;
        if (isbn.Find(Parts.Display) is { } printed && Isbn.Compact(printed.Text, workspace.Arena) == number)
            number = printed.Take();
    }

    /// <summary>The model has the continent before a country's code, and may have a state after it: <c>XA-DE-BY</c>.</summary>
    private static void ReadCountries(Statement countries, FieldRecord record, ref Field field, Workspace workspace)
    {
        foreach (var value in countries.Values)
        {
            if (CodeList.Named(workspace.Mappings, "continent").ValueOf(value.Text) is { IsEmpty: false } continent)
                value.Text = workspace.Arena.Concat(continent, "-"u8, value.Text);
        }
    }

    private static void WriteCountries(Statement countries, FieldRecord record, ref Field field, Workspace workspace)
    {
        for (var i = field.Count - 1; i >= 0; i--)
        {
            ref var code = ref record.SubfieldsOf(field)[i].Value;
            if (code is not [(byte)'X', _, (byte)'-', _, ..])
                continue;
            var whole = code[3..];
            if (whole.Split("-"u8, out code, out _))
                record.InsertSubfield(record.Fields.Length - 1, i + 1, (byte)'c', whole);
        }
    }

    /// <summary>A bare record number belongs to the record's own catalogue. Some catalogues have the title in $a, which is for the author.</summary>
    private static void ReadLink(Statement link, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (!link.Has(Parts.Title) && !link.Has(Parts.Id) && link.Find(Parts.Name) is { } name)
            name.Part = Parts.Title;
        foreach (var value in link.Values)
        {
            if (value.Part == Parts.Id)
                value.Text = QualifiedId.OfLink(value.Text, link.Owner).ToText(workspace.Arena);
        }
    }

    /// <summary>$0 does not repeat: it is the number in the record's own catalogue, or else the first with its ISIL.</summary>
    private static void WriteLink(Statement link, FieldRecord record, ref Field field, Workspace workspace)
    {
        var ids = link.Values.ToArray().Where(value => value.Part == Parts.Id).ToList();
        if (ids.Count == 0 || record.SubfieldsOf(field)[0].Code != '0')
            return;
        var own = ids.Find(value => QualifiedId.OfLink(value.Text, link.Owner) is { Id.IsEmpty: false } id && id.Isil == link.Owner.Catalogue);
        foreach (var id in ids)
            id.IsCarried = id == (own ?? ids[0]);
        (field.First, field.Count) = (field.First + ids.Count - 1, field.Count - ids.Count + 1);
        record.SubfieldsOf(field)[0].Value = own is null ? ids[0].Text : QualifiedId.Parse(own.Text).Id;
    }
}
