using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Web;

namespace BibConv.Tests.Catalog.Servers;

internal sealed record Request(int Number, string Method, string Target, Dictionary<string, string> Headers)
{
    public string? this[string argument] => HttpUtility.ParseQueryString(Target.Split('?', 2).ElementAtOrDefault(1) ?? "")[argument];
}

internal sealed record Answer(string Body, int Status = 200, params string[] Headers)
{
    /// <summary>The connection is closed after this many bytes of the body.</summary>
    public int? DropsAfter { get; init; }

    /// <summary>Instead of closing it, the server then says nothing until the client leaves.</summary>
    public bool Hangs { get; init; }
}

/// <summary>HTTP on bare sockets, so that it can misbehave as no web framework would.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly Func<Request, Answer> _answer;

    public LoopbackServer(Func<Request, Answer> answer)
    {
        _answer = answer;
        _listener.Start();
        Url = $"http://{_listener.LocalEndpoint}/";
        new Thread(Serve) { IsBackground = true }.Start();
    }

    public string Url { get; }

    public ConcurrentQueue<Request> Requests { get; } = [];

    public void Dispose() => _listener.Dispose();

    private void Serve()
    {
        try
        {
            while (true)
            {
                using var client = _listener.AcceptTcpClient();
                try
                {
                    Handle(client.GetStream());
                }
                catch (IOException)
                {
                    // The client gave up, or was killed.
                }
            }
        }
        catch (Exception error) when (error is SocketException or InvalidOperationException)
        {
            // The test is over.
        }
    }

    private void Handle(NetworkStream stream)
    {
        using var reader = new StreamReader(stream);
        if (reader.ReadLine()?.Split(' ') is not [var method, var target, _])
            return;
        var request = new Request(Requests.Count + 1, method, target, new(StringComparer.OrdinalIgnoreCase));
        while (reader.ReadLine()?.Split(": ", 2) is [var name, var value])
            request.Headers[name] = value;
        Requests.Enqueue(request);

        var answer = _answer(request);
        var body = Encoding.UTF8.GetBytes(answer.Body);
        stream.Write(Encoding.ASCII.GetBytes(
            $"HTTP/1.1 {answer.Status} -\r\nConnection: close\r\nContent-Length: {body.Length}\r\n{string.Concat(answer.Headers.Select(header => header + "\r\n"))}\r\n"));
        stream.Write(body, 0, method == "HEAD" ? 0 : answer.DropsAfter ?? body.Length);
        if (answer.Hangs)
            reader.Read();
    }
}
