using BibConv.Model;

namespace BibConv.Formats.Pica;

/// <summary>
/// An expansion as one text, the way K10plus shows it: <c>Kohnle, Armin *1960-* ; ID: gnd/113304455</c>, or
/// <c>Title / Creator. - Place : Publisher, 2002- ; ZDB-ID: 21675260</c>. The kind of a heading follows it as at the DNB: <c>[Tp]</c>.
/// </summary>
internal static class ExpansionText
{
    /// <summary>No real expansion comes near this, and a longer one is left unread.</summary>
    private const int Longest = 20_000;

    private static ReadOnlySpan<byte> Area => ". - "u8;

    /// <summary>True for what follows <c> ; </c>, <c> *</c> or <c> [</c> inside an expansion, as opposed to a volume number or a role.</summary>
    public static bool IsAnnotation(ReadOnlySpan<byte> text) =>
        text.StartsWith("ID: "u8) || (text.Length > 3 && text[3..].StartsWith("-ID: "u8))
        || (text[..Math.Min(text.Length, 24)].IndexOf((byte)'*') is > 3 and var end && text[..end].Contains((byte)'-') && text[..end].ContainsAnyInRange((byte)'0', (byte)'9'))
        || IsKind(text);

    public static Expansion Read(Text text, int origin, Expansion expansion)
    {
        text = text.Trim();
        if (text.Length > Longest)
            return expansion;
        if (!expansion.IsTitle)
        {
            ReadHeading(text, origin, expansion);
            return expansion;
        }

        if (text.SplitLast(" ; ZDB-ID: "u8, out text, out var zdb))
            expansion.ZdbNumber = new Piece(Parts.Id, zdb.Trim(), origin);
        text.Split(Area, out var title, out var areas);
        var isSet = expansion.Tag == PicaTags.Title;
        Text other = default, responsibility = default;
        if (title.SplitLast(" / "u8, out var before, out var creator) && IsName(creator, isSet))
        {
            title = before;
            ReadHeading(creator, origin, expansion);
        }

        if (isSet)
        {
            title.Split(" / "u8, out title, out responsibility);
            title.Split(" : "u8, out title, out other);
        }

        Add(expansion.Description, Parts.Title, title, origin);
        Add(expansion.Description, Parts.Other, other, origin);
        Add(expansion.Description, Parts.Responsibility, responsibility, origin);
        ReadAreas(areas, origin, expansion.Description);
        return expansion;
    }

    public static Text Write(Expansion expansion, Dialect dialect)
    {
        var text = expansion.Arena.Begin();
        Part? previous = null;
        foreach (var (part, value, _, _, _) in expansion.Description)
        {
            if (part == Parts.Title || part == Parts.PartNumber || part == Parts.PartTitle || part == Parts.Other)
                text.AppendItem(part == Parts.Other ? " : "u8 : previous == Parts.PartNumber && part == Parts.PartTitle ? ", "u8 : ". "u8, value);
            previous = part;
        }

        Append(text, expansion, Parts.Responsibility, " / "u8);
        if (expansion.Heading.Count > 0 && (text.Length > 0 || !expansion.IsTitle))
            WriteHeading(text, expansion, dialect);
        if (text.Length > 0)
        {
            Append(text, expansion, Parts.Edition, Area);
            var hasImprint = Append(text, expansion, PicaParts.Imprint, Area) | Append(text, expansion, Parts.Place, Area, " ; "u8);
            hasImprint |= Append(text, expansion, Parts.Name, hasImprint ? " : "u8 : Area);
            Append(text, expansion, Parts.Date, hasImprint ? ", "u8 : Area);
            Append(text, expansion, Parts.Extent, Area);
            Append(text, expansion, PicaParts.Issn, ". - ISSN "u8);
            Append(text, expansion, PicaParts.Isbn, ". - ISBN "u8);
        }

        if (text.Length > 0)
            text.AppendItem(" ; ZDB-ID: "u8, expansion.ZdbNumber.Text);
        return text.End();
    }

    /// <summary>Adds a name that may have its qualifier in angle brackets.</summary>
    public static void AddName(Text text, int origin, Expansion expansion)
    {
        Text qualifier = default;
        if (!expansion.IsTitle && text.EndsWith(">"u8) && text.SplitLast(" <"u8, out text, out qualifier))
            qualifier = qualifier[..^1];
        Add(expansion.Heading, Parts.Name, text, origin);
        Add(expansion.Heading, expansion.Entity == 'p' ? Parts.Addition : Parts.Qualifier, qualifier, origin);
    }

