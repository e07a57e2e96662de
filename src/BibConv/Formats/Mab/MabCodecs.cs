using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>The codecs that <c>mappings/mab2/</c> may name, and how the fields of a group find their statement.</summary>
internal static class MabCodecs
{
    /// <summary>Fields come in order, so a group's statement is among the last few.</summary>
    private const int Lookback = 16;

    public static FieldDialect Dialect { get; } = new(
        TagLength: 3,
        new Dictionary<string, ValueCodec>(StringComparer.OrdinalIgnoreCase)
        {
            ["timestamp"] = new(Dates.FromCompactTimestamp, (text, arena) => Dates.ToCompactTimestamp(text, arena) is { IsEmpty: false } stamp ? stamp[..14] : default),
            ["gnd"] = new((text, arena) => text.StartsWith("("u8) ? text : arena.Concat(MabHeadings.Gnd, text), (text, _) => MabHeadings.GndNumber(text)),
            ["oclc"] = Prefixed("(OCoLC)"),
            ["zdb-number"] = Prefixed("(DE-600)"),
            ["union-number"] = Prefixed("(DE-599)"),
            ["after-issn"] = new((text, _) => text.StartsWith("ISSN "u8) ? text[5..].Trim() : text, (text, arena) => arena.Concat("ISSN "u8, text)),
            ["electronic"] = new((text, arena) => text[0] == 'c' ? PhysicalForms.Filled(text, arena) : default, (text, _) => text[0] == 'c' ? text : default),
            // The model's code for a microform begins with its category, and has an undefined third position.
            ["microform"] = new(
                (text, arena) => text[0] < 0x80 ? PhysicalForms.Filled(arena.Concat("h"u8, text[..1], " "u8, text[1..]), arena) : default,
                (text, arena) => text is [(byte)'h', < 0x80, < 0x80, ..] ? arena.Concat(text[1..2], text[3..]) : default),
            ["ddc-edition"] = new(DeweyEditions.FromLabel, DeweyEditions.ToLabel),
            ["after-colon"] = new((text, _) => text.StartsWith(":"u8) ? text[1..].Trim() : text, ValueCodec.Same),
            ["year"] = Only(text => text.Length == 4 && text.IsDigits && !text.Is("9999"u8)),
            ["url"] = Only(text => text.Contains("://"u8)),
            ["country"] = Only(text => text is [(byte)'X', _, (byte)'-', _, _, ..] && text.Length <= 9),
        },
        new Dictionary<string, FieldCodec>(StringComparer.OrdinalIgnoreCase)
        {
            ["several"] = new((statement, _, ref _, _) => Split(statement, MabTags.PartSeparator)),
            ["places"] = new((statement, _, ref _, _) => Split(statement, " ; "u8, Parts.Place)),
            ["completes"] = new(ReadCompletion),
            ["place-first"] = new(ReadPlaceFirst),
            ["all-parts"] = new(Write: WriteAllParts),
            ["redirected"] = new(MabLinks.ReadRedirected),
            ["isbn"] = MabNumbers.Standard("ISBN "),
            ["issn"] = MabNumbers.Standard("ISSN "),
            ["ismn"] = MabNumbers.Standard("ISMN "),
            ["notation"] = new(MabNumbers.ReadNotation, MabNumbers.WriteNotation),
            ["last-year"] = new(ReadLastYear) { Continues = (description, _, _, _, in _) => FindReproduction(description, other => other[Parts.Date].IsDigits) },
            ["person"] = new(MabHeadings.ReadPerson, MabHeadings.WriteName),
            ["body"] = new(MabHeadings.ReadBody, MabHeadings.WriteName),
            ["heading"] = new(Write: MabHeadings.WriteName),
            ["single"] = new(Write: (_, _, ref _, _) => { }),
            ["chain"] = new(MabChains.ReadLink, MabChains.WriteLink),
            ["chain-note"] = new(MabChains.ReadNote, MabChains.WriteNote),
            ["linked-place"] = new(MabHeadings.ReadLinked),
            ["record-number"] = new(MabLinks.ReadNumber, MabLinks.WriteNumber),
            ["reference"] = new(MabLinks.ReadReference, MabLinks.WriteReference),
            ["numbered"] = new(MabLinks.ReadNumbered, MabLinks.WriteNumbered),
            ["levels"] = new(Write: (title, record, ref field, _) => record.SubfieldsOf(field)[0].Value = Display.PartLevels(title, ", "u8, ". "u8)),
        })
    {
        TextFields = new() { Continues = OfGroup, Spreads = true },
    };

