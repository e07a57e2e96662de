using BibConv.Web.Converting;
using BibConv.Web.Http;
using BibConv.Web.Resources;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace BibConv.Web;

/// <summary>The routes, and what every answer has in common.</summary>
internal sealed class Site(ServerOptions options) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly LiveSettings _settings = new(options.Conversion);

    /// <summary>Conversions block their thread, so few run at once. Uploads have their own turns, and cannot crowd out the resources.</summary>
    private readonly SemaphoreSlim _lookups = new(Environment.ProcessorCount), _uploads = new(Math.Max(2, Environment.ProcessorCount / 2));

    public async Task Answer(HttpContext context)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        deadline.CancelAfter(Patience);
        Reply reply;
        try
        {
            reply = await Route(context.Request, deadline.Token);
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            return;
        }
        catch (Exception error)
        {
            reply = RefusalFor(error, context.Request).ReplyTo(context.Request);
        }

        await reply.Send(context);
    }

    public void Dispose()
    {
        _lookups.Dispose();
        _uploads.Dispose();
    }

    /// <summary>Taken from the request line, because an ISIL or an id may hold a slash, and the decoded path no longer tells %2F from %252F.</summary>
    private static string[] Segments(HttpRequest request)
    {
        var target = request.HttpContext.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        var path = target.StartsWith('/') ? target.Split('?')[0] : request.Path.ToUriComponent();
        return [.. path.Split('/').Skip(1).Select(segment => Uri.UnescapeDataString(segment))];
    }

    private static async Task<Reply> InTurn(SemaphoreSlim turns, Func<Reply> work, CancellationToken cancellation)
    {
        await turns.WaitAsync(cancellation);
        try
        {
            return await Task.Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            turns.Release();
        }
    }

    private Task<Reply> Route(HttpRequest request, CancellationToken cancellation)
    {
        return Segments(request) switch
        {
            [""] => Get(() => Reply.Page(WorkbenchPage.Of(options))),
            ["workbench.js"] => Get(() => new Reply("text/javascript; charset=utf-8", Asset.Bytes("workbench.js"))),
            ["examples", var name] when WorkbenchPage.HasExample(name) => Get(() => new Reply(Reply.PlainText, Asset.Bytes(name))),
            ["convert"] => Post(ConvertRoute.Answer),
            ["workbench"] => Post(WorkbenchResult.Answer),
            ["resource"] => Get(() => ResourceRoute.Lookup(request)),
            ["resource", var isil, var id] => Get(() => new ResourceRoute(options.Store, _settings.Current(), cancellation).Answer(request, isil, id)),
            _ => throw new Refusal(StatusCodes.Status404NotFound, "there is nothing at this address"),
        };

        Task<Reply> Get(Func<Reply> answer) =>
            request.Method is "GET" or "HEAD" ? InTurn(_lookups, answer, cancellation) : throw Refusal.OfMethod(request, "GET, HEAD");

        async Task<Reply> Post(Func<Upload, CancellationToken, Reply> answer)
        {
            var upload = request.Method == "POST" ? await Upload.Read(request, _settings, options.MaxUpload, cancellation) : throw Refusal.OfMethod(request, "POST");
            return await InTurn(_uploads, () => answer(upload, cancellation), cancellation);
        }
    }

    private Refusal RefusalFor(Exception error, HttpRequest request)
    {
        switch (error)
        {
            case Refusal refusal:
                return refusal;
            case BadHttpRequestException bad:
                return new Refusal(bad.StatusCode, bad.Message);
            case OperationCanceledException:
                return new Refusal(StatusCodes.Status503ServiceUnavailable, $"the answer took more than {Patience.TotalSeconds} seconds; try again, or use 'bibconv convert'");
            default:
                // The cause may name the operator's files.
                options.Log($"{request.Method} {request.Path}: {(error is ConversionException or IOException ? "" : $"internal error: {error.GetType().Name}: ")}{error.Message}");
                return new Refusal(StatusCodes.Status500InternalServerError, "the server failed; its terminal shows the cause");
        }
    }
}
