using BibConv.Catalog.Harvest;
using BibConv.Catalog.Publish;

namespace BibConv.Catalog.Nightly;

/// <summary>The <c>publish</c> of a job file.</summary>
internal sealed record PublishStep(PublishJob Job)
{
    public string Plan => $"a release in {Job.Folder}" + (Job.Endpoint is { } endpoint ? $", and the graph {endpoint.Graph} at {endpoint.Remote.Name}" : "");

    /// <summary>Reads and checks the step, and adds the files of a release to those that are <paramref name="taken"/>.</summary>
    public static PublishStep Read(JobObject item, ConversionOptions options, JobSources servers, HashSet<string> taken)
    {
        var folder = item.FullPath("path") ?? throw item.Missing("path");
        var job = new PublishJob(folder, options with { To = item.Texts("to") is { } syntaxes ? string.Join(',', syntaxes) : null })
        {
            Keep = item.Integer("keep", 1, int.MaxValue) ?? PublishJob.DefaultKeep,
            Dataset = new(item.Text("title"), item.Text("license"), item.Text("publisher"), item.Text("url")),
            GenidBase = item.Text("genidBase") ?? PublishJob.DefaultGenidBase,
            Endpoint = item.Child("endpoint", endpoint => ReadEndpoint(endpoint, servers)),
        };
        item.Check(() => job.Check());
        if (taken.Contains(folder))
            throw item.Error("path", $"{folder} is already the job, its store or an export");
        taken.UnionWith(job.FileNames.Select(name => Path.Join(folder, Release.NameOf(1), name)));
        return new PublishStep(job);
    }

    public void Run(StoreRun run)
    {
        run.Publication = Job.Run(run.Store, run.Id, run.Surroundings, run.Cancellation);
        if (run.Publication.Failure is { } cause)
            throw new SourceException(cause);
    }

    private static Endpoint ReadEndpoint(JobObject item, JobSources servers)
    {
        var (remote, graph) = (servers.Remote(item, "https", "http"), item.Required("graph"));
        var query = item.Text("queryEndpoint") is { } text ? Remote.ParseUrl(text, cause => item.Error("queryEndpoint", cause), "https", "http") : null;
        var (protocol, auth, batchSize) = (item.Text("protocol"), item.Text("auth"), item.Integer("batchSize", 1, 1_000_000));
        Endpoint endpoint = null!;
        item.Check(() => endpoint = Endpoint.Create(remote, graph, protocol, query, auth, batchSize), "url");
        return endpoint;
    }
}
