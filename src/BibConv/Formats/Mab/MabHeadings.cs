using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>Headings as RAK spells them in one text: <c>Otto &lt;Bayern, Herzog&gt; [Hrsg.]</c>, <c>Bayern / Landtag &lt;München&gt;</c>.</summary>
internal static class MabHeadings
{
    /// <summary>A linked text begins with a record number, filled up with blanks to this width.</summary>
    public const int NumberWidth = 20;

    public static ReadOnlySpan<byte> Gnd => "(DE-588)"u8;

    /// <summary>Empty for an id of another authority file.</summary>
    public static Text GndNumber(Text id) => id.StartsWith(Gnd) ? id[Gnd.Length..] : id.Split("d-nb.info/gnd/"u8, out _, out var number) ? number : default;

    /// <summary>Takes the record number off the start of a linked text; it is empty where <c>|</c> stands in for it, or where there is none.</summary>
    public static Text TakeNumber(ref Text text)
    {
        if (text.StartsWith("|"u8))
        {
            text = text[1..].Trim();
            return default;
        }

        var width = Math.Min(text.Length, NumberWidth);
        var number = text[..width].Trim();
        if (number.Span.Contains((byte)' ') || !number.Span.ContainsAnyInRange((byte)'0', (byte)'9') || !System.Text.Ascii.IsValid(number.Span))
            return default;
        text = text[width..].Trim();
        return number;
    }

    public static Text WithNumber(Text number, Text text, Arena arena) => arena.Concat(number, "                    "u8[number.Length..], text);

    public static void ReadPerson(Statement agent, FieldRecord record, ref Field field, Workspace workspace)
    {
        var name = agent.Find(Parts.Name)!;
        name.Text = name.Text.EndsWith(NonSort.End) && name.Text[..^2].SplitLast(NonSort.Begin, out var before, out var marked) && marked.StartsWith("["u8)
            ? workspace.Arena.Concat(before, marked) : name.Text;
        var function = TakeBracketed(name, " ["u8, ']');
        var addition = TakeBracketed(name, " <"u8, '>');
        agent.Add(addition.Length > 4 && addition[..4].IsDigits && addition[4] == '-' ? Parts.Dates : Parts.Addition, addition, name.Origin);
        if (function.Span.ContainsAnyInRange((byte)'0', (byte)'9'))
        {
            agent.Add(function.Contains("-"u8) ? Parts.Dates : Parts.Qualifier, function, name.Origin);
        }
        else if (!function.IsEmpty)
        {
            agent.Add(Parts.RoleTerm, function, name.Origin);
            var code = CodeList.Named(workspace.Mappings, "mab-role").ValueOf(function);
            if (!agent.Has(Parts.Role))
                agent.Add(Parts.Role, code.IsEmpty ? RoleTerms.CodeOf(function, workspace.Mappings) : code, name.Origin);
        }
    }

    public static void ReadBody(Statement agent, FieldRecord record, ref Field field, Workspace workspace)
    {
        const int MostLevels = 20;
        var name = agent.Find(Parts.Name)!;
        var (level, rest) = (name, name.Text);
        for (var count = 1; level is not null; count++)
        {
            if (count < MostLevels && rest.Split(" / "u8, out var own, out var lower) && !own.Trim().IsEmpty && own.Span.Count((byte)'<') == own.Span.Count((byte)'>'))
                (level.Text, rest) = (own.Trim(), lower.Trim());
            else
                rest = default;
            agent.Add(Parts.Qualifier, TakeBracketed(level, " <"u8, '>'), name.Origin);
            level = agent.Add(Parts.Subunit, rest, name.Origin);
        }
    }

    public static void ReadLinked(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var name = statement.Find(Parts.Name)!;
        var text = name.Text;
        if (TakeNumber(ref text) is var number && !text.IsEmpty)
        {
            name.Text = text;
            statement.Add(Parts.Id, number.IsEmpty || number.StartsWith("("u8) ? number : workspace.Arena.Concat(Gnd, number), name.Origin);
        }
    }

    public static void WriteName(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var heading = Compose(statement);
        if (statement.Element == Elements.Agent && !statement.Is(Parts.Kind, "body"u8) && !statement.Is(Parts.Kind, "meeting"u8) && MabTags.Indicator(field.Tag) == 'b')
        {
            var function = CodeList.Named(workspace.Mappings, "mab-role").CodeOf(statement[Parts.Role]);
            if (function.IsEmpty)
                function = statement.Has(Parts.RoleTerm) ? statement[Parts.RoleTerm] : RoleTerms.TermOf(statement[Parts.Role], workspace.Mappings);
            if (!function.IsEmpty)
            {
                statement.Take(Parts.Role);
                heading = workspace.Arena.Concat(heading, " ["u8, function, "]"u8);
            }
        }

        if (statement.Find(Parts.Role) is { IsCarried: true })
            statement.Take(Parts.RoleTerm);
        record.SubfieldsOf(field)[0].Value = heading;
    }

    /// <summary>The heading in one text. A person's dates are no part of it.</summary>
    public static Text Compose(Statement statement)
    {
        var text = statement.Owner.Arena.Begin();
        var isInBrackets = false;
        foreach (var value in statement.Values)
        {
            var part = value.Part;
            if (part == Parts.Qualifier || part == Parts.Addition || part == Parts.Numeration || part == Parts.Number || part == Parts.Date || part == Parts.Place)
            {
                text.Length -= isInBrackets ? 1 : 0;
                text.Append(isInBrackets ? ", "u8 : " <"u8);
                text.Append(value.Take());
                text.Append((byte)'>');
                isInBrackets = true;
            }
            else if (part == Parts.Name || part == Parts.Subunit || part == Parts.WorkTitle || part == Parts.PartNumber || part == Parts.PartTitle
                || part == Parts.Subdivision || part == Parts.PlaceSubdivision || part == Parts.PeriodSubdivision || part == Parts.FormSubdivision)
            {
                text.AppendItem(" / "u8, value.Take());
                isInBrackets = false;
            }
        }

        return text.End().Trim();
    }

    private static Text TakeBracketed(Value value, ReadOnlySpan<byte> opening, char closing)
    {
        if (value.Text[^1] != closing || !value.Text[..^1].SplitLast(opening, out var before, out var inside) || before.Trim().IsEmpty)
            return default;
        value.Text = before.Trim();
        return inside.Trim();
    }
}
