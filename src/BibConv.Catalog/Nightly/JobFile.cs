using BibConv.Catalog.Harvest;
using BibConv.Catalog.Store;
using BibConv.Formats;
using BibConv.Pipeline;

namespace BibConv.Catalog.Nightly;

/// <summary>Reads a job file, and checks all that can be checked without a server or the store.</summary>
internal static class JobFile
{
    public static NightlyJob Load(string path, Surroundings surroundings) => JobObject.Load(path, root =>
    {
        var store = root.FullPath("store") ?? throw root.Missing("store");
        var reports = root.FullPath("reports", "reports")!;
        var common = new ConversionOptions { Mappings = root.FullPath("mappings"), Threads = root.Integer("threads", 1, 1024) };
        root.Check(() => StoreRun.Check(common), "mappings");

        var reader = new JobSources(common, surroundings);
        var sources = root.Children("sources", reader.Source);
        var parents = root.IsFalse("parents") ? null : root.Child("parents", item => reader.Parents(item, sources)) ?? JobSources.DefaultParents(sources);
        HashSet<string> taken = [Path.GetFullPath(path), .. ExportJob.StoreFiles(store).Select(file => file.Path!)];
        var exports = root.Children("exports", item => Export(item, common, taken));
        var publish = root.Child("publish", item => PublishStep.Read(item, OutputOptions(item, common), reader, taken));
        if (sources.Count == 0 && exports.Count == 0 && publish is null)
            throw root.Missing("sources");

        foreach (var (i, source) in sources.Index())
        {
            if (source is LocalFolder folder && taken.Append(Path.Join(reports, "run-000001.json"))
                .FirstOrDefault(own => own.StartsWith(folder.Location, StringComparison.Ordinal) && folder.Takes(own)) is { } own)
            {
                throw root.Error($"sources[{i}].path", $"the job's own file {own} would be taken for a delivery; choose another folder, or set pattern");
            }
        }

        return new NightlyJob(store, reports, sources, parents, exports) { Publish = publish };
    });

    /// <summary>The options that exports and releases share.</summary>
    private static ConversionOptions OutputOptions(JobObject item, ConversionOptions common) => common with
    {
        RdfProfile = item.Text("rdfProfile"),
        BaseIri = item.Text("baseIri"),
        Isil = item.Text("isil"),
        Unicode = item.Text("unicode") switch
        {
            null => null,
            "nfc" => UnicodeForm.Nfc,
            "nfd" => UnicodeForm.Nfd,
            "keep" => UnicodeForm.Keep,
            var other => throw item.Error("unicode", $"'{other}' is none of nfc, nfd and keep"),
        },
        MinConfidence = item.Fraction("minConfidence"),
        Provenance = item.Flag("provenance"),
        Strict = item.Flag("strict"),
    };

    private static ExportStep Export(JobObject item, ConversionOptions common, HashSet<string> taken)
    {
        var (key, target, isChanges) = (item.Required("path"), item.FullPath("path")!, item.Flag("changes"));
        var options = OutputOptions(item, common) with
        {
            To = item.Text("to"),
            Dialect = item.Text("dialect"),
            PlainDc = item.Flag("plainDc"),
            Columns = item.Texts("columns") is { } columns ? string.Join(',', columns) : null,
        };

        Format format = null!;
        item.Check(() => format = FormatRegistry.Writer(options.To, target), "to");
        item.Check(() =>
        {
            // Formats judge their options when they are set up.
            var workspace = new Workspace(new Settings(options));
            format.CreateWriter(workspace);
            format.Family.CreateCrosswalk(workspace);
        });

        var deletions = item.FullPath("deletions");
        if (deletions is not null && !isChanges)
            throw item.Error("deletions", "goes with \"changes\": true");
        if (isChanges && !format.Family.ExpressesDeletion)
            deletions ??= target + ".deleted.tsv";
        foreach (var (name, file) in (ReadOnlySpan<(string, string?)>)[("path", target), ("deletions", deletions)])
        {
            if (file is not null && isChanges && !file.Contains(ExportStep.RunMark, StringComparison.Ordinal))
                throw item.Error(name, $"must contain {ExportStep.RunMark}, or each run would overwrite the changes of the one before");
            if (file is not null && Path.GetDirectoryName(file)?.Contains(ExportStep.RunMark, StringComparison.Ordinal) != false)
                throw item.Error(name, $"must name a file, and {ExportStep.RunMark} may stand only in the file's own name");
            if (file is not null && !taken.Add(file))
                throw item.Error(name, $"{file} is already the job, its store or another export");
        }

        return new ExportStep(key, target, options) { IsChanges = isChanges, Deletions = deletions };
    }
}
