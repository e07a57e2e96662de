using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace BibConv.Tests.Catalog.Publish;

/// <summary>The real Virtuoso on loopback, with a user who may write. Clients reach it through a relay, which can kill it at a given byte.</summary>
public sealed class Virtuoso : IDisposable
{
    public const string User = "anna", Password = "s3cret";

    private readonly TempFolder _folder = new();
    private readonly TcpListener _relay = new(IPAddress.Loopback, 0);
    private Process? _process;
    private int _httpPort;
    private long _bytesLeft = long.MaxValue;

    public Virtuoso()
    {
        _relay.Start();
        Url = $"http://{_relay.LocalEndpoint}/";
        _ = Task.Run(RelayAsync);
    }

    public string Url { get; }

    /// <summary>Starts it, on the database that it had, unless it is running.</summary>
    public void Start()
    {
        if (_process is { HasExited: false })
            return;
        var (program, isNew) = (Repository.Tool("virtuoso-t"), _process is null);
        (var sqlPort, _httpPort) = FreePorts();
        _bytesLeft = long.MaxValue;
        File.Delete(_folder["virtuoso.lck"]);
        _folder.Write("virtuoso.ini", $"""
            [Database]
            DatabaseFile = virtuoso.db
            ErrorLogFile = virtuoso.log
            LockFile = virtuoso.lck
            TransactionFile = virtuoso.trx
            TempStorage = TempDatabase
            [TempDatabase]
            DatabaseFile = temp.db
            TransactionFile = temp.trx
            [Parameters]
            ServerPort = 127.0.0.1:{sqlPort}
            DisableUnixSocket = 1
            NumberOfBuffers = 10000
            CaseMode = 2
            [HTTPServer]
            ServerPort = 127.0.0.1:{_httpPort}
            ServerThreads = 4

            """);
        _process = Shell.Start(program, ["-f", "-c", "virtuoso.ini"], _folder.Path);
        for (var said = ""; !said.Contains("Server online at", StringComparison.Ordinal);)
            said += _process.StandardError.ReadLine() ?? throw new InvalidOperationException($"Virtuoso did not start: {said}");
        _ = _process.StandardError.ReadToEndAsync();
        if (isNew)
            Assert.Equal("", Shell.Tool("isql-vt", $"127.0.0.1:{sqlPort}", "dba", "dba", $"exec=USER_CREATE('{User}', '{Password}'); GRANT SPARQL_UPDATE TO \"{User}\"; checkpoint;").Error);
    }

    /// <summary>Has the server killed once clients have sent it this much more.</summary>
    public void KillAfter(long bytes) => _bytesLeft = bytes;

    /// <summary>Each triple of a graph as subject, predicate, and the object's text, language and datatype.</summary>
    public List<string[]> Triples(string graph)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var query = Uri.EscapeDataString($"SELECT * WHERE {{ GRAPH <{graph}> {{ ?s ?p ?o }} }}");
        var answer = client.GetStringAsync(new Uri($"{Url}sparql?format=json&query={query}")).GetAwaiter().GetResult();
        return [.. JsonNode.Parse(answer)["results"]["bindings"].AsArray().Select(row =>
            new[] { row["s"]["value"], row["p"]["value"], row["o"]["value"], row["o"]["xml:lang"], row["o"]["datatype"] }.Select(cell => (string?)cell ?? "").ToArray())];
    }

    public void Dispose()
    {
        _relay.Dispose();
        Kill();
        _folder.Dispose();
    }

    private static (int, int) FreePorts()
    {
        using TcpListener one = new(IPAddress.Loopback, 0), other = new(IPAddress.Loopback, 0);
        one.Start();
        other.Start();
        return (((IPEndPoint)one.LocalEndpoint).Port, ((IPEndPoint)other.LocalEndpoint).Port);
    }

    private void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
    }

    /// <summary>Ends, as each connection does, by a fault that nobody awaits.</summary>
    private async Task RelayAsync()
    {
        while (true)
            _ = ForwardAsync(await _relay.AcceptTcpClientAsync());
    }

    private async Task ForwardAsync(TcpClient client)
    {
        using TcpClient near = client, far = new() { NoDelay = true };
        near.NoDelay = true;
        if (_process.HasExited)
            return;
        await far.ConnectAsync(IPAddress.Loopback, _httpPort);
        await Task.WhenAny(far.GetStream().CopyToAsync(near.GetStream()), SendAsync(near.GetStream(), far.GetStream()));
    }

    private async Task SendAsync(Stream from, Stream to)
    {
        var buffer = new byte[4096];
        for (int count; (count = await from.ReadAsync(buffer)) > 0;)
        {
            if (Interlocked.Add(ref _bytesLeft, -count) < 0)
                Kill();
            await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
