using BibConv.Formats;
using BibConv.Pipeline;
using Microsoft.Net.Http.Headers;

namespace BibConv.Web.Http;

/// <summary>The media type of each format, and the choice among them.</summary>
internal static class MediaTypes
{
    public const string Page = "text/html";

    private static readonly Dictionary<string, string> Known = new()
    {
        ["turtle"] = "text/turtle",
        ["rdfxml"] = "application/rdf+xml",
        ["rdf"] = "application/rdf+xml",
        ["ntriples"] = "application/n-triples",
        ["jsonld"] = "application/ld+json",
        ["marcxml"] = "application/marcxml+xml",
        ["marc"] = "application/marc",
        ["marc-json"] = "application/marc+json",
        ["oai_dc"] = "application/oai_dc+xml",
        ["pica3"] = "text/x-pica3",
        ["csv"] = "text/csv",
    };

    /// <summary>Of offers that a client likes equally, the earlier wins. A null format is the page.</summary>
    private static readonly (string Type, Format? Format)[] Offers =
    [
        ("text/turtle", Named("turtle")), (Page, null), ("application/rdf+xml", Named("rdfxml")),
        .. Writable.Select(format => (Of(format), (Format?)format)),
        ("application/xml", Named("rdfxml")), ("application/json", Named("jsonld")),
    ];

    /// <summary>Every format once: <c>rdf</c> only stands for one of the RDF syntaxes.</summary>
    public static IEnumerable<Format> Writable => FormatRegistry.All.Where(format => format.Name != "rdf");

    public static IEnumerable<string> Offered => Offers.Select(offer => offer.Type).Distinct();

    public static string Of(Format format) => Known.GetValueOrDefault(format.Name) ?? $"application/x-{format.Name}";

    public static string ContentType(string type) => type.StartsWith("text/", StringComparison.Ordinal) ? $"{type}; charset=utf-8" : type;

    public static string ExtensionOf(Format format) => format.Extensions.Count > 0 ? format.Extensions[0] : ".txt";

    /// <summary>The offer of the highest quality, which the most specific range gives it (RFC 9110, 12.5.1); null if none is acceptable.</summary>
    public static (string Type, Format? Format)? Choose(IList<MediaTypeHeaderValue> accepted)
    {
        if (accepted.Count == 0)
            return Offers[0];
        (string, Format?)? best = null;
        var bestRank = (Quality: 0.0, Fit: 0);
        foreach (var offer in Offers)
        {
            var range = accepted.MaxBy(range => Fit(range, offer.Type))!;
            var rank = (Quality: range.Quality ?? 1, Fit: Fit(range, offer.Type));
            if (rank is { Quality: > 0, Fit: > 0 } && rank.CompareTo(bestRank) > 0)
                (best, bestRank) = (offer, rank);
        }

        return best;
    }

    private static int Fit(MediaTypeHeaderValue range, string type) =>
        range.MediaType.Equals(type, StringComparison.OrdinalIgnoreCase) ? 3
        : range.MatchesAllTypes ? 1
        : range.MatchesAllSubTypes && type.StartsWith($"{range.Type}/", StringComparison.OrdinalIgnoreCase) ? 2 : 0;

    private static Format Named(string name) => FormatRegistry.Writer(name, null);
}
