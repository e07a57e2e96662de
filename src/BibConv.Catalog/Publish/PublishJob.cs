using BibConv.Catalog.Harvest;
using BibConv.Catalog.Store;
using BibConv.Formats;
using BibConv.Formats.Rdf;
using BibConv.IO;
using BibConv.Mapping;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Catalog.Publish;

/// <summary>Turns a store into a release, and brings a graph in a triple store up to it. <c>Options.To</c> lists syntaxes, with commas.</summary>
internal sealed record PublishJob(string Folder, ConversionOptions Options)
{
    public const int DefaultKeep = 7;
    public const string DefaultGenidBase = "urn:bibconv:genid:";

    public int Keep { get; init; } = DefaultKeep;

    public DatasetInfo Dataset { get; init; } = new();

    /// <summary>What the IRIs that stand for blank nodes start with.</summary>
    public string GenidBase { get; init; } = DefaultGenidBase;

    public Endpoint? Endpoint { get; init; }

    public string? ReportFile { get; init; }

    /// <summary>The files that a release may have.</summary>
    public IEnumerable<string> FileNames =>
        [Release.Dump, .. OtherSyntaxes().Select(SyntaxDump.FileName), Release.Added, Release.Removed, Release.Manifest, VoidDescription.FileName, ReleaseMaker.Checksums];

    /// <summary>Checks all that can be checked without the store or a server.</summary>
    public Settings Check()
    {
        ExportJob.RefuseReadingOptions(Options);
        if (Folder.Length == 0)
            throw new ConversionException("--out: the folder's name is empty");
        (string, string?)[] iris = [("--license", Dataset.License), ("--publisher", Dataset.Publisher), ("--url", Dataset.Url), ("--genid-base", GenidBase)];
        foreach (var (option, iri) in iris)
        {
            if (iri is not null && !Iri.TryCreate(iri, out _))
                throw new ConversionException($"{option}: '{iri}' is no absolute IRI");
        }

        if (GenidBase[^1] is not ('/' or '#' or ':'))
            throw new ConversionException("--genid-base: must end in '/', '#' or ':', as in https://example.org/.well-known/genid/");
        if (Dataset.Url.AsSpan().ContainsAny('?', '#'))
            throw new ConversionException("--url: must be the address of a folder, without '?' or '#'");
        OtherSyntaxes();
        var settings = new Settings(Options with { To = RdfFamily.NTriples.Name });
        RdfFamily.Instance.CreateCrosswalk(new Workspace(settings));
        if (Options.Mappings is not null)
            FormatRegistry.CheckTables(settings);
        return settings;
    }

    /// <summary>Publishes one consistent state of a store that a run may be writing to.</summary>
    public Publication Run(string store, Surroundings surroundings, CancellationToken cancellation)
    {
        Check();
        using var reader = StoreReader.Open(store);
        OutputFile.EnsureDistinct([], [.. ExportJob.StoreFiles(store), ("--out", Folder), ("--report", ReportFile), ("--rejects", Options.Rejects)]);
        using var reportFile = ReportFile is null ? null : OutputFile.Create(ReportFile);
        reader.Freeze();
        var publication = Run(reader, reader.LastEndedRun, surroundings, cancellation);
        reportFile?.Write(ReportWriter.For(ReportFile!, publication.Report, publication.WriteJson));
        reportFile?.Complete();
        return publication;
    }

    /// <summary>Publishes from an open store. If only the triple store fails, the release stands, and the result says why.</summary>
    public Publication Run(StoreReader store, long run, Surroundings surroundings, CancellationToken cancellation)
    {
        var settings = Check();
        using var folder = new ReleaseFolder(Folder);
        var publication = MakeRelease(store, run, settings, folder, surroundings.Now, cancellation);
        folder.MarkLatest(publication.Release);
        folder.Prune(Keep);
        if (Endpoint is null)
            return publication;
        try
        {
            using var graph = new RemoteGraph(Endpoint, surroundings, cancellation);
            return publication with { Graph = new GraphSync(folder, Endpoint, graph, publication.Notes).Run(publication.Release) };
        }
        catch (SourceException error)
        {
            return publication with { Failure = error.Message };
        }
    }

    private Publication MakeRelease(StoreReader store, long run, Settings settings, ReleaseFolder folder, DateTime now, CancellationToken cancellation)
    {
        using var rejects = Options.Rejects is null ? null : new RejectsFile(Options.Rejects);
        using var triples = new TripleSink(GenidBase);
        var report = new StoreConversion(settings, RdfFamily.NTriples, store.Name).Run(store.Current(), triples, rejects, cancellation);
        rejects?.Complete();
        if (report.Records is { Written: 0, Rejected: > 0 })
            throw new ConversionException($"every record was rejected, so no release was made; the first: {report.Problems.First(problem => problem.IsError)}");

        List<string> notes = [];
        var planned = new Release(folder.LastNumber + 1, now.AddTicks(-(now.Ticks % TimeSpan.TicksPerSecond)), run, report.Records.Written, 0, null, Dataset, []);
        var release = new ReleaseMaker(folder, settings, OtherSyntaxes(), notes).Make(planned, triples.Sorted(cancellation), cancellation);
        var isNew = release.Number == planned.Number;
        if (isNew && Dataset.License is null)
            notes.Add("the release states no licence, so nobody knows whether it may be used; give the IRI of one");
        return new Publication(folder.PathOf(release.Number), release, isNew, report, notes);
    }

    private List<Format> OtherSyntaxes() => [.. (Options.To?.Split(',') ?? [])
        .Select(name => FormatRegistry.Writer(name, Release.Dump) is var format && format.Family == RdfFamily.Instance ? format
            : throw new ConversionException($"--to: a release is RDF, and {format.Name} is not; the syntaxes are ntriples, turtle, rdfxml and jsonld"))
        .Where(format => format != RdfFamily.NTriples).Distinct()];
}
