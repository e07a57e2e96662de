using System.Globalization;

namespace BibConv.Catalog.Harvest;

/// <summary>The records of an OAI-PMH repository, or of one of its sets.</summary>
internal sealed record OaiSource(Remote Remote) : PagedSource(Remote)
{
    private static readonly string[] Spellings = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mm:ssK"];

    public string Prefix { get; init; } = Dnb.MarcXml;

    public string? Set { get; init; }

    public DateTime? Since { get; init; }

    public DateTime? Until { get; init; }

    /// <summary>The identifier of the one record that is wanted.</summary>
    public string? Identifier { get; init; }

    public override string Name => $"OAI-PMH {Remote.Name}, {Prefix}{(Set is null ? "" : $", set {Set}")}";

    public override (string Kind, string Name) BookmarkKey => ("oai", $"{Remote.Url.AbsoluteUri} {Prefix} {Set} {Since:s} {Until:s} {Identifier}".TrimEnd());

    /// <summary>Reads a day or a time as UTC. As the end of a period, a day includes its last second.</summary>
    public static DateTime ParseTime(string text, bool isEnd, Func<string, Exception> error) =>
        DateTime.TryParseExact(text, Spellings, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal, out var time) && time.Year < 9999
            ? (isEnd && text.Length == 10 ? time.AddDays(1).AddSeconds(-1) : time)
            : throw error($"'{text}' is no date like 2024-01-31 or 2024-01-31T22:00:00Z");

    public override IEnumerable<Page> Pages(string? bookmark, Surroundings surroundings, CancellationToken cancellation)
    {
        using var client = new OaiClient(Remote, surroundings);
        if (Identifier is not null)
        {
            yield return client.GetRecord(Identifier, Prefix, out var cause, cancellation) ?? throw new SourceException($"{Remote.Name}: {Identifier}: {cause}");
            yield break;
        }

        var list = new OaiList(this, client, OaiPosition.Parse(bookmark) ?? new OaiPosition { From = Since }, cancellation);
        while (list.Next() is { } page)
            yield return page;
    }
}
