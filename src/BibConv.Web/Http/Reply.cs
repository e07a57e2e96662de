using System.IO.Hashing;
using BibConv.Reporting;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace BibConv.Web.Http;

/// <summary>A whole answer. It is made before its first byte is sent, so that the status never promises what the body fails to keep.</summary>
internal sealed record Reply(string ContentType, ReadOnlyMemory<byte> Body)
{
    public const string PlainText = "text/plain; charset=utf-8";

    private const string Policy = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'self'";

    public int Status { get; init; } = StatusCodes.Status200OK;

    public HeaderDictionary Headers { get; } = [];

    public static Reply Page(Html page) => new("text/html; charset=utf-8", page.ToUtf8());

    public Reply With(string header, string value)
    {
        Headers[header] = value;
        return this;
    }

    public async Task Send(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        foreach (var (name, value) in Headers)
            response.Headers[name] = value;
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-cache";
        response.Headers.Vary = HeaderNames.Accept;
        if (Status == StatusCodes.Status200OK && request.Method is "GET" or "HEAD")
        {
            // Of the bytes and not of the stored version, since other tables, options or volumes change the answer too.
            var tag = new EntityTagHeaderValue($"\"{XxHash128.HashToUInt128(Body.Span):x32}\"");
            response.Headers.ETag = tag.ToString();
            if (request.GetTypedHeaders().IfNoneMatch.Any(known => known.Equals(EntityTagHeaderValue.Any) || known.Compare(tag, useStrongComparison: false)))
            {
                response.StatusCode = StatusCodes.Status304NotModified;
                return;
            }
        }

        (response.StatusCode, response.ContentType, response.ContentLength) = (Status, ContentType, Body.Length);
        if (request.Method != "HEAD")
            await response.Body.WriteAsync(Body);
    }
}
