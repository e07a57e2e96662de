using System.Globalization;
using System.Net.Http.Headers;
using System.Text.Json;
using BibConv.Catalog.Harvest;

namespace BibConv.Catalog.Publish;

/// <summary>The requests to one graph, by SPARQL 1.1 Update or the Graph Store protocol. Each may be repeated without harm.</summary>
internal sealed class RemoteGraph(Endpoint endpoint, Surroundings surroundings, CancellationToken cancellation) : IDisposable
{
    private const int MaxAnswer = 1 << 20;

    private readonly HttpServer _server = new(
        endpoint.Remote, surroundings, challenges: endpoint.Auth switch { "basic" => null, "digest" => ["Digest"], _ => ["Digest", "Basic"] });

    private Uri GraphUrl => _server.With(("graph", endpoint.Graph));

    /// <summary>
    /// Appends a triple's line in a spelling that no server mistakes. SPARQL resolves <c>\u</c> before it parses, even after an escaped
    /// backslash; and Virtuoso takes a body with <c>&lt;html&gt;</c> anywhere in it for HTML.
    /// </summary>
    public static void Append(Text triple, ByteBuffer body)
    {
        var rest = triple.Span;
        var start = rest.IndexOf((byte)'"');
        var literal = start < 0 ? default : rest[start..rest.LastIndexOf((byte)'"')];
        body.Append(start < 0 ? default : rest[..start]);
        rest = start < 0 ? rest : rest[(start + literal.Length)..];
        for (int at; (at = literal.IndexOfAny((byte)'\\', (byte)'<')) >= 0; literal = literal[at..])
        {
            var escaped = literal[at..] switch
            {
                [(byte)'<', ..] => at,
                [_, (byte)'\\', (byte)'u' or (byte)'U', ..] => at + 2,
                _ => -1,
            };
            body.Append(literal[..(escaped < 0 ? at + 2 : escaped)]);
            at = escaped < 0 ? at + 2 : escaped + 1;
            if (escaped < 0)
                continue;
            body.Append("\\u"u8);
            body.AppendHex(literal[escaped], 4);
        }

        body.Append(literal);
        body.Append(rest);
        body.Append((byte)'\n');
    }

    public void Clear()
    {
        if (endpoint.IsGraphStore)
            UnlessAbsent(() => Send(HttpMethod.Delete, GraphUrl, null, null));
        else
            Update($"CLEAR SILENT GRAPH <{endpoint.Graph}>");
    }

    public void Add(Text triples)
    {
        if (endpoint.IsGraphStore)
            Send(HttpMethod.Post, GraphUrl, triples, "text/turtle");
        else
            Update($"INSERT DATA {{ GRAPH <{endpoint.Graph}> {{\n{triples}}} }}");
    }

    public void Remove(Text triples) => Update($"DELETE DATA {{ GRAPH <{endpoint.Graph}> {{\n{triples}}} }}");

    public long Count() => endpoint.Query is null ? UnlessAbsent(CountByFetching) : Count("?s ?p ?o");

    /// <summary>Whether the graph has a triple; null if there is no way to ask.</summary>
    public bool? Has(Text triple)
    {
        var pattern = new ByteBuffer();
        Append(triple, pattern);
        return endpoint.Query is null ? null : Count(pattern.ToString()) > 0;
    }

    public void Dispose() => _server.Dispose();

    private static long UnlessAbsent(Func<long> request)
    {
        try
        {
            return request();
        }
        catch (SourceException error) when (error.HttpStatus == 404)
        {
            return 0;
        }
    }

    private void Update(string update) => Send(HttpMethod.Post, endpoint.Remote.Url, Text.From(update), "application/sparql-update");

    /// <summary>The body is an array so that its length is sent: Virtuoso answers a chunked request with success, and stores nothing.</summary>
    private int Send(HttpMethod method, Uri url, Text? body, string? mediaType) => _server.Send(
        method, url,
        request => request.Content = body is { } bytes ? new ByteArrayContent(bytes.Span.ToArray()) { Headers = { ContentType = new(mediaType!) } } : null,
        async (response, token) =>
        {
            await _server.CopyAsync(response, Stream.Null, MaxAnswer, token);
            return (int)response.StatusCode;
        },
        cancellation);

    private long Count(string pattern) => _server.Send(
        HttpMethod.Post, endpoint.Query!,
        request =>
        {
            request.Content = new FormUrlEncodedContent([new("query", $"SELECT (COUNT(*) AS ?n) WHERE {{ GRAPH <{endpoint.Graph}> {{ {pattern} }} }}")]);
            request.Headers.Accept.Add(new MediaTypeWithQualityHeaderValue("application/sparql-results+json"));
        },
        async (response, token) =>
        {
            var name = endpoint.Query!.GetLeftPart(UriPartial.Path);
            using var body = new MemoryStream();
            await _server.CopyAsync(response, body, MaxAnswer, token);
            if (response.Headers.TryGetValues("X-SQL-State", out var states) && states.Contains("S1TAT"))
                throw new SourceException($"{name}: Virtuoso stopped counting at its time limit; raise MaxQueryExecutionTime");
            try
            {
                using var json = JsonDocument.Parse(body.ToArray());
                return long.Parse(json.RootElement.GetProperty("results").GetProperty("bindings")[0].GetProperty("n").GetProperty("value").ToString(), CultureInfo.InvariantCulture);
            }
            catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or IndexOutOfRangeException or FormatException or OverflowException)
            {
                throw new SourceException($"{name}: the answer to a count is no SPARQL result; name the query endpoint if it is another. It says: {_server.Words(body.ToArray())}");
            }
        },
        cancellation);

    private long CountByFetching() => _server.Send(
        HttpMethod.Get, GraphUrl,
        request => request.Headers.Accept.Add(new MediaTypeWithQualityHeaderValue("application/n-triples")),
        async (response, token) =>
        {
            if (response.Content.Headers.ContentType?.MediaType is not ("application/n-triples" or "text/plain"))
                throw new SourceException($"{_server.Name}: the server does not give the graph as N-Triples, so it cannot be counted; name a query endpoint");
            using var reader = new StreamReader(await response.Content.ReadAsStreamAsync(token));
            using var silence = CancellationTokenSource.CreateLinkedTokenSource(token);
            for (var count = 0L; ;)
            {
                silence.CancelAfter(endpoint.Remote.Timeout);
                if (await reader.ReadLineAsync(silence.Token) is not { } line)
                    return count;
                count += line.AsSpan().TrimStart() is ['<' or '_', ..] ? 1 : 0;
            }
        },
        cancellation);
}
