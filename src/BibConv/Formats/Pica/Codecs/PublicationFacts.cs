using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Codecs;

/// <summary>PICA has the date of publication in 011@, apart from place and publisher, and as printed only where that differs from the years.</summary>
internal static class PublicationFacts
{
    private static readonly Tag Years = Tag.Of("011@");

    private static ReadOnlySpan<byte> Open => "9999"u8;

    /// <summary>Adds the place or publisher of a volume's set.</summary>
    public static void AddInherited(Statement publication, in Piece piece)
    {
        if (!publication.Has(Parts.Function))
            publication.Add(Parts.Function, PartTitles.Inherited);
        if (piece.Part != PicaParts.Imprint)
        {
            publication.Add(piece.Part, piece.Text, piece.Origin);
            return;
        }

        piece.Text.Split(" : "u8, out var places, out var name);
        while (!places.IsEmpty)
        {
            places.Split(" ; "u8, out var place, out places);
            publication.Add(Parts.Place, place, piece.Origin);
        }

        publication.Add(Parts.Name, name, piece.Origin);
    }

    public static void Complete(Description description)
    {
        Statement? dated = null, current = null, inherited = null;
        foreach (var statement in description.Statements)
        {
            if (statement.Element != Elements.Publication || statement.IsTwin)
                continue;
            if (statement.Is(Parts.Function, PartTitles.Inherited))
                inherited = statement;
            else if (!statement.Is(Parts.Function, "publication"u8))
                continue;
            else if (!statement.Has(Parts.Place) && !statement.Has(Parts.Name))
                dated ??= statement;
            else if (current is null || (statement.Is(Parts.Sequence, "current"u8) && !current.Is(Parts.Sequence, "current"u8)))
                current = statement;
        }

        if (current is null)
            (current = inherited)?.Set(Parts.Function, "publication"u8);
        else
            inherited?.Clear();

        var resource = description.Resource;
        if (dated is not null && current is not null)
            PicaCodecs.Move(dated, current, except: Parts.Function);
        if (dated is null && resource.Find(Parts.Start) is { } start)
        {
            if (current is null)
                (current = description.Add(Elements.Publication)).Add(Parts.Function, "publication"u8);
            description.AddOrigin(current.Add(Parts.Date, Spell(description), start.Origin), resource.Find(Parts.End)?.Origin ?? Value.Inferred);
        }

        if (Levels.IsContinuing(description) && resource.Has(Parts.Start) && !resource.Has(Parts.End))
            resource.Add(Parts.End, Open);
    }

    public static void Write(Description description, FieldRecord record)
    {
        var (resource, arena) = (description.Resource, description.Arena);
        Statement? current = null;
        foreach (var statement in description.Statements)
        {
            if (statement.Element == Elements.Publication && !statement.IsTwin && (current is null || (!current.Has(Parts.Date) && statement.Has(Parts.Date))) && Display.IsCurrentPublication(statement))
                current = statement;
        }

        if (current is not null && Levels.IsContinuing(description) && !current.Has(Parts.Sequence))
            current.Add(Parts.Sequence, "current"u8);
        var date = current?.Find(Parts.Date);
        if (!IsYear(resource[Parts.Start]) && date is not null && Display.Year(date.Text) is { IsEmpty: false } year)
            resource.Set(Parts.Start, year);
        // After these types of date comes no last year, but a copyright, a month or an original.
        if (resource.Find(Parts.End) is { } second && (!IsYear(second.Text) || resource[Parts.DateType] is [(byte)'t' or (byte)'e' or (byte)'r' or (byte)'p']))
        {
            if (resource.Is(Parts.DateType, "r"u8) && IsYear(second.Text))
                description.Add(Element.Named("original")).Add(Parts.Date, second.Text, second.Origin);
            description.AddOrigin(resource.Find(Parts.Start), second.Origin);
            resource.Remove(second);
        }

        record.AddField(Years);
        if (resource.Find(Parts.Start) is { } start && IsYear(start.Text))
            record.AddSubfield((byte)'a', Respell(start.Take(), 'u', 'X', arena), start.Origin);
        if (resource.Find(Parts.End) is { } end)
            record.AddSubfield((byte)'b', Respell(end.Take(), 'u', 'X', arena), end.Origin);
        if (description.Find(Element.Named("original"), Parts.Date) is { } original && IsYear(original.Text))
            record.AddSubfield((byte)'r', original.Take(), original.Origin);
        if (date is not null && (date.Take() != Spell(description) || record.Last.Count == 0))
            record.AddSubfield((byte)'n', date.Text, date.Origin);
        if (record.Last.Count == 0)
            record.RemoveField(record.Fields.Length - 1);
    }

    /// <summary>PICA has X for an unknown digit, the model u.</summary>
    public static Text Respell(Text year, char from, char to, Arena arena)
    {
        if (!year.Span.Contains((byte)from))
            return year;
        year.Span.Replace(arena.Allocate(year.Length, out var result), (byte)from, (byte)to);
        return result;
    }

    private static Value? Find(this Description description, Element element, Part part)
    {
        foreach (var statement in description.Statements)
        {
            if (statement.Element == element && statement.Find(part) is { } value)
                return value;
        }

        return null;
    }

    private static bool IsYear(Text text) => text.Length == 4 && char.IsAsciiDigit((char)text[0]) && !text.Is(Open);

    /// <summary>The date that the years alone give.</summary>
    private static Text Spell(Description description)
    {
        var (start, end) = (description.Resource[Parts.Start], description.Resource[Parts.End]);
        var text = !end.IsEmpty && end != start ? description.Arena.Concat(start, "-"u8, end)
            : end.IsEmpty && Levels.IsContinuing(description) ? description.Arena.Concat(start, "-"u8) : start;
        return Respell(text, 'u', 'X', description.Arena);
    }
}
