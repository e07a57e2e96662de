using BibConv.Catalog.Harvest;
using BibConv.Mapping;

namespace BibConv.Catalog.Publish;

/// <summary>A graph in a triple store, and how it is reached.</summary>
internal sealed record Endpoint(Remote Remote, string Graph)
{
    /// <summary>The paths of Virtuoso and Fuseki that take no queries, and those beside them that do.</summary>
    private static readonly (string End, bool IsGraphStore, string Query)[] KnownPaths =
    [
        ("/sparql-graph-crud-auth", true, "/sparql-auth"),
        ("/sparql-graph-crud", true, "/sparql"),
        ("/data", true, "/query"),
        ("/update", false, "/query"),
    ];

    public bool IsGraphStore { get; private init; }

    /// <summary>Where triples are counted. Without it, the graph is fetched by the Graph Store protocol.</summary>
    public Uri? Query { get; private init; }

    /// <summary><c>basic</c>, <c>digest</c>, or null for the one that the server asks for.</summary>
    public string? Auth { get; private init; }

    /// <summary>The most triples in a request.</summary>
    public int BatchSize { get; private init; }

    /// <summary>True to load the graph in full, whatever it is believed to hold.</summary>
    public bool Reloads { get; init; }

    /// <summary>Checks the user's choices, and fills in those that follow from the address.</summary>
    public static Endpoint Create(Remote remote, string graph, string? protocol = null, Uri? query = null, string? auth = null, int? batchSize = null)
    {
        var known = Array.Find(KnownPaths, path => remote.Name.EndsWith(path.End, StringComparison.Ordinal));
        var isGraphStore = protocol switch
        {
            null => known.IsGraphStore,
            "update" => false,
            "graph-store" => true,
            _ => throw new ConversionException($"--protocol: '{protocol}' is neither update nor graph-store"),
        };
        if (!Iri.TryCreate(graph, out _))
            throw new ConversionException($"--graph: '{graph}' is no absolute IRI");
        if (auth is not (null or "basic" or "digest"))
            throw new ConversionException($"--auth: '{auth}' is neither basic nor digest");
        if (auth is not null && remote.User is null)
            throw new ConversionException("--auth: needs a user");
        if (query is not null && remote.User is not null && query.GetLeftPart(UriPartial.Authority) != remote.Url.GetLeftPart(UriPartial.Authority))
            throw new ConversionException("--query-endpoint: must be on the endpoint's server, since it gets the same credentials");
        if (remote.Url.Query.TrimStart('?').Split('&').Any(argument => argument.Split('=')[0] is "graph" or "graph-uri" or "default"))
            throw new ConversionException("the endpoint's address must not name a graph; that is given apart");

        query ??= known.End is not null && known.IsGraphStore == isGraphStore ? new Uri(remote.Name[..^known.End.Length] + known.Query + remote.Url.Query)
            : isGraphStore ? null : remote.Url;
        // Virtuoso refuses updates of 5,000 triples, and some of its versions those of 1,000.
        return new Endpoint(remote, graph) { IsGraphStore = isGraphStore, Query = query, Auth = auth, BatchSize = batchSize ?? (isGraphStore ? 10_000 : 500) };
    }
}
