using System.Text.RegularExpressions;
using BibConv.Mapping;
using BibConv.Model;

namespace BibConv.Formats.DublinCore.Codecs;

/// <summary><c>own-id [ISIL]</c>: the record's id, bare if the row names its catalogue and else as <c>(ISIL)id</c>.</summary>
internal sealed class OwnIdCodec : DcCodec
{
    private readonly Text _isil;

    public OwnIdCodec(DcRule rule) : base(rule) => _isil = Text.From(Arguments.FirstOrDefault(""));

    public override bool Write(DcCrosswalk dc, Statement statement)
    {
        var id = new QualifiedId(statement.Take(Parts.Catalogue), statement.Take(Parts.Id));
        return dc.Emit(Rule, _isil.IsEmpty ? id.ToText(dc.Arena) : id.Id, once: true);
    }

    public override bool Read(DcCrosswalk dc, Text text, int origin)
    {
        var (record, id) = (dc.Description.Record, _isil.IsEmpty ? QualifiedId.Parse(text) : new QualifiedId(_isil, text));
        // A typed id outranks one that is only known by its shape.
        if (record.Has(Parts.Id) || id.Isil.IsEmpty || id.Id.IsEmpty || id.Isil.Contains(" "u8) || (_isil.IsEmpty && dc.Elements.Exists(element => element.Type == DcNames.Idn)))
            return false;
        record.Add(Parts.Id, id.Id, origin);
        record.Add(Parts.Catalogue, id.Isil);
        return true;
    }
}

/// <summary><c>isbn</c>: the number as printed, then binding and price; either may be missing. Without a type, the check digit must be right.</summary>
internal sealed partial class IsbnCodec(DcRule rule) : DcCodec(rule)
{
    private static readonly Part Invalid = Part.Named("invalid");

    public override bool Write(DcCrosswalk dc, Statement statement)
    {
        // The printed form may be that of a cancelled number, which would be taken for a valid one here.
        var number = statement.Take(Parts.Value);
        if (statement.Has(Parts.Display) && !statement.Has(Invalid))
            number = statement.Take(Parts.Display);
        var terms = dc.Arena.Join(Display.All(statement, Parts.Qualifier, ", "u8), " : "u8, Display.All(statement, Parts.Terms, " ; "u8));
        return dc.Emit(Rule, dc.Arena.Join(number, " "u8, terms));
    }

    public override bool Read(DcCrosswalk dc, Text text, int origin)
    {
        var label = Label().Match(text.Excerpt()).Length;
        text[label..].Split(" "u8, out var printed, out var terms);
        var number = Isbn.Compact(printed, dc.Arena);
        if (Rule.Type.Length == 0 && (number.IsEmpty || (label == 0 && !IsChecked(number))))
            return false;

        var isbn = Open(dc);
        isbn.Add(Parts.Value, number, origin);
        isbn.Add(Parts.Display, number.IsEmpty || number == printed ? default : printed, origin);
        isbn.Add(Parts.Terms, number.IsEmpty ? text : terms.Trim(), origin);
        return true;
    }

    private static bool IsChecked(Text number)
    {
        var sum = 0;
        for (var i = 0; i < number.Length; i++)
            sum += (number[i] == 'X' ? 10 : number[i] - '0') * (number.Length == 10 ? 10 - i : 1 + (i % 2 * 2));
        return number.Length == 10 ? sum % 11 == 0 : sum % 10 == 0 && number.StartsWith("97"u8);
    }

    [GeneratedRegex("^(urn:)?isbn:? ?", RegexOptions.IgnoreCase)]
    private static partial Regex Label();
}

/// <summary><c>issn</c>: the number, read without words such as <c>ISSN der Vorlage:</c> before it.</summary>
internal sealed partial class IssnCodec(DcRule rule) : TextCodec(rule)
{
    protected override Text Parse(DcCrosswalk dc, Text text) =>
        Number().Match(text.ToString()) is { Success: true } match ? dc.Arena.Copy(match.Groups[1].Value) : Rule.Type.Length > 0 ? text : default;

    [GeneratedRegex("^(?:[^0-9]*issn[^0-9]*)?([0-9]{4}-[0-9]{3}[0-9X])$", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Number();
}

/// <summary><c>resolver</c>: a persistent identifier at the resolver that <c>iris.csv</c> gives for its kind. A bare DOI or URN is read too.</summary>
internal sealed class ResolverCodec(DcRule rule) : TextCodec(rule)
{
    public override bool Read(DcCrosswalk dc, Text text, int origin)
    {
        if (!dc.Iris.TryParse(IriUse.Resolver, text, dc.Arena, out var id))
        {
            var doi = text.StartsWith("doi:"u8) ? text[4..].Trim() : text;
            id = doi.StartsWith("10."u8) && doi.Contains("/"u8) && !doi.Contains(" "u8) ? new QualifiedId(dc.Arena.Copy("doi"u8), doi)
                : text.StartsWith("urn:nbn:"u8) ? new QualifiedId(text[..3], text) : default;
        }

        if (id.Id.IsEmpty)
            return false;
        var identifier = Open(dc);
        identifier.Add(Parts.Kind, id.Isil);
        identifier.Add(Rule.Target.Part!, id.Id, origin);
        return true;
    }

    protected override Text Spell(DcCrosswalk dc, Text value, Statement statement)
    {
        if (!dc.Iris.TryFormat(IriUse.Resolver, new QualifiedId(statement[Parts.Kind], value), dc.Arena, out var iri))
            return default;
        statement.Take(Parts.Kind);
        return value.StartsWith("http"u8) ? value : iri.Text;
    }
}
