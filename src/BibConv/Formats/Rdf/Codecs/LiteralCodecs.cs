using System.Globalization;
using BibConv.Mapping;
using BibConv.Model;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf.Codecs;

/// <summary>No codec: a plain literal.</summary>
internal class LiteralCodec(CodecSite site) : RdfCodec(site)
{
    public override bool Write(GraphBuilder builder, Statement statement, Value? value) => builder.EmitText(Property, value!.Text, statement);

    public override bool Read(GraphReader reader, int triple) => Add(reader, triple, reader.TextOf(triple));
}

/// <summary><c>merged</c>: read into the first statement of the element that lacks the part, as extent and dimensions make one description.</summary>
internal sealed class MergedCodec(CodecSite site) : LiteralCodec(site)
{
    public override bool Read(GraphReader reader, int triple)
    {
        foreach (var statement in reader.Description.Statements)
        {
            if (statement.Element == Rule.Target.Element && !statement.Has(Part) && statement[Parts.Script] == reader.ScriptOf(triple))
                return reader.Add(statement, Part, reader.TextOf(triple), triple);
        }

        return base.Read(reader, triple);
    }
}

/// <summary><c>unless-set</c>: a literal that repeats what another property of the same node may say.</summary>
internal sealed class UnlessSetCodec(CodecSite site) : LiteralCodec(site)
{
    public override bool Repeats => true;

    public override bool Read(GraphReader reader, int triple)
    {
        var statement = reader.Open(Rule, triple);
        foreach (var value in statement.Values)
        {
            if (value.Part == Part && value.Text == reader.TextOf(triple))
                return reader.Claim(statement, triple, value);
        }

        return base.Read(reader, triple);
    }
}

/// <summary><c>except PREFIX</c>: a literal, unless it starts so.</summary>
internal sealed class ExceptCodec(CodecSite site) : LiteralCodec(site)
{
    private readonly Text _prefix = Text.From(site.Argument);

    public override bool Write(GraphBuilder builder, Statement statement, Value? value) => !value!.Text.StartsWith(_prefix) && base.Write(builder, statement, value);
}

/// <summary><c>cataloguing-language</c>: a literal that is tagged as German if the record was catalogued in German.</summary>
internal sealed class CataloguingLanguageCodec(CodecSite site) : LiteralCodec(site)
{
    private static readonly Text German = Text.From("de");

    public override bool Write(GraphBuilder builder, Statement statement, Value? value) =>
        builder.EmitText(Property, value!.Text, statement, statement.Owner.Record.Is(Parts.Language, "ger"u8) ? German : default);

    public override bool Read(GraphReader reader, int triple)
    {
        if (reader[triple].Language == German)
            reader.Description.Record.Set(Parts.Language, "ger"u8);
        return base.Read(reader, triple);
    }
}

/// <summary><c>typed DATATYPE</c>: a literal of that datatype.</summary>
internal sealed class TypedCodec(CodecSite site) : RdfCodec(site)
{
    private readonly Term _datatype = site.TermArgument;

    public override bool Write(GraphBuilder builder, Statement statement, Value? value) => Emit(builder, Node.Literal(value!.Text, _datatype));

    public override bool Read(GraphReader reader, int triple) => reader[triple].Term?.Name == _datatype.Name && Add(reader, triple, reader.TextOf(triple));
}

/// <summary><c>date</c>, <c>date-time</c> and <c>day-start</c> (a day as its first moment): the model's dates with their XSD datatypes.</summary>
internal sealed class DateCodec(CodecSite site, DateCodec.Form form) : RdfCodec(site)
{
    private static readonly LossReason Superseded = LossReason.Ignored("the graph holds two versions of the record, and this is the time of the earlier");

    private readonly Term _dateTime = site.Vocabulary["xsd:dateTime"];
    private readonly Vocabulary _vocabulary = site.Vocabulary;

    internal enum Form
    {
        Date,
        DateTime,
        DayStart,
    }

    /// <summary>A year, month or day as a literal; none if the text is no such date.</summary>
    public static Node Literal(Text date, Vocabulary vocabulary, Arena arena) =>
        date.Length > 10 || Dates.FromCompact(Dates.ToCompact(date, arena), arena) != date ? default
        : Node.Literal(date, vocabulary[date.Length == 4 ? "xsd:gYear" : date.Length == 7 ? "xsd:gYearMonth" : "xsd:date"]);

    public override bool Write(GraphBuilder builder, Statement statement, Value? value) => form switch
    {
        Form.Date => Emit(builder, Literal(value!.Text, _vocabulary, builder.Arena)),
        Form.DayStart => value!.Text.Length == 10 && Emit(builder, Node.Literal(builder.Arena.Concat(value.Text, "T00:00:00"u8), _dateTime)),
        _ => value!.Text.Length == 21 && Emit(builder, Node.Literal(builder.Arena.Concat(value.Text, "00"u8), _dateTime)),
    };

