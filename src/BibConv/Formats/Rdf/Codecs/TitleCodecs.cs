using System.Globalization;
using BibConv.Model;

namespace BibConv.Formats.Rdf.Codecs;

/// <summary><c>title</c>: the title proper. The subseries of a serial makes a second title, <c>Main / number, title</c>, as in the ZDB.</summary>
internal sealed class TitleCodec(CodecSite site) : RdfCodec(site)
{
    /// <summary>Translates the PICA filing marks that leak into the DNB's RDF: <c>Der @Herr</c>, <c>x / {The y</c>.</summary>
    public static Text WithoutFilingMarks(GraphReader reader, int triple)
    {
        var text = WithoutFilingMarks(reader.TextOf(triple), reader.Description);
        if (text != reader.TextOf(triple))
            reader.ReportChange(triple, "has a filing mark of PICA, which is no part of the title");
        return text;
    }

    private static Text WithoutFilingMarks(Text text, Description description)
    {
        if (!description.Catalogue.Is("DE-101"u8))
            return text;
        if (text.Split(" {"u8, out var before, out var after) && !after.Contains("}"u8))
            text = description.Arena.Concat(before, " "u8, after);
        if (!text.Split(" @"u8, out before, out after) || after is not [not (byte)' ', ..] || before.Length - before.Span.LastIndexOf(". "u8) > 8)
            return text;
        var start = before.Span.LastIndexOf(". "u8) is >= 0 and var stop ? stop + 2 : 0;
        return description.Arena.Concat(before[..start], NonSort.Mark(description.Arena.Concat(before[start..], " "u8, after), before.Length - start, description.Arena));
    }

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        var main = Display.All(statement, Parts.Main, " ; "u8);
        if (!builder.EmitText(Property, main, statement))
            return false;
        if (Levels.IsContinuing(statement.Owner) && Display.PartLevels(statement, ", "u8, " / "u8) is { IsEmpty: false } levels)
            builder.EmitText(Property, builder.Arena.Concat(main, " / "u8, levels), statement);
        return true;
    }

    public override bool Read(GraphReader reader, int triple)
    {
        if (WithoutFilingMarks(reader, triple) is not { IsEmpty: false } text)
            return false;
        var title = reader.Open(Rule, triple);
        if (!title.Has(Parts.Main))
            return reader.Add(title, Parts.Main, text, triple);

        // Titles come in sorted order, so the title proper is there before one that extends it.
        var main = title[Parts.Main];
        var rest = Levels.IsContinuing(reader.Description) && text.StartsWith(main) ? text[main.Length..] : default;
        if (rest.StartsWith(" / "u8) || rest.StartsWith(", "u8))
        {
            if (rest[0] == ',')
                reader.ReportChange(triple, "was read as a subseries, which is written after a slash");
            return (title.Find(Parts.PartNumber) ?? title.Find(Parts.PartTitle)) is { } level
                ? reader.Claim(title, triple, level)
                : reader.Add(title, Parts.PartTitle, rest[2..].Trim(), triple);
        }

        reader.ReportChange(triple, "is a further title proper, and was read as a variant title");
        var variant = reader.Description.Add(Elements.VariantTitle);
        variant.Add(Parts.Script, reader.ScriptOf(triple));
        return reader.Add(variant, Parts.Main, text, triple);
    }
}

/// <summary><c>other-title</c>: other title information; and, as the DNB has it, the numbering and title of a volume on one line.</summary>
internal sealed class OtherTitleCodec(CodecSite site) : RdfCodec(site)
{
    /// <summary>For a dependent part from foreign RDF: takes other title information such as <c>Teil 1. Die Gefährten</c> for its numbering.</summary>
    public static void FindNumbering(Statement title)
    {
        if (title.Has(Parts.PartNumber) || title.Has(Parts.PartTitle) || title.Find(Parts.Other) is not { } other)
            return;
        var digit = other.Text.Span.IndexOfAnyInRange((byte)'0', (byte)'9');
        if (digit is < 0 or > 12)
            return;
        var end = other.Text[digit..].IndexOf(". "u8) is >= 0 and var stop ? digit + stop + 1 : other.Text.Length;
        title.Add(Parts.PartTitle, other.Text[end..].Trim(), other.Origin);
        (other.Part, other.Text) = (Parts.PartNumber, other.Text[..end]);
    }

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        var isWritten = builder.EmitText(Property, Volume(statement), statement);
        foreach (var other in statement.Values)
            isWritten |= other.Part == Parts.Other && builder.EmitText(Property, other.Take(), statement);
        return isWritten;
    }

    public override bool Read(GraphReader reader, int triple)
    {
        if (reader.TextOf(triple) is not { IsEmpty: false } text)
            return false;
        var title = reader.Open(Rule, triple);
        return text == Volume(title)
            ? reader.Claim(title, triple, title.Find(Parts.PartNumber) ?? title.Find(Parts.PartTitle))
            : reader.Add(title, Parts.Other, TitleCodec.WithoutFilingMarks(reader, triple), triple);
    }

    private static Text Volume(Statement title) => Levels.IsContinuing(title.Owner) ? default : Display.PartLevels(title, " "u8, "; "u8);
}

/// <summary><c>part-levels</c>: a node for each level of a part's numbering and title, with its position, since triples have no order.</summary>
internal sealed class PartLevelsCodec(CodecSite site) : RdfCodec(site)
{
    private readonly Term _position = site.Vocabulary["schema:position"], _integer = site.Vocabulary["xsd:integer"];
    private readonly Term _number = site.Vocabulary["bf:partNumber"], _name = site.Vocabulary["bf:partName"];

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        var (position, mark) = (0, 0);
        Part? previous = null;
        foreach (var part in statement.Values)
        {
            if (part.Part != Parts.PartNumber && part.Part != Parts.PartTitle)
                continue;
            if (previous != Parts.PartNumber || part.Part != Parts.PartTitle)
            {
                if (position++ > 0)
                    Emit(builder, builder.Close(mark));
                mark = builder.Open();
                builder.Emit(_position, Node.Literal(builder.Arena.Copy(position.ToString(CultureInfo.InvariantCulture)), _integer));
            }

            builder.EmitText(part.Part == Parts.PartNumber ? _number : _name, part.Take(), statement);
            previous = part.Part;
        }

        return position > 0 && Emit(builder, builder.Close(mark));
    }

    /// <summary>Reads all levels at the first, in order.</summary>
    public override bool Read(GraphReader reader, int triple)
    {
        var levels = reader.About(reader.Root, Property.Name).FindAll(level => !reader.IsTaken(level))
            .OrderBy(level => int.TryParse(reader.TextOf(reader.First(reader[level], _position.Name)).Span, CultureInfo.InvariantCulture, out var position) ? position : 0);
        foreach (var level in levels)
        {
            foreach (var (term, part) in (ReadOnlySpan<(Term, Part)>)[(_number, Parts.PartNumber), (_name, Parts.PartTitle)])
            {
                var source = reader.First(reader[level], term.Name);
                if (!Add(reader, source, reader.TextOf(source), part))
                    continue;
                var title = reader.StatementOf(source)!;
                reader.Claim(title, level, title.Values[^1]);
                reader.Claim(title, reader.First(reader[level], _position.Name), title.Values[^1]);
            }
        }

        return reader.IsTaken(triple);
    }
}
