using System.Net;
using System.Net.Sockets;
using BibConv.Catalog.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Hosting;

namespace BibConv.Web;

/// <summary>Starts and stops Kestrel. It reads no configuration file and no environment variable, so only <c>--urls</c> can open it to a network.</summary>
internal static class Server
{
    /// <summary>Serves until <paramref name="stop"/>, and then finishes the requests that are under way.</summary>
    public static void Run(ServerOptions options, CancellationToken stop)
    {
        var endpoints = options.Urls.Split(';', StringSplitOptions.TrimEntries).Select(EndpointOf).ToList();
        if (options.Store is not null)
            StoreReader.Open(options.Store).Dispose();
        using var site = new Site(options);

        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            // Uploads enforce their own limit; Kestrel's would cut the connection before the client has read why.
            kestrel.Limits.MaxRequestBodySize = null;
            endpoints.ForEach(kestrel.Listen);
        });
        using var app = builder.Build();
        app.Run(site.Answer);
        try
        {
            app.Start();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new ConversionException($"--urls: cannot listen on {options.Urls}: {error.GetBaseException().Message}", error);
        }

        if (!endpoints.TrueForAll(endpoint => IPAddress.IsLoopback(endpoint.Address)))
            options.Log("warning: other machines can reach this server, and it asks nobody for a password");
        foreach (var url in app.Urls)
            options.Log($"listening on {url}/");
        app.WaitForShutdownAsync(stop).GetAwaiter().GetResult();
    }

    /// <summary>Kestrel would take any name that it does not know for all interfaces, so a mistyped one is refused here.</summary>
    private static IPEndPoint EndpointOf(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http", PathAndQuery: "/", UserInfo: "" }
        && IPAddress.TryParse(url.Host == "localhost" ? "127.0.0.1" : url.Host, out var address)
            ? new IPEndPoint(address, url.Port)
            : throw new ConversionException($"--urls: '{text}' is not http:// with an IP address or localhost and a port, such as {ServerOptions.DefaultUrls}");
}
