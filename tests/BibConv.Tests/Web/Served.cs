using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;

namespace BibConv.Tests.Web;

/// <summary>The real binary, serving on a free port of the loopback address.</summary>
public sealed class Served : IDisposable
{
    public Served(params string[] arguments)
    {
        var started = new TaskCompletionSource<string>();
        Process = Shell.Start(Shell.Binary, ["serve", "--urls", "http://127.0.0.1:0", .. arguments]);
        new Thread(() =>
        {
            started.SetResult(Process.StandardError.ReadLine() ?? "");
            while (Process.StandardError.ReadLine() is { } line)
                Log.Add(line);
        }).Start();
        var first = started.Task.Result;
        Assert.StartsWith("listening on http://127.0.0.1:", first);
        Client = new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false }) { BaseAddress = new Uri(first["listening on ".Length..]) };
    }

    public Process Process { get; }

    public HttpClient Client { get; }

    /// <summary>What the server says after its address.</summary>
    public BlockingCollection<string> Log { get; } = [];

    public Task<Answer> Get(string path, string? accept = null, string? ifNoneMatch = null) => Send(HttpMethod.Get, path, null, accept, ifNoneMatch);

    public Task<Answer> Post(string path, string body) => Post(path, Encoding.UTF8.GetBytes(body));

    public Task<Answer> Post(string path, byte[] body) => Send(HttpMethod.Post, path, new ByteArrayContent(body));

    public async Task<Answer> Send(HttpMethod method, string path, HttpContent? body = null, string? accept = null, string? ifNoneMatch = null)
    {
        using var request = new HttpRequestMessage(method, path) { Content = body };
        if (accept is not null)
            request.Headers.TryAddWithoutValidation("Accept", accept);
        if (ifNoneMatch is not null)
            request.Headers.TryAddWithoutValidation("If-None-Match", ifNoneMatch);
        using var response = await Client.SendAsync(request);
        var headers = response.Headers.Concat(response.Content.Headers).ToDictionary(header => header.Key, header => string.Join(", ", header.Value));
        return new Answer((int)response.StatusCode, headers, await response.Content.ReadAsByteArrayAsync());
    }

    public void Dispose()
    {
        Client.Dispose();
        Process.Kill();
        Process.WaitForExit();
    }
}

public sealed record Answer(int Status, Dictionary<string, string> Headers, byte[] Bytes)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public string Type => Headers["Content-Type"].Split(';')[0];

    /// <summary>The body as a browser would parse it.</summary>
    public IDocument Page => new HtmlParser().ParseDocument(Text);

    public string[] Texts(string selector) => [.. Page.QuerySelectorAll(selector).Select(element => element.TextContent)];
}