    private static bool IsKind(ReadOnlySpan<byte> text) =>
        text is [(byte)'T', >= (byte)'a' and <= (byte)'z', (byte)']', ..] or [(byte)'T', >= (byte)'a' and <= (byte)'z', <= (byte)'9' or (byte)'z', (byte)']', ..];

    /// <summary>After a slash may also stand a subseries, so a name must look like one.</summary>
    private static bool IsName(Text text, bool isSet) =>
        text.Contains("ID: "u8) || text.EndsWith("*"u8) || (text.SplitLast(" ["u8, out _, out var tag) && IsKind(tag))
        || (!isSet && text.Span.Count(", "u8) == 1 && text.Span.Count((byte)' ') <= 3 && !text.Span.ContainsAnyInRange((byte)'0', (byte)'9'));

    private static void ReadHeading(Text text, int origin, Expansion expansion)
    {
        text = TakeAnnotations(text, origin, expansion);
        if (text is [(byte)'|', var letter, (byte)'|', ..])
            (expansion.Entity, text) = (letter == 'k' ? (byte)'b' : letter, text[3..]);
        if (expansion.Entity == 0 && (text.Contains(" *"u8) || text.StartsWith("$P"u8) || (expansion.IsTitle && text.Contains(", "u8) && !expansion.GndNumber.Text.Contains("-"u8))))
            expansion.Entity = (byte)'p';

        var (heading, code) = (expansion.Heading, (byte)0);
        while (!text.IsEmpty)
        {
            var end = 0;
            while (end < text.Length && !(text[end] == '$' && end + 1 < text.Length && (text[end + 1] is (byte)'X' or (byte)'a' or (byte)'P' || Expansion.PartOf(text[end + 1], 0, false) is not null)))
                end++;
            var value = text[..end].Trim();
            Text dates = default;
            if (value.EndsWith("*"u8) && value[..^1].SplitLast(" *"u8, out var name, out dates))
                value = name;
            if (heading.Count == 0)
                AddName(expansion.Entity == 'p' ? Inverted(value, expansion.Arena) : value, origin, expansion);
            else if (code == 'a')
                Add(heading, Parts.WorkTitle, value, origin);
            else if (code == 'c' && expansion.Entity == 'p')
                heading[0] = heading[0] with { Text = PersonalName.Compose(heading[0].Text, default, value, expansion.Arena) };
            else if (Expansion.PartOf(code, expansion.Entity, Expansion.IndexOf(heading, Parts.WorkTitle) >= 0) is { } part)
                Add(heading, part, value, origin);
            Add(heading, Parts.Dates, dates, origin);
            (code, text) = end < text.Length ? (text[end + 1], text[(end + 2)..]) : default;
        }
    }

    /// <summary>Takes out numbers and kinds. Where a work follows its creator, each has its own, and the last number is the link's.</summary>
    private static Text TakeAnnotations(Text text, int origin, Expansion expansion)
    {
        const int Most = 4;
        for (var i = 0; i < Most && text.SplitLast("ID: "u8, out var before, out var after) && before.Span.LastIndexOf(" ; "u8) is >= 0 and var at && before.Length - at <= 7; i++)
        {
            var number = after[..(after.Span.IndexOfAny(" :$"u8) is >= 0 and var end ? end : after.Length)];
            if (i == 0 && (number.StartsWith("gnd/"u8) || before.EndsWith("PND-"u8)))
                expansion.GndNumber = new Piece(Parts.Id, (number.StartsWith("gnd/"u8) ? number[4..] : number) is var id && id.EndsWith("."u8) ? id[..^1] : id, origin);
            if (before.EndsWith("GKD-"u8))
                expansion.Entity = (byte)'b';
            var rest = after[number.Length..].Trim();
            text = expansion.Arena.Join(before[..at], rest.StartsWith("$"u8) ? default : "$t"u8, rest.StartsWith(":"u8) ? rest[1..] : rest);
        }

        if (!text.SplitLast(" ["u8, out var heading, out var kind) || !IsKind(kind))
            return text;
        expansion.Entity = kind[1] == 'n' ? (byte)'p' : kind[1];
        return expansion.Arena.Concat(heading, kind[(kind.Span.IndexOf((byte)']') + 1)..]);
    }