    public override bool Read(GraphReader reader, int triple)
    {
        var (text, arena) = (reader.TextOf(triple), reader.Arena);
        if (form == Form.DateTime && reader.About(reader.SubjectOf(triple), Property.Name)[^1] != triple)
            return reader.Ignore(triple, Superseded);
        return Add(reader, triple, form == Form.DateTime
            ? Dates.FromCompactTimestamp(Dates.ToCompactTimestamp(text, arena), arena)
            : Dates.FromCompact(Dates.ToCompact(text, arena), arena));
    }
}

/// <summary><c>join PART...</c>: those parts as one literal, with ISBD's signs between. It is read into the first, or into <c>value</c> if that is listed.</summary>
internal sealed class JoinCodec(CodecSite site) : RdfCodec(site)
{
    private readonly Part[] _parts = [.. site.Arguments.Skip(1).Prepend(site.Argument)
        .Select(name => ModelSchema.Of(site.Mappings).PartNamed(site.Rule.Target.Element, name, site.Rule.Row.Cells))];

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        Text text = default;
        foreach (var part in _parts)
        {
            var sign = part == Parts.Other ? " : "u8 : part == Parts.Responsibility ? " / "u8 : part == Parts.Value ? " "u8
                : part == Parts.PartNumber || part == Parts.PartTitle ? (text.EndsWith("."u8) ? " "u8 : ". "u8) : ", "u8;
            if (statement.Find(part) is { IsCarried: false })
                text = builder.Arena.Join(text, sign, Display.All(statement, part, sign));
            else if (part == _parts[0] && statement.Has(part))
                return false;
        }

        return builder.EmitText(Property, text, statement);
    }

    public override bool Read(GraphReader reader, int triple) => Add(reader, triple, reader.TextOf(triple), _parts.Contains(Parts.Value) ? Parts.Value : _parts[0]);
}

/// <summary><c>heading</c>: a heading on one line, unless a row has written its link to an authority file.</summary>
internal sealed class HeadingCodec(CodecSite site) : RdfCodec(site)
{
    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        foreach (var id in statement.Values)
        {
            if (id.Part == Parts.Id && id.IsCarried && AuthorityCodec.TryAuthority(id.Text, builder.Iris, builder.Arena, out _))
                return false;
        }

        return builder.EmitText(Property, Display.Heading(statement), statement);
    }

    public override bool Read(GraphReader reader, int triple) => Add(reader, triple, reader.TextOf(triple), Parts.Name);
}

/// <summary><c>bounding-box</c>: the four coordinates of a map as a GeoSPARQL polygon.</summary>
internal sealed class BoundingBoxCodec(CodecSite site) : RdfCodec(site)
{
    private static readonly Part[] Sides = [Part.Named("west"), Part.Named("east"), Part.Named("north"), Part.Named("south")];

    private readonly Term _asText = site.Vocabulary["geo:asWKT"], _datatype = site.Vocabulary["geo:wktLiteral"];

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        if (Array.ConvertAll(Sides, side => Degrees(statement[side].ToString())) is not [{ } west, { } east, { } north, { } south])
            return false;
        Array.ForEach(Sides, side => statement.Take(side));
        var mark = builder.Open();
        builder.Emit(_asText, Node.Literal(builder.Arena.Copy($"POLYGON(({west} {south}, {east} {south}, {east} {north}, {west} {north}, {west} {south}))"), _datatype));
        return Emit(builder, builder.Close(mark));
    }

    public override bool Read(GraphReader reader, int triple)
    {
        var source = reader.First(reader[triple], _asText.Name);
        var numbers = reader.TextOf(source).ToString().Split(['(', ')', ',', ' '], StringSplitOptions.RemoveEmptyEntries).Skip(1)
            .Select(word => decimal.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) <= 180 ? number : (decimal?)null).ToList();
        if (numbers.Count is not (2 or 10) || numbers.Contains(null))
            return false;
        var (longitudes, latitudes) = (numbers.Where((_, i) => i % 2 == 0).ToList(), numbers.Where((_, i) => i % 2 == 1).ToList());
        var box = reader.Open(Rule, triple);
        decimal?[] degrees = [longitudes.Min(), longitudes.Max(), latitudes.Max(), latitudes.Min()];
        for (var i = 0; i < Sides.Length; i++)
            reader.Add(box, Sides[i], Text.From(string.Create(CultureInfo.InvariantCulture, $"{"EWNS"[(i / 2 * 2) + (degrees[i] < 0 ? 1 : 0)]}{Math.Abs(degrees[i]!.Value):000.000000}")), source);
        return reader.Claim(box, triple);
    }

    /// <summary>Reads <c>E010.415555</c>, <c>+010.415555</c> or <c>E0102456</c> (degrees, minutes, seconds).</summary>
    private static string? Degrees(string text)
    {
        if (text.Length < 4 || !decimal.TryParse(text.AsSpan(char.IsAsciiDigit(text[0]) ? 0 : 1), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number))
            return null;
        if (text.Length == 8 && !text.Contains('.'))
            number = decimal.Floor(number / 10000) + (decimal.Floor(number / 100 % 100) / 60) + (number % 100 / 3600);
        return number > 180 ? null : (text[0] is 'W' or 'S' or '-' ? -number : number).ToString("0.######", CultureInfo.InvariantCulture);
    }
}