    /// <summary>Makes several values of one that has the separator.</summary>
    public static void Split(Statement statement, ReadOnlySpan<byte> separator, Part? part = null)
    {
        const int Most = 100;
        if (statement.Values is not [.., var last] || (part is not null && last.Part != part) || !last.Text.Split(separator, out var first, out var rest) || first.Trim().IsEmpty)
            return;
        last.Text = first.Trim();
        for (var count = 0; count < Most && rest.Split(separator, out var next, out var after); count++, rest = after)
            statement.Add(last.Part, next.Trim(), last.Origin);
        statement.Add(last.Part, rest.Trim(), last.Origin);
    }

    /// <summary>For a field whose numbers all come from one catalogue.</summary>
    private static ValueCodec Prefixed(string isil)
    {
        var prefix = Text.From(isil);
        return new((text, arena) => arena.Concat(prefix, text), (text, _) => text.StartsWith(prefix) ? text[prefix.Length..] : default);
    }

    private static ValueCodec Only(Func<Text, bool> accepts) => new((text, _) => accepts(text) ? text : default, (text, _) => accepts(text) ? text : default);

    private static Statement? OfGroup(Description description, FieldRule head, Target first, FieldRecord record, in Field field)
    {
        var (part, tag) = (first.Part!, field.Tag);
        if (first.Element == Elements.Reproduction)
        {
            // A record may describe several reproductions, and only the order of equal fields says which is meant.
            var function = first.Constants is [var constant, ..] ? constant.Text : default;
            return FindReproduction(description, other => (function.IsEmpty || !other.Has(Parts.Function) || other[Parts.Function] == function)
                && (!other.Has(part) || part == MabParts.Series));
        }

        var statements = description.Statements;
        for (var i = statements.Length - 1; i >= Math.Max(0, statements.Length - Lookback) && MabGroup.Of(tag) is not null; i--)
        {
            var other = statements[i];
            if (other.Element == first.Element && MabGroup.InOneSlot(MabGroup.SourceOf(other, record), tag))
                return first.Element != Elements.Chain && first.Matches(other) && (!other.Has(part) || part == Parts.Place || part == Parts.Code || part == Parts.Id) ? other : null;
        }

        return null;
    }

    private static Statement? FindReproduction(Description description, Func<Statement, bool> fits)
    {
        foreach (var statement in description.Statements[Math.Max(0, description.Statements.Length - (4 * Lookback))..])
        {
            if (statement.Element == Elements.Reproduction && fits(statement))
                return statement;
        }

        return null;
    }

    /// <summary>Appends the body to the title before it, as in <c>Annual report / Risø National Laboratory</c>.</summary>
    private static void ReadCompletion(Statement title, FieldRecord record, ref Field field, Workspace workspace)
    {
        const int Longest = 10_000;
        if (title.Values is not [.., var completed, var body] || completed.Part != body.Part || completed.Text.Length > Longest)
            return;
        completed.Text = workspace.Arena.Concat(completed.Text, " / "u8, body.Text);
        title.Owner.AddOrigin(completed, body.Origin);
        title.Remove(body);
    }

    private static void ReadPlaceFirst(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (statement.Values is [.., var agency, var place] && agency.Part == Parts.Agency)
            (agency.Part, agency.Text, agency.Origin, place.Part, place.Text, place.Origin) = (place.Part, place.Text, place.Origin, agency.Part, agency.Text, agency.Origin);
    }

    private static void WriteAllParts(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var text = workspace.Arena.Begin();
        foreach (var value in statement.Values)
            text.AppendItem(", "u8, value.Take());
        record.SubfieldsOf(field)[0].Value = text.End();
    }

    private static void ReadLastYear(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var (first, last) = (statement.Find(Parts.Date)!, statement.Values[^1]);
        if (first == last)
        {
            last.Text = workspace.Arena.Concat("-"u8, last.Text);
            return;
        }

        first.Text = first.Text == last.Text ? first.Text : workspace.Arena.Concat(first.Text, "-"u8, last.Text);
        statement.Owner.AddOrigin(first, last.Origin);
        statement.Remove(last);
    }
}
