using BibConv.Model;
using BibConv.Reporting;

namespace BibConv.Web.Resources;

/// <summary>What a catalogue's display would show of a description. It leaves out the coded data, which the listing below it has.</summary>
internal static class Citation
{
    private static readonly string[] Leading = ["Original script", "Responsibility", "Names", "Edition", "Publication", "Extent", "Series"];

    public static string Title(Description description)
    {
        if (description.Find(Elements.Title) is not { } title)
            return description.Id.ToString();
        var levels = Words(Display.PartLevels(title, ", "u8, ". "u8), description);
        return Join(". ", Join(" : ", Plain(title, Parts.Main), Plain(title, Parts.Other)), levels) is { Length: > 0 } text ? text : description.Id.ToString();
    }

    /// <summary>The values of some parts, in their order.</summary>
    public static string Plain(Statement statement, params Part[] parts) =>
        Join(", ", [.. statement.Values.ToArray().Where(value => parts.Contains(value.Part)).Select(value => Words(value.Text, statement.Owner))]);

    /// <summary>Labels with their values: who and when first, the rest in the order of the record.</summary>
    public static ILookup<string, Html> Facts(Description description) => description.Statements.ToArray()
        .Select(FactOf).Where(fact => fact.Text.Length > 0).Distinct().OrderBy(fact => (uint)Array.IndexOf(Leading, fact.Label))
        .ToLookup(fact => fact.Label, fact => IsWebAddress(fact.Text) ? Html.Of($"<a href='{fact.Text}' rel='noreferrer'>{fact.Text}</a>") : Html.Of($"{fact.Text}"));

    private static (string Label, string Text) FactOf(Statement statement) => statement.Element.Name switch
    {
        "title" when statement.IsTwin => ("Original script", Plain(statement, Parts.Main, Parts.Other, Parts.PartNumber, Parts.PartTitle, Parts.Responsibility)),
        "title" => ("Responsibility", Plain(statement, Parts.Responsibility)),
        "variantTitle" => ("Other titles", Plain(statement, Parts.Main, Parts.Other)),
        "agent" => ("Names", Join(" · ", Heading(statement), Plain(statement, Parts.Dates), Plain(statement, statement.Has(Parts.RoleTerm) ? Parts.RoleTerm : Parts.Role))),
        "edition" => ("Edition", Plain(statement, Parts.Text)),
        "publication" => ("Publication", Join(", ", Join(" : ", Plain(statement, Parts.Place), Plain(statement, Parts.Name)), Plain(statement, Parts.Date))),
        "physicalDescription" => ("Extent", Plain(statement, Parts.Extent, Part.Named("details"), Part.Named("dimensions"))),
        "numbering" => ("Numbering", Plain(statement, Parts.Text)),
        "series" => ("Series", Join(" ; ", Plain(statement, Parts.Title), Plain(statement, Parts.Numbering))),
        "language" => ("Language", Plain(statement, Parts.Code)),
        "identifier" when statement[Parts.Kind].ToString() is "isbn" or "issn" or "ismn" or "doi" or "urn" or "zdb" =>
            (statement[Parts.Kind].ToString().ToUpperInvariant(), Plain(statement, statement.Has(Parts.Display) ? Parts.Display : Parts.Value)),
        "subject" or "chain" => ("Subjects", Heading(statement)),
        "genre" => ("Genre", Heading(statement)),
        "keyword" => ("Keywords", Plain(statement, Parts.Term)),
        "classification" when statement.Has(Parts.Value) => ("Classification", Join(" · ", Plain(statement, Parts.Value), Plain(statement, Parts.Scheme))),
        "note" or "thesis" => ("Notes", Plain(statement, Parts.Text, Parts.Title, Parts.Degree, Parts.Year)),
        "link" => ("Links", Plain(statement, Parts.Url)),
        _ => ("", ""),
    };

    /// <summary>Records come from outside, so no other scheme becomes a link.</summary>
    private static bool IsWebAddress(string text) =>
        (text.StartsWith("https://", StringComparison.Ordinal) || text.StartsWith("http://", StringComparison.Ordinal)) && !text.Any(char.IsWhiteSpace);

    private static string Heading(Statement statement) => statement.Has(Parts.Name) ? Words(Display.Heading(statement), statement.Owner) : Plain(statement, Parts.Id);

    private static string Words(Text text, Description description) => new Normalizer(UnicodeForm.Nfc, description.Arena).Apply(NonSort.Strip(text, description.Arena)).ToString();

    private static string Join(string separator, params string[] texts) => string.Join(separator, texts.Where(text => text.Length > 0));
}
