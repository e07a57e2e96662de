using BibConv.Mapping;
using BibConv.Model;

namespace BibConv.Formats.Rdf.Codecs;

/// <summary><c>statement</c>: <c>Place ; Place : Name, date</c>, without placeholders for the unknown.</summary>
internal class PlaceAndNameCodec(CodecSite site) : RdfCodec(site)
{
    public override bool Write(GraphBuilder builder, Statement statement, Value? value) =>
        builder.EmitText(Property, builder.Arena.Join(Compose(statement), ", "u8, statement.Take(Parts.Date)), statement);

    public override bool Read(GraphReader reader, int triple)
    {
        if (!reader.TextOf(triple).Split(" : "u8, out var place, out var name))
            return Add(reader, triple, place, Parts.Name);
        var statement = reader.Open(Rule, triple);
        return reader.Add(statement, Parts.Place, place, triple) | reader.Add(statement, Parts.Name, name, triple);
    }

    protected static Text Compose(Statement statement)
    {
        var text = statement.Owner.Arena.Begin();
        foreach (var value in statement.Values)
        {
            if ((value.Part == Parts.Place || value.Part == Parts.Name) && !Display.IsPlaceholder(value.Text))
                text.AppendItem(value.Part == Parts.Place ? " ; "u8 : " : "u8, value.Take());
        }

        return text.End();
    }
}

/// <summary>
/// <c>imprint [dated]</c>: the statement of a current publisher. Reading takes it apart along the places and publishers that the record also
/// has singly, so that a colon within a name does no harm.
/// </summary>
internal sealed class ImprintCodec(CodecSite site) : PlaceAndNameCodec(site)
{
    private readonly bool _isDated = site.Arguments is ["dated"];

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        var hasName = false;
        foreach (var name in statement.Values)
            hasName |= name.Part == Parts.Name && !Display.IsPlaceholder(name.Text);
        return hasName && Display.IsCurrentPublication(statement) && (_isDated ? base.Write(builder, statement, value) : builder.EmitText(Property, Compose(statement), statement));
    }

    public override bool Read(GraphReader reader, int triple)
    {
        if (reader.TextOf(triple) is not { IsEmpty: false } rest)
            return false;
        var statement = reader.Open(Rule, triple);
        var (places, names) = (reader.About(reader.Root, "rdau:P60163"), reader.About(reader.Root, "dc:publisher"));
        for (var isName = false; !rest.IsEmpty;)
        {
            var (place, name) = (isName ? 0 : LongestKnown(reader, places, rest), LongestKnown(reader, names, rest));
            isName |= place == 0 ? name > 0 || !rest.Contains(" : "u8) : name == rest.Length;
            var length = (isName ? name : place) is > 0 and var known ? known : UpToSign(rest, isName);
            reader.Add(statement, isName ? Parts.Name : Parts.Place, rest[..length].Trim(), triple);
            rest = rest[length..];
            if (rest.StartsWith(", "u8))
                return reader.Add(statement, Parts.Date, rest[2..], triple);
            isName = rest.StartsWith(" : "u8);
            rest = rest[Math.Min(3, rest.Length)..];
        }

        return true;
    }

    private static int UpToSign(Text text, bool isName) =>
        text.IndexOf(" : "u8) is not (> 0 and var colon) ? text.Length : !isName && text[..colon].IndexOf(" ; "u8) is > 0 and var semicolon ? semicolon : colon;

    /// <summary>The length of the longest value that the text starts with and that a sign or the end follows.</summary>
    private static int LongestKnown(GraphReader reader, List<int> triples, Text text)
    {
        var longest = 0;
        foreach (var known in triples.Select(reader.TextOf))
        {
            if (known.Length > longest && text.StartsWith(known) && text[known.Length..] is var rest
                && (rest.IsEmpty || rest.StartsWith(" ; "u8) || rest.StartsWith(" : "u8) || (rest.StartsWith(", "u8) && !rest.Contains(" : "u8) && !Display.Year(rest).IsEmpty)))
            {
                longest = known.Length;
            }
        }

        return longest;
    }
}

/// <summary><c>current</c>: a place or name of a current publisher. Earlier publishers and placeholders are left out, as the DNB does.</summary>
internal sealed class CurrentPublisherCodec(CodecSite site) : RdfCodec(site)
{
    public override bool Repeats => true;

    public override bool Write(GraphBuilder builder, Statement statement, Value? value) =>
        !Display.IsPlaceholder(value!.Text) && Display.IsCurrentPublication(statement) && builder.EmitText(Property, value.Text, statement);

