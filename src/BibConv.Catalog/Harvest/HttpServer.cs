using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace BibConv.Catalog.Harvest;

/// <summary>Requests to one server: with credentials, a limit on silence, and retries. No redirect leads to another server.</summary>
internal sealed partial class HttpServer : IDisposable
{
    private const int MaxRedirects = 5, MaxAnswer = 256 << 20;

    private readonly Remote _remote;
    private readonly TimeProvider _clock;
    private readonly Retry _retry;
    private readonly HttpClient _client;
    private readonly string? _password, _basic, _token;
    private readonly bool _waitsForChallenge;

    /// <param name="remote">The server.</param>
    /// <param name="surroundings">The clock and the secrets.</param>
    /// <param name="keepsBytes">True for files, whose size and offsets must be the server's.</param>
    /// <param name="challenges">The schemes in which the user logs in when the server asks; null to send Basic unasked.</param>
    public HttpServer(Remote remote, Surroundings surroundings, bool keepsBytes = false, string[]? challenges = null)
    {
        (_remote, _clock, _retry) = (remote, surroundings.Clock, new Retry(remote.Retries, surroundings.Clock));
        _password = surroundings.Secret(remote.PasswordVariable, remote.Name);
        _token = surroundings.Secret(remote.TokenVariable, remote.Name);
        _basic = remote.User is null ? null : Convert.ToBase64String(Encoding.UTF8.GetBytes($"{remote.User}:{_password}"));
        _waitsForChallenge = challenges is not null;
        var logins = remote.User is not null && _waitsForChallenge ? new CredentialCache() : null;
        foreach (var scheme in challenges ?? [])
            logins?.Add(new Uri(remote.Url, "/"), scheme, new NetworkCredential(remote.User, _password));
        _client = new HttpClient(new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            Credentials = logins,
            PreAuthenticate = logins is not null,
            UseProxy = !remote.Url.IsLoopback,
            AutomaticDecompression = keepsBytes ? DecompressionMethods.None : DecompressionMethods.All,
        })
        { Timeout = Timeout.InfiniteTimeSpan };
        // The DNB is reported to throttle agents that add a comment to name and version.
        _client.DefaultRequestHeaders.UserAgent.Add(new ProductInfoHeaderValue("bibconv", typeof(HttpServer).Assembly.GetName().Version!.ToString(3)));
    }

    public string Name => _remote.Name;

    /// <summary>The server's address with further arguments; those without a value are left out.</summary>
    public Uri With(params IEnumerable<(string Name, string? Value)> arguments) => WithQuery(_remote.Url, arguments);

    /// <summary>Gets a small document. <paramref name="parse"/> may throw a transient fault to have it fetched again.</summary>
    public T Get<T>(Uri url, Func<byte[], T> parse, CancellationToken cancellation) => Send(HttpMethod.Get, url, null, async (response, token) =>
    {
        using var body = new MemoryStream();
        await CopyAsync(response, body, MaxAnswer, token);
        return parse(body.ToArray());
    }, cancellation);

    /// <summary>Sends a request until <paramref name="receive"/> has dealt with a successful answer.</summary>
    public T Send<T>(HttpMethod method, Uri url, Action<HttpRequestMessage>? prepare, Func<HttpResponseMessage, CancellationToken, Task<T>> receive, CancellationToken cancellation) =>
        _retry.Run(async token =>
        {
            var name = url.GetLeftPart(UriPartial.Path);
            try
            {
                using var response = await FollowAsync(method, url, prepare, token);
                return response.IsSuccessStatusCode ? await receive(response, token) : throw await RefusalAsync(name, response, token);
            }
            catch (OperationCanceledException) when (!token.IsCancellationRequested)
            {
                throw new SourceException($"{name}: the server was silent for {_remote.Timeout.TotalSeconds} seconds") { IsTransient = true };
            }
            catch (Exception error) when (error is HttpRequestException or HttpIOException or InvalidDataException or IOException { InnerException: SocketException })
            {
                throw new SourceException(Redact($"{name}: the connection failed: {error.GetBaseException().Message}")) { IsTransient = true };
            }
        }, cancellation);

    /// <summary>Copies an answer's body. The timeout applies to each read, so a large file may take as long as it needs.</summary>
    public async Task CopyAsync(HttpResponseMessage response, Stream target, long limit, CancellationToken cancellation)
    {
        await using var body = await response.Content.ReadAsStreamAsync(cancellation);
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var buffer = new byte[64 * 1024];
        while (true)
        {
            silence.CancelAfter(_remote.Timeout);
            var count = await body.ReadAsync(buffer, silence.Token);
            if (count == 0)
                return;
            target.Write(buffer, 0, count);
            if ((limit -= count) < 0)
                throw new SourceException($"{Name}: the answer is too large for a page");
        }
    }

    public string Redact(string text) => Surroundings.Redact(text, _basic, _token, _password);

    /// <summary>The beginning of a page's text without its markup, for a message.</summary>
    public string Words(ReadOnlySpan<byte> page)
    {
        var text = Markup().Replace(Redact(Encoding.UTF8.GetString(page[..Math.Min(page.Length, 32 * 1024)])), " ");
        text = Redact(string.Join(' ', WebUtility.HtmlDecode(text).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));
        return text.Length > 300 ? text[..300] + "..." : text;
    }

    public void Dispose() => _client.Dispose();

    private static Uri WithQuery(Uri url, IEnumerable<(string Name, string? Value)> arguments)
    {
        var added = arguments.Where(argument => argument.Value is not null).Select(argument => $"{argument.Name}={Uri.EscapeDataString(argument.Value!)}");
        var query = string.Join('&', added.Prepend(url.Query.TrimStart('?')).Where(part => part.Length > 0));
        return new Uri(url.GetLeftPart(UriPartial.Path) + (query.Length > 0 ? "?" : "") + query);
    }

    private async Task<HttpResponseMessage> FollowAsync(HttpMethod method, Uri url, Action<HttpRequestMessage>? prepare, CancellationToken cancellation)
    {
        url = _token is null ? url : WithQuery(url, [("accessToken", _token)]);
        for (var redirects = 0; ; redirects++)
        {
            using var request = new HttpRequestMessage(method, url);
            request.Headers.Authorization = _basic is null || _waitsForChallenge ? null : new AuthenticationHeaderValue("Basic", _basic);
            prepare?.Invoke(request);
            using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            silence.CancelAfter(_remote.Timeout);
            var response = await _client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, silence.Token);
            if ((int)response.StatusCode is not (301 or 302 or 303 or 307 or 308) || response.Headers.Location is not { } location)
                return response;

            response.Dispose();
            var next = new Uri(url, location);
            var isSameServer = next.IdnHost == url.IdnHost
                && ((next.Scheme == url.Scheme && next.Port == url.Port) || (url.IsDefaultPort && next is { Scheme: "https", IsDefaultPort: true }));
            if (!isSameServer)
                throw new SourceException(Redact($"{Name}: the server redirects to {next.Scheme}://{next.Authority}{next.AbsolutePath}, which was not contacted; name that address if it is right"));
            url = redirects < MaxRedirects ? next : throw new SourceException($"{Name}: the server redirects in a circle");
        }
    }

    private async Task<SourceException> RefusalAsync(string name, HttpResponseMessage response, CancellationToken cancellation)
    {
        using var body = new MemoryStream();
        try
        {
            await CopyAsync(response, body, 32 * 1024, cancellation);
        }
        catch (Exception error) when (error is IOException or InvalidDataException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            // The status tells enough; the words are a courtesy.
        }

        var (status, words, after) = ((int)response.StatusCode, Words(body.ToArray()), response.Headers.RetryAfter);
        // A date is measured by the server's own clock where it gives one.
        var pause = after?.Delta ?? (after?.Date - (response.Headers.Date ?? _clock.GetUtcNow()));
        return new SourceException($"{name}: the server answered HTTP {status}{(words.Length > 0 ? ": " : "")}{words}")
        {
            HttpStatus = status,
            IsTransient = status is 408 or 429 or (>= 500 and not 501),
            RetryAfter = pause > TimeSpan.Zero ? pause : null,
        };
    }

    [GeneratedRegex("<(style|script)\\b.*?</(style|script)>|<[^>]*>", RegexOptions.Singleline | RegexOptions.IgnoreCase)]
    private static partial Regex Markup();
}