    /// <summary>The GBV showed <c>Christian/von@Wolff</c>.</summary>
    private static Text Inverted(Text name, Arena arena)
    {
        if (name.Contains(", "u8) || name.Contains(" @"u8) || !name.Split("@"u8, out var forename, out var surname))
            return name;
        forename.Split("/"u8, out forename, out var prefix);
        return PersonalName.Compose(surname, forename, prefix, arena);
    }

    private static void ReadAreas(Text areas, int origin, List<Piece> description)
    {
        for (var hasImprint = false; !areas.IsEmpty;)
        {
            areas.Split(Area, out var area, out areas);
            if (area.StartsWith("ISSN "u8) || area.StartsWith("ISBN "u8))
            {
                Add(description, area[2] == 'S' ? PicaParts.Issn : PicaParts.Isbn, area[5..], origin);
                continue;
            }

            var isEdition = !hasImprint && !area.Contains(" : "u8) && areas[..Math.Min(areas.Length, 300)].Contains(" : "u8);
            Add(description, hasImprint ? Parts.Extent : isEdition ? Parts.Edition : PicaParts.Imprint, area, origin);
            hasImprint |= !isEdition;
        }
    }

    private static void WriteHeading(ByteBuffer text, Expansion expansion, Dialect dialect)
    {
        text.Append(expansion.IsTitle ? " / "u8 : default);
        var (start, isGbvPerson) = (text.Length, dialect == Dialect.Gbv2008 && expansion.Entity == 'p' && expansion.Tag[1] == '2');
        foreach (var (part, value, _, _, _) in expansion.Heading)
        {
            if (part == Parts.Name)
            {
                var name = value;
                var prefix = expansion.Entity == 'p' ? PersonalName.SplitPrefix(ref name, expansion.Arena) : default;
                if (isGbvPerson && name.Split(", "u8, out var surname, out var forename))
                    (name, prefix) = (expansion.Arena.Concat(expansion.Arena.Join(forename, "/"u8, prefix), "@"u8, surname), default);
                text.Append(name);
                text.AppendItem("$c"u8, prefix);
            }
            else if (part == Parts.Dates)
            {
                text.Append(expansion.Arena.Concat(" *"u8, value, "*"u8));
            }
            else if (CodeOf(part) is { } code)
            {
                text.AppendItem([(byte)'$', code], value);
            }
        }

        // The union catalogues show no kind, so it is added only where the field does not imply it.
        var isImplied = expansion.IsTitle ? expansion.Entity == 'p' && IsName(text.Content[start..], isSet: false)
            : expansion.Entity == (expansion.Tag[1] == '4' ? 's' : expansion.Tag[2] == '8' ? 'p' : 'b') || expansion.Tag[1] == '1' || (expansion.Entity == 'p' && text.Span[start..].IndexOf(" *"u8) >= 0);
        if (expansion.Entity is >= (byte)'a' and <= (byte)'z' && expansion.Entity != 'k' && (dialect == Dialect.Dnb || !isImplied))
            text.Append([(byte)' ', (byte)'[', (byte)'T', expansion.Entity, (byte)']']);
        text.AppendItem(isGbvPerson ? " ; PND-ID: "u8 : " ; ID: gnd/"u8, expansion.GndNumber.Text);
    }

    /// <summary>The code under which a heading's part is written; null if it has none.</summary>
    public static byte? CodeOf(Part part)
    {
        foreach (var code in "gbtndclpfmrsoxzj"u8)
        {
            if (Expansion.PartOf(code, (byte)'p', false) == part || Expansion.PartOf(code, 0, false) == part || Expansion.PartOf(code, 0, true) == part)
                return code;
        }

        return null;
    }

    private static bool Append(ByteBuffer text, Expansion expansion, Part part, ReadOnlySpan<byte> sign, ReadOnlySpan<byte> between = default)
    {
        var isFirst = true;
        foreach (var piece in expansion.Description)
        {
            if (piece.Part != part)
                continue;
            text.AppendItem(isFirst || between.IsEmpty ? sign : between, piece.Text);
            isFirst = false;
        }

        return !isFirst;
    }

    private static void Add(List<Piece> pieces, Part part, Text text, int origin)
    {
        if (text.Trim() is { IsEmpty: false } value)
            pieces.Add(new Piece(part, value, origin));
    }
}
