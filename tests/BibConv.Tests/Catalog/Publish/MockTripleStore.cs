using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using System.Web;
using BibConv.Tests.Catalog.Servers;
using VDS.RDF;
using VDS.RDF.Parsing;
using VDS.RDF.Query;
using VDS.RDF.Update;
using VDS.RDF.Writing;

namespace BibConv.Tests.Catalog.Publish;

/// <summary>A triple store on loopback with Fuseki's paths. dotNetRDF parses and runs what it is sent.</summary>
internal sealed class MockTripleStore : IDisposable
{
    public const string User = "anna", Password = "s3cret & more";

    private readonly HttpListener _listener = new();
    private readonly TripleStore _store = new();

    public MockTripleStore()
    {
        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            Url = $"http://{free.LocalEndpoint}/ds/";
        }

        _listener.Prefixes.Add(Url);
        _listener.Start();
        new Thread(Serve) { IsBackground = true }.Start();
    }

    public string Url { get; }

    /// <summary>The scheme that it asks for, if any.</summary>
    public string? Auth { get; set; }

    /// <summary>The bodies of the requests to write, whether they were carried out or not.</summary>
    public List<string> Writes { get; } = [];

    public List<string> Authorizations { get; } = [];

    /// <summary>Given the number of a write, from 1, an answer in place of carrying it out.</summary>
    public Func<int, Answer?> Fault { get; set; } = _ => null;

    public IGraph Graph => GraphOf(Publisher.Graph);

    public IGraph GraphOf(string iri)
    {
        var name = new UriNode(new Uri(iri));
        if (!_store.HasGraph(name))
            _store.Add(new Graph(name));
        return _store[name];
    }

    public void Dispose() => _listener.Close();

    private static string Md5(string text) => Convert.ToHexStringLower(CryptographicOperations.HashData(HashAlgorithmName.MD5, Encoding.UTF8.GetBytes(text)));

    private void Serve()
    {
        try
        {
            while (_listener.GetContext() is var context)
            {
                var answer = AnswerSafely(context.Request);
                context.Response.StatusCode = answer.Status;
                foreach (var header in answer.Headers)
                    context.Response.AddHeader(header.Split(": ", 2)[0], header.Split(": ", 2)[1]);
                context.Response.Close(Encoding.UTF8.GetBytes(answer.Body), willBlock: true);
            }
        }
        catch (Exception error) when (error is HttpListenerException or InvalidOperationException)
        {
            // The test is over.
        }
    }

    private Answer AnswerSafely(HttpListenerRequest request)
    {
        using var reader = new StreamReader(request.InputStream, Encoding.UTF8);
        var body = reader.ReadToEnd();
        try
        {
            return request.ContentLength64 < 0 ? new Answer("", 411) : IsLoggedIn(request) ? AnswerTo(request, body)
                : new Answer("Log in", 401, $"WWW-Authenticate: {Auth} realm=\"ds\"{(Auth == "Digest" ? ", nonce=\"n1\", qop=\"auth\"" : "")}");
        }
        catch (RdfException error)
        {
            return new Answer(error.Message, 400);
        }
    }

    private bool IsLoggedIn(HttpListenerRequest request)
    {
        var header = request.Headers["Authorization"] ?? "";
        string Part(string name) => Regex.Match(header, $"\\b{name}=\"?([^\",]*)").Groups[1].Value;
        Authorizations.Add(header);
        return Auth switch
        {
            "Basic" => header == "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes($"{User}:{Password}")),
            "Digest" => Part("response") == Md5($"{Md5($"{User}:ds:{Password}")}:n1:{Part("nc")}:{Part("cnonce")}:auth:{Md5($"{request.HttpMethod}:{request.RawUrl}")}"),
            _ => true,
        };
    }

    private Answer AnswerTo(HttpListenerRequest request, string body)
    {
        using var output = new System.IO.StringWriter();
        if (request.Url.Segments[^1] == "query")
        {
            var query = new SparqlQueryParser().ParseFromString(HttpUtility.ParseQueryString(body)["query"]);
            new SparqlJsonWriter().Save((SparqlResultSet)new LeviathanQueryProcessor(_store).ProcessQuery(query), output);
            return new Answer(output.ToString());
        }

        var graph = request.QueryString["graph"] is { } iri ? GraphOf(iri) : null;
        if (graph is { IsEmpty: true } && request.HttpMethod != "POST")
            return new Answer("No such graph", 404);
        if (request.HttpMethod == "GET")
        {
            new NTriplesWriter().Save(graph, output);
            return new Answer(output.ToString(), 200, "Content-Type: application/n-triples");
        }

        Writes.Add(body);
        if (Fault(Writes.Count) is { } fault)
            return fault;
        if (graph is null && request.ContentType == "application/sparql-update")
            new LeviathanUpdateProcessor(_store).ProcessCommandSet(new SparqlUpdateParser().ParseFromString(body));
        else if (graph is not null && request.HttpMethod == "DELETE")
            graph.Clear();
        else if (graph is not null && request.ContentType == "text/turtle")
            graph.Assert(Triples.ByDotNetRdf(body, "turtle").Triples);
        else
            return new Answer("", 415);
        return new Answer("");
    }
}
