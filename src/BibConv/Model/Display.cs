namespace BibConv.Model;

/// <summary>Composes the strings that formats without subfields show. Each takes the values that it uses.</summary>
internal static class Display
{
    private static readonly Part[] Musical = [Part.Named("medium"), Part.Named("key"), Part.Named("arrangement")];
    private static readonly Part[] OfVersion = [Part.Named("form"), Parts.Language, Part.Named("version")];

    /// <summary>A heading on one line: <c>Deutschland (DDR). Volksarmee -- Geschichte</c>. Without the title, it ends where a work's title begins.</summary>
    public static Text Heading(Statement statement, bool withTitle = true)
    {
        var text = statement.Owner.Arena.Begin();
        foreach (var value in statement.Values)
        {
            var part = value.Part;
            if (!withTitle && (part == Parts.Title || part == Parts.WorkTitle))
                break;
            if (part == Parts.Qualifier || part == Parts.Number || part == Parts.Date || part == Parts.Place)
            {
                var bracketed = value.Text.StartsWith("("u8) || value.Text.EndsWith(")"u8);
                text.Append(bracketed ? " "u8 : " ("u8);
                text.Append(value.Take());
                text.Append(bracketed ? ""u8 : ")"u8);
            }
            else if (part == Parts.Name || part == Parts.Numeration)
            {
                text.AppendItem(" "u8, value.Take());
            }
            else if (part == Parts.Addition || Array.IndexOf(Musical, part) >= 0 || (part == Parts.PartNumber && statement.Has(Musical[0])))
            {
                text.AppendItem(value.Text.StartsWith("("u8) ? " "u8 : ", "u8, value.Take());
            }
            else if (part == Parts.Subunit || part == Parts.WorkTitle || part == Parts.PartNumber || part == Parts.PartTitle || Array.IndexOf(OfVersion, part) >= 0)
            {
                text.AppendItem(text.Span.EndsWith("."u8) ? " "u8 : ". "u8, value.Take());
            }
            else if (part == Parts.Subdivision || part == Parts.FormSubdivision || part == Parts.PeriodSubdivision || part == Parts.PlaceSubdivision)
            {
                text.AppendItem(" -- "u8, value.Take());
            }
        }

        return text.End().Trim();
    }

    /// <summary>All values of a part, joined.</summary>
    public static Text All(Statement statement, Part part, ReadOnlySpan<byte> separator)
    {
        Text text = default;
        foreach (var value in statement.Values)
        {
            if (value.Part == part)
                text = statement.Owner.Arena.Join(text, separator, value.Take());
        }

        return text;
    }

    /// <summary>Numbering and part titles. <paramref name="inLevel"/> joins a number to its title, <paramref name="betweenLevels"/> the rest.</summary>
    public static Text PartLevels(Statement title, ReadOnlySpan<byte> inLevel, ReadOnlySpan<byte> betweenLevels)
    {
        var text = title.Owner.Arena.Begin();
        Part? previous = null;
        foreach (var value in title.Values)
        {
            if (value.Part != Parts.PartNumber && value.Part != Parts.PartTitle)
                continue;
            text.AppendItem(previous == Parts.PartNumber && value.Part == Parts.PartTitle ? inLevel : betweenLevels, value.Take());
            previous = value.Part;
        }

        return text.End();
    }

    /// <summary>True for the placeholders of an unknown place or publisher.</summary>
    public static bool IsPlaceholder(Text text) =>
        text.StartsWith("["u8) && (System.Text.Ascii.EqualsIgnoreCase(text.Span, "[s.n.]"u8) || System.Text.Ascii.EqualsIgnoreCase(text.Span, "[s.l.]"u8)
            || text.EndsWith(" nicht ermittelbar]"u8) || text.EndsWith(" not identified]"u8));

    /// <summary>True for a statement of who publishes the resource now, as opposed to earlier publishers, printers and distributors.</summary>
    public static bool IsCurrentPublication(Statement statement)
    {
        if (!IsPublication(statement))
            return false;
        if (statement.Is(Parts.Sequence, "current"u8))
            return true;
        foreach (var other in statement.Owner.Statements)
        {
            if (other.Element == statement.Element && other.Is(Parts.Sequence, "current"u8) && IsPublication(other))
                return false;
        }

        return !statement.Is(Parts.Sequence, "intervening"u8);
    }

    /// <summary>The first run of four digits, as in <c>[ca. 2023]</c>; empty if there is none.</summary>
    public static Text Year(Text date)
    {
        for (var i = 0; i + 4 <= date.Length; i++)
        {
            if (date.Slice(i, 4).IsDigits)
                return date.Slice(i, 4);
        }

        return default;
    }

    private static bool IsPublication(Statement statement) =>
        statement.Element == Elements.Publication && statement.Is(Parts.Function, "publication"u8);
}
