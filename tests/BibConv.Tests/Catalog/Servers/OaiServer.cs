using System.Globalization;
using BibConv.Catalog.Harvest;

namespace BibConv.Tests.Catalog.Servers;

/// <summary>An OAI-PMH repository that answers in the DNB's shapes: the set in each identifier, the newest records first, 413 for too many.</summary>
internal sealed class OaiServer : IDisposable
{
    private readonly LoopbackServer _server;

    public OaiServer(params IEnumerable<Title> titles)
    {
        Titles = [.. titles];
        _server = new LoopbackServer(request => Fault?.Invoke(request) ?? Usual(request));
    }

    public List<Title> Titles { get; }

    public DateTime Now { get; set; } = new(2024, 2, 1, 3, 0, 0);

    public int PageSize { get; init; } = 3;

    public int MostMatches { get; init; } = int.MaxValue;

    public bool HasOnlyDays { get; init; }

    public string Stem { get; init; } = "oai:dnb.de/dnb";

    /// <summary>Answers in the server's place, unless it gives null.</summary>
    public Func<Request, Answer?>? Fault { get; set; }

    public string Url => _server.Url + "oai/repository";

    public OaiSource Source => new(new Remote(new Uri(Url))) { Set = "dnb:reiheA" };

    public object JobSource => new { type = "oai", url = Url, set = "dnb:reiheA" };

    public Request[] Requests(string verb) => [.. _server.Requests.Where(request => request["verb"] == verb)];

    public Answer Error(string code, string text = "") => Wrap(text.Length == 0 ? $"<error code=\"{code}\"/>" : $"<error code=\"{code}\">{text}</error>");

    public Answer Usual(Request request) => request["verb"] switch
    {
        "Identify" => Wrap("<Identify><earliestDatestamp>1945-01-01T00:00:00Z</earliestDatestamp><deletedRecord>transient</deletedRecord>"
            + $"<granularity>{(HasOnlyDays ? "YYYY-MM-DD" : "YYYY-MM-DDThh:mm:ssZ")}</granularity></Identify>"),
        "GetRecord" => Titles.Find(title => request["identifier"] == $"{Stem}/{title.Id}") is { } title
            ? Wrap($"<GetRecord>{title.Harvested(request["metadataPrefix"], Stem + "/")}</GetRecord>")
            : Error("idDoesNotExist"),
        _ when request["resumptionToken"]?.Split('+') is [var prefix, var from, var until, var cursor] && request["metadataPrefix"] is null =>
            List(prefix, from, until, int.Parse(cursor, CultureInfo.InvariantCulture)),
        _ when request["set"] == "dnb:reiheA" => List(request["metadataPrefix"], request["from"] ?? "", request["until"] ?? "", 0),
        _ => Error("badArgument", "Unknown set"),
    };

    public void Dispose() => _server.Dispose();

    private Answer List(string prefix, string from, string until, int cursor)
    {
        var length = HasOnlyDays ? 10 : 20;
        if (new[] { from, until }.Any(date => date.Length != 0 && date.Length != length))
            return Error("badArgument", "Wrong granularity");
        var matches = Titles.Where(title => title.IsListed && $"{title.Datestamp:s}Z"[..length] is var stamp
            && string.CompareOrdinal(stamp, from) >= 0 && (until.Length == 0 || string.CompareOrdinal(stamp, until) <= 0)).OrderByDescending(title => title.Datestamp).ToList();
        if (matches.Count > MostMatches)
            return new Answer($"<html><body><h1>HTTP Status 413</h1><p>The request matches {matches.Count} records.</p></body></html>", 413);
        if (matches.Count == 0)
            return Error("noRecordsMatch");
        var stem = Stem.StartsWith("oai:dnb.de", StringComparison.Ordinal) ? Stem + ":reiheA/" : Stem + "/";
        var token = cursor + PageSize < matches.Count ? $"{prefix}+{from}+{until}+{cursor + PageSize}" : "";
        return Wrap($"<ListRecords>{string.Concat(matches.Skip(cursor).Take(PageSize).Select(title => title.Harvested(prefix, stem)))}"
            + $"<resumptionToken cursor=\"{cursor + PageSize}\" completeListSize=\"{matches.Count}\">{token}</resumptionToken></ListRecords>");
    }

    private Answer Wrap(string content) => new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<OAI-PMH xmlns=\"http://www.openarchives.org/OAI/2.0/\" "
        + $"xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"><responseDate>{Now:s}Z</responseDate><request>{Url}</request>{content}</OAI-PMH>");
}