    public override bool Read(GraphReader reader, int triple)
    {
        var text = reader.TextOf(triple);
        Statement? loose = null;
        foreach (var statement in reader.Description.Statements)
        {
            if (statement.Element != Rule.Target.Element || !Rule.Target.Matches(statement) || statement[Parts.Script] != reader.ScriptOf(triple))
                continue;
            foreach (var value in statement.Values)
            {
                if (value.Part == Part && value.Text == text)
                    return reader.Claim(statement, triple, value);
            }

            // What no imprint names is gathered in one statement.
            if (reader.PredicateOf(statement.Values[^1].Origin is >= 0 and var origin ? origin : triple).Name != "rdau:P60333")
                loose = statement;
        }

        if (loose is null)
            return Add(reader, triple, text);
        // Places come before names, whichever row is first.
        var names = Array.FindAll(loose.Values.ToArray(), value => Part == Parts.Place && value.Part == Parts.Name);
        Array.ForEach(names, loose.Remove);
        var isRead = reader.Add(loose, Part, text, triple);
        Array.ForEach(names, name => loose.Add(name.Part, name.Text, name.Origin));
        return isRead;
    }
}

/// <summary><c>issued</c>: <c>2007</c>, <c>1963-2008</c> or <c>1927-</c> from the coded dates, or else the year in the imprint.</summary>
internal sealed class IssuedCodec(CodecSite site) : RdfCodec(site)
{
    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        var start = IsYear(statement[Parts.Start]) ? statement.Take(Parts.Start) : default;
        foreach (var publication in statement.Owner.Statements)
        {
            if (publication.Element == Elements.Publication && publication.Find(Parts.Date) is { } date && Display.IsCurrentPublication(publication)
                && Display.Year(date.Text) is { IsEmpty: false } year && (start.IsEmpty || year == start))
            {
                start = Display.Year(date.Take());
            }
        }

        var (type, end) = (statement[Parts.DateType], statement[Parts.End]);
        var isRange = type.IsEmpty ? !end.IsEmpty : "cdmuik"u8.Contains(type[0]) && (type[0] is (byte)'c' or (byte)'d' or (byte)'u' || !end.IsEmpty);
        return !start.IsEmpty && Emit(builder, Node.Literal(isRange ? builder.Arena.Concat(start, "-"u8, IsYear(end) ? end : default) : start));
    }

    public override bool Read(GraphReader reader, int triple)
    {
        var (text, resource) = (reader.TextOf(triple), reader.Description.Resource);
        if (resource.Has(Parts.Start) || !reader.Add(resource, Parts.Start, Display.Year(text), triple))
            return false;
        if (text.Length is 5 or 9 && text[4] == '-' && (text.Length == 5 || text[5..].IsDigits))
            resource.Add(Parts.End, text.Length == 5 ? "9999"u8 : text[5..], triple);
        else if (text.Length != 4 || reader[triple].Term is not null)
            reader.ReportChange(triple, "is kept in the imprint, but only its year is written in RDF, as a string");

        var publication = reader.Description.Find(Elements.Publication, Parts.Function, "publication"u8);
        if (publication is null)
            (publication = reader.Description.Add(Elements.Publication)).Add(Parts.Function, "publication"u8);
        if (!publication.Has(Parts.Date))
            publication.Add(Parts.Date, text, triple);
        return true;
    }

    private static bool IsYear(Text text) => text.Length == 4 && text.IsDigits && !text.Is("9999"u8) && !text.Is("0000"u8);
}

/// <summary><c>projected-date</c>: when the resource is to appear. The day is kept with the trade's availability, since the projected date has only a month.</summary>
internal sealed class ProjectedDateCodec(CodecSite site) : RdfCodec(site)
{
    private static readonly Part Day = Part.Named("publicationDate");

    private readonly Vocabulary _vocabulary = site.Vocabulary;

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        var date = statement.Take(Parts.Value);
        foreach (var availability in statement.Owner.Statements)
        {
            if (availability.Element == Elements.Availability && availability.Find(Day) is { } day && day.Text.StartsWith(date) && availability.Values.Length == 1)
                date = day.Take();
        }

        return Emit(builder, DateCodec.Literal(date, _vocabulary, builder.Arena));
    }

    public override bool Read(GraphReader reader, int triple)
    {
        var date = Dates.FromCompact(Dates.ToCompact(reader.TextOf(triple), reader.Arena), reader.Arena);
        if (!Add(reader, triple, date[..Math.Min(7, date.Length)], Parts.Value))
            return false;
        if (date.Length > 7)
            reader.Description.Add(Elements.Availability).Add(Day, date, triple);
        return true;
    }
}
