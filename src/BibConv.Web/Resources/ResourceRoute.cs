using System.Globalization;
using BibConv.Catalog.Store;
using BibConv.Formats;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Web.Http;
using Microsoft.AspNetCore.Http;

namespace BibConv.Web.Resources;

/// <summary><c>/resource/{isil}/{id}</c>: a stored record, as <c>export</c> would write it or as a page.</summary>
internal sealed class ResourceRoute(string? storePath, Settings settings, CancellationToken cancellation)
{
    /// <summary>Stands for the catalogue of records that name none.</summary>
    private const string NoCatalogue = "-";

    /// <summary>The address below the root. All links are relative, so that a proxy may put the server under any path.</summary>
    public static string PathOf(RecordKey key) => $"resource/{Uri.EscapeDataString(key.Catalogue is "" ? NoCatalogue : key.Catalogue)}/{Uri.EscapeDataString(key.Id)}";

    public static Html LookupForm(string root, string isil = "DE-101") => $"""
        <form class="lookup" action="{root}resource" role="search"><input name="isil" value="{isil}" size="8" aria-label="Catalogue (ISIL)" placeholder="ISIL"><input name="id" size="14" required aria-label="Record id" placeholder="Record id"><button>Show record</button></form>
        """;

    /// <summary>Answers the <see cref="LookupForm"/>.</summary>
    public static Reply Lookup(HttpRequest request) => request.Query["id"].ToString().Trim() is { Length: > 0 } id
        ? new Reply(Reply.PlainText, default) { Status = StatusCodes.Status303SeeOther }.With("Location", PathOf(new RecordKey(request.Query["isil"].ToString().Trim(), id)))
        : throw new Refusal(StatusCodes.Status404NotFound, "a record is at /resource/ISIL/ID");

    public Reply Answer(HttpRequest request, string isil, string id)
    {
        using var store = StoreReader.Open(storePath ?? throw new Refusal(StatusCodes.Status404NotFound, "this server has no records; start it with --store"));
        store.Freeze();
        var key = new RecordKey(isil == NoCatalogue ? "" : isil, id);
        var record = store.Find(key) ?? throw new Refusal(StatusCodes.Status404NotFound, $"the store has no record {key}");
        if (record.IsDeleted)
            throw new Refusal(StatusCodes.Status410Gone, $"the record {key} was deleted");

        var (type, format) = Negotiate(request);
        return format is null ? Reply.Page(new RecordPage(store, settings).Of(record, PageNumber(request)))
            : new Reply(MediaTypes.ContentType(type), Convert(record, format))
                .With("Content-Disposition", $"inline; filename*=UTF-8''{Uri.EscapeDataString(id + MediaTypes.ExtensionOf(format))}");
    }

    private static (string Type, Format? Format) Negotiate(HttpRequest request)
    {
        var name = request.Query["format"].ToString();
        if (name == "html")
            return (MediaTypes.Page, null);
        if (name.Length == 0)
            return MediaTypes.Choose(request.GetTypedHeaders().Accept) ?? throw NotAcceptable($"no accepted type is offered; the types are {string.Join(", ", MediaTypes.Offered)}");
        return FormatRegistry.All.FirstOrDefault(format => format.Name == name) is { } named
            ? (MediaTypes.Of(named), named)
            : throw NotAcceptable($"'{name}' is no format; the formats are html, {string.Join(", ", FormatRegistry.All.Select(format => format.Name))}");
    }

    private static int PageNumber(HttpRequest request) => request.Query["page"].ToString() is not { Length: > 0 } text ? 1
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var page) && page is > 0 and < 1_000_000 ? page
        : throw new Refusal(StatusCodes.Status400BadRequest, $"'{text}' is no page number");

    private static Refusal NotAcceptable(string cause) => new(StatusCodes.Status406NotAcceptable, cause);

    private byte[] Convert(StoredRecord record, Format to)
    {
        using var output = new MemoryStream();
        using var sink = new StreamSink(OutputFile.Borrow(output), to.WrapperFor(settings));
        var report = new StoreConversion(settings, to, "store").Run([record], sink, null, cancellation);
        if (report.Records.Written == 0)
            throw NotAcceptable($"the record {record.Key} cannot be written as {to.Name}{string.Concat(report.Problems.Select(problem => $": {problem.Message}"))}");
        sink.Complete();
        return output.ToArray();
    }
}
