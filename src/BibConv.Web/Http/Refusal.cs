using BibConv.Reporting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace BibConv.Web.Http;

/// <summary>Why a request is not served, worded for the client.</summary>
internal sealed class Refusal(int status, string cause) : Exception(cause)
{
    private string? Allow { get; init; }

    public static Refusal OfMethod(HttpRequest request, string allowed) =>
        new(StatusCodes.Status405MethodNotAllowed, $"this address takes {allowed}, not {request.Method}") { Allow = allowed };

    /// <summary>A page for a browser, and a line of text for anybody else.</summary>
    public Reply ReplyTo(HttpRequest request)
    {
        var phrase = ReasonPhrases.GetReasonPhrase(status);
        var root = "./" + string.Concat(Enumerable.Repeat("../", Math.Max(0, request.Path.ToUriComponent().Count(c => c == '/') - 1)));
        var reply = request.Headers.Accept.ToString().Contains(MediaTypes.Page, StringComparison.OrdinalIgnoreCase)
            ? Reply.Page(HtmlPage.Of(phrase, $"<a href='{root}'>bibconv</a>", $"<section class='card'><h2>Error {status}</h2><h1>{phrase}</h1><p class='text'>{Message}</p></section>"))
            : new Reply(Reply.PlainText, System.Text.Encoding.UTF8.GetBytes(Message + "\n"));
        return (Allow is null ? reply : reply.With("Allow", Allow)) with { Status = status };
    }
}
