using System.Globalization;
using BibConv.Reporting;

namespace BibConv.Catalog.Harvest;

/// <summary>The hits of a CQL query, by SRU 1.1. The bookmark is the position of the next hit, and empty at the end.</summary>
internal sealed record SruSource(Remote Remote, string Query) : PagedSource(Remote)
{
    public string Schema { get; init; } = Dnb.MarcXml;

    public int PageSize { get; init; } = 100;

    /// <summary>How many hits are wanted at most.</summary>
    public long Limit { get; init; } = long.MaxValue;

    public override string Name => $"SRU {Remote.Name}, {Schema}, {Query}";

    public override (string Kind, string Name) BookmarkKey => ("sru", $"{Remote.Url.AbsoluteUri} {Schema} {Query}");

    public override IEnumerable<Page> Pages(string? bookmark, Surroundings surroundings, CancellationToken cancellation)
    {
        using var server = new HttpServer(Remote, surroundings);
        var seen = new HashSet<ulong>();
        long? total = null;
        for (var start = Number(bookmark) is { } resumed && resumed <= Limit ? resumed : 1; ;)
        {
            var response = Ask(server, start, cancellation);
            var (name, complaint) = ($"{Remote.Name} from hit {start}", Complaint(server, response));
            if (response.Records == 0 && total is null && start > 1)
            {
                // The result has shrunk since the run that left the bookmark.
                start = 1;
                continue;
            }

            if (response.Records == 0 && total is null && complaint is not null)
                throw new SourceException($"{Remote.Name}: {complaint}");
            // An answer that refuses a page may claim that there are no hits.
            total = response.Records == 0 && total is not null ? total
                : Number(response["numberOfRecords"]) ?? throw new SourceException($"{Remote.Name}: the answer does not state the number of hits");
            var wanted = Math.Min(total.Value, Limit);
            if (response.Records == 0 || !seen.Add(response.Fingerprint))
            {
                var cause = complaint ?? (response.Records == 0 ? "the server sends no more" : "the server sends the same page again");
                yield return new Page(name, null, Problem: start > wanted ? null
                    : Finding.Error(ProblemCode.IncompleteHarvest, $"incomplete: {start - 1} of {total} hits were fetched; {cause}"));
                yield break;
            }

            start += response.Records;
            yield return new Page(name, response, start > wanted ? "" : Spell(start));
            if (start > wanted)
                yield break;
        }
    }

    private static string? Complaint(HttpServer server, Response response) =>
        string.Join(": ", ((string?[])[response["uri"], response["message"], response["details"]]).OfType<string>()) is { Length: > 0 } words
            ? server.Redact($"the server answered: {words}")
            : null;

    private static long? Number(string? text) => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static string Spell(long number) => number.ToString(CultureInfo.InvariantCulture);

    private Response Ask(HttpServer server, long start, CancellationToken cancellation) => Response.Get(
        server,
        server.With(("version", "1.1"), ("operation", "searchRetrieve"), ("query", Query), ("recordSchema", Schema),
            ("startRecord", Spell(start)), ("maximumRecords", Spell(Math.Min(PageSize, Limit - start + 1)))),
        "SRU", ["searchRetrieveResponse", "diagnostics", "explainResponse"], cancellation);
}
