using System.Text.RegularExpressions;
using BibConv.Model;

namespace BibConv.Formats.Rdf.Rda;

/// <summary>Takes apart the values that catalogues keep in one string and RDA keeps in several elements.</summary>
internal static partial class RdaPreparation
{
    private static readonly Element Price = Element.Named("price");

    public static void Apply(Description description)
    {
        foreach (var statement in description.Statements)
        {
            if (statement.Element == Elements.Thesis && !statement.Has(Parts.Degree) && statement.Find(Parts.Text) is { } text
                && Thesis().Match(text.Text.ToString()) is { Success: true } match)
            {
                statement.Add(Parts.Institution, Text.From(match.Groups[1].Value), text.Origin);
                statement.Add(Parts.Degree, Text.From(match.Groups[2].Value), text.Origin);
                statement.Add(Parts.Year, Text.From(match.Groups[3].Value), text.Origin);
            }

            if (statement.Element == Elements.Holding)
                SplitLibraries(statement);
            foreach (var value in statement.Values)
            {
                if (value.Part == Parts.Terms || statement.Element == Price)
                    value.Text = Text.From(WithoutBinding(value.Text.ToString()));
                else if (value.Part == Parts.Date && statement.Is(Parts.Function, "publication"u8) && Copyright().Match(value.Text.ToString()) is { Success: true } year)
                    AddCopyright(description, year.Groups[1].Value, value.Origin);
            }
        }
    }

    public static string YearOf(Description description)
    {
        var year = description.Resource[Parts.Start] is { Length: 4, IsDigits: true } start ? start
            : Display.Year(description.Find(Elements.Publication)?[Parts.Date] ?? default);
        return year.ToString();
    }

    /// <summary>The binding stands before a colon or before the price, or alone: then it has no figure and no word of the trade.</summary>
    public static string WithoutBinding(string terms) =>
        string.Join("; ", terms.Split("; ").Select(term => Binding().Replace(term, "").Trim()).Where(term => Trade().IsMatch(term)));

    /// <summary>Each library that a field names has a copy of its own.</summary>
    private static void SplitLibraries(Statement holding)
    {
        foreach (var further in holding.Values.ToArray().Where(value => value.Part == Parts.Institution).Skip(1))
        {
            var copy = holding.Owner.Add(Elements.Holding);
            copy.Add(Parts.Kind, holding[Parts.Kind]);
            copy.Add(Parts.Institution, further.Text, further.Origin);
            holding.Remove(further);
        }
    }

    private static void AddCopyright(Description description, string year, int origin)
    {
        if (description.Find(Elements.Publication, Parts.Function, "copyright"u8) is not null)
            return;
        var copyright = description.Add(Elements.Publication);
        copyright.Add(Parts.Function, "copyright"u8);
        copyright.Add(Parts.Date, Text.From($"©{year}"), origin);
    }

    /// <summary>Place, institution, kind and year; the note is split only if all four are there.</summary>
    [GeneratedRegex(@"^(?:[^,:]*: *)?([^,:]+, [^,]+), ([^,]+), (\d{4})(?:/\d+)?\.?$", RegexOptions.NonBacktracking)]
    private static partial Regex Thesis();

    [GeneratedRegex(@"(?:^|[ ,\[])(?:c|©|cop\.) ?(\d{4})", RegexOptions.NonBacktracking)]
    private static partial Regex Copyright();

    [GeneratedRegex(@"^(?:[^:]*[^:\d] : +|[^:\d]*: +|\s*(?:(?:kart|geb|geh|brosch|br|pp|gewebe|gb|kt|lw|ln|hlw|hln|ldr|hldr|pbk|hbk|pb|hb|kunststoff|leinen|leder|broschur|broschiert|kartoniert|gebunden|geheftet|festeinband|hardcover|hardback|softcover|paperback|taschenbuch|spiralbindung|klappenbroschur)\b\.?[ ,:;]*)+)",
        RegexOptions.NonBacktracking | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Binding();

    [GeneratedRegex(@"\d|^\(|\bpr\.|preis|price|kosten|gratis|free|handel|mitgl|verkauf|sale|abonn|subs[ck]r", RegexOptions.NonBacktracking | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Trade();
}
