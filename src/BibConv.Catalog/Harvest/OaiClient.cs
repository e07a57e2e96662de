using BibConv.Catalog.Store;

namespace BibConv.Catalog.Harvest;

/// <summary>Single requests of OAI-PMH 2.0.</summary>
internal sealed class OaiClient(Remote remote, Surroundings surroundings) : IDisposable
{
    private readonly HttpServer _server = new(remote, surroundings);
    private Repository? _repository;

    public Response Ask(string verb, CancellationToken cancellation, params (string Name, string? Value)[] arguments) =>
        Response.Get(_server, _server.With([("verb", verb), .. arguments]), "OAI-PMH", ["OAI-PMH"], cancellation);

    /// <summary>The error of an answer in the server's words.</summary>
    public string Complaint(Response response) => _server.Redact($"the server answered {response.ErrorCode}: {response["error"]}".TrimEnd(' ', ':'));

    /// <summary>Null, with the cause, if the repository will not give this record.</summary>
    public Page? GetRecord(string identifier, string prefix, out string cause, CancellationToken cancellation)
    {
        try
        {
            var response = Ask("GetRecord", cancellation, ("metadataPrefix", prefix), ("identifier", identifier));
            cause = response.ErrorCode is null ? "the answer holds no record" : Complaint(response);
            return response is { ErrorCode: null, Records: > 0 } ? new Page($"{remote.Name} {identifier}", response) : null;
        }
        catch (SourceException error) when (error.HttpStatus is 400 or 404 or 410 or 422)
        {
            cause = $"the server answered HTTP {error.HttpStatus}";
            return null;
        }
    }

    /// <summary>Asks once. A repository that does not say is taken to be like the DNB's.</summary>
    public Repository Identify(CancellationToken cancellation)
    {
        if (_repository is not null)
            return _repository;
        Response? response = null;
        try
        {
            response = Ask("Identify", cancellation);
        }
        catch (SourceException error) when (error is { IsTransient: false, HttpStatus: not null })
        {
            // If the refusal matters, the next request meets it too.
        }

        return _repository = new Repository(
            response?["granularity"] == "YYYY-MM-DD" ? TimeSpan.FromDays(1) : TimeSpan.FromSeconds(1),
            RecordVersion.Parse(response?["earliestDatestamp"]) ?? new DateTime(1945, 1, 1),
            TimeOf(response));
    }

    /// <summary>The server's time of an answer. Our own clock may be ahead of it, and is only the last resort.</summary>
    public DateTime TimeOf(Response? response) => RecordVersion.Parse(response?["responseDate"]) ?? surroundings.Now.AddDays(-1);

    public void Dispose() => _server.Dispose();

    /// <param name="Step">The granularity of datestamps.</param>
    /// <param name="Earliest">No datestamp is older.</param>
    /// <param name="Now">The server's time when it was asked.</param>
    internal sealed record Repository(TimeSpan Step, DateTime Earliest, DateTime Now)
    {
        public DateTime Floor(DateTime time) => new(time.Ticks - (time.Ticks % Step.Ticks), DateTimeKind.Utc);

        public string Spell(DateTime time) => Step.Days > 0 ? $"{time:yyyy-MM-dd}" : $"{time:s}Z";
    }
}
