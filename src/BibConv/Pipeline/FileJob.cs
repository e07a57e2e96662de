using System.Text;
using BibConv.Formats;
using BibConv.IO;
using BibConv.Reporting;
using BibConv.Sharding;
using BibConv.Xslt;

namespace BibConv.Pipeline;

/// <summary>A conversion from paths to paths, with the checks that keep a run from destroying its own input.</summary>
internal sealed record FileJob(ConversionOptions Options, IReadOnlyList<string> Inputs)
{
    /// <summary>The output file; standard output if null or <c>-</c>.</summary>
    public string? Output { get; init; }

    /// <summary>A folder that receives a file per record, in place of <see cref="Output"/>.</summary>
    public string? SplitFolder { get; init; }

    public string? ReportFile { get; init; }

    public XsltOptions Xslt { get; init; } = new();

    /// <summary>The part of the input to convert; all of it if null.</summary>
    public Shard? Shard { get; init; }

    /// <summary>Receives what a <see cref="MergeJob"/> needs to know of the shard.</summary>
    public string? ManifestFile { get; init; }

    /// <summary>Called from any thread with the records so far, and the share of the input that was read if its size is known.</summary>
    public Action<long, double?>? Progress { get; init; }

    private string? OutputPath => Output is null or "-" ? null : Output;

    private bool IsPart => Shard is { Count: > 1 };

    public Report Run(CancellationToken cancellation)
    {
        var settings = new Settings(Options);
        if (SplitFolder is not null && Output is not null)
            throw new ConversionException("give either --split or -o");
        if (ManifestFile is not null && (Shard is null || OutputPath is null))
            throw new ConversionException("--manifest needs --shard and a file in -o");
        var named = Xslt.Output.Count == 0 ? FormatRegistry.Writer(Options.To, OutputPath) : null;
        if (Options.Mappings is not null)
            FormatRegistry.CheckTables(settings);

        var inputs = Input.Expand(Inputs.Count == 0 ? ["-"] : Inputs);
        OutputFile.EnsureDistinct(inputs.Concat(Xslt.Input.Concat(Xslt.Output).Where(File.Exists).Select(Input.File)),
            ("-o", OutputPath), ("--report", ReportFile), ("--rejects", Options.Rejects), ("--manifest", ManifestFile));

        using var stylesheets = new Stylesheets(Xslt, settings, cancellation);
        if (IsPart && (stylesheets.Input?.BatchSize == 0 || stylesheets.Output?.BatchSize == 0))
            throw new ConversionException("--shard: a stylesheet that needs the whole input cannot work on a part of it");
        return Run(inputs, named ?? XsltTarget.For(stylesheets.Output!, OutputPath, settings), settings, stylesheets, cancellation);
    }

    private static DocumentFrame FrameOf(Wrapper wrapper) =>
        new(Encoding.UTF8.GetByteCount(wrapper.Header), Encoding.UTF8.GetByteCount(wrapper.Footer), wrapper.Separator, wrapper.Header);

    private Report Run(List<Input> inputs, Format to, Settings settings, Stylesheets stylesheets, CancellationToken cancellation)
    {
        var wrapper = to.WrapperFor(settings);
        var transformed = stylesheets.Input is null ? null : new XsltInput(stylesheets.Input, cancellation);
        using var output = SplitFolder is not null ? null : OutputPath is null ? OutputFile.StandardOutput() : OutputFile.Create(OutputPath);
        using var rejects = stylesheets.Output is not null && Options.Rejects is { } path && !to.For(settings).Collects ? new RejectsFile(path) : null;
        using var sink = CreateSink(output, to, wrapper, stylesheets.Output, rejects, cancellation);
        using var reportFile = ReportFile is null ? null : OutputFile.Create(ReportFile);
        using var manifest = ManifestFile is null ? null : new ManifestWriter(ManifestFile, Shard!, OutputPath!, inputs, to.Name, Options, Xslt);
        using IBatchSource source = Shard is not null ? new ShardReader(Shard, inputs, settings, transformed, cancellation)
            : transformed is not null ? new InputReader(inputs.SelectMany(input => transformed.Transform(input)), transformed.ResultSettings)
            : new InputReader(inputs, settings);

        var size = Progress is not null && !IsPart && transformed is null && inputs.All(input => input.Size is not null) ? inputs.Sum(input => input.Size) : null;
        var reading = transformed?.ResultSettings ?? settings;
        var job = new Job(rejects is null ? reading : new Settings(reading.Options with { Rejects = null }, settings.Mappings), to)
        {
            Progress = Progress is null ? null : records => Progress(records, size > 0 ? inputs.Sum(input => input.BytesRead) / (double)size : null),
            Reported = report =>
            {
                reportFile?.Write(ReportWriter.For(ReportFile!, report));
                reportFile?.Complete();
            },
        };

        // Whether nothing at all could be read is for the merge to say; one shard may well hold only a stray file.
        var result = job.Run(source.Fill, () => manifest is null && source.SawUnreadable, new ConcludingSink(sink, Conclude), cancellation);
        manifest?.Complete(result, (ShardReader)source, output!.Length, (sink as XsltSink)?.Frame ?? FrameOf(wrapper));
        return result;

        void Conclude(ReportBuilder report)
        {
            transformed?.Conclude(report);
            if (IsPart && to.For(settings).Collects)
                report.AddNote("this output gathers what records have in common, and did so within each shard only");
        }
    }

    private IRecordSink CreateSink(OutputFile? output, Format to, Wrapper wrapper, Chain? stylesheets, RejectsFile? rejects, CancellationToken cancellation)
    {
        if (output is not null)
            return stylesheets is null ? new StreamSink(output, wrapper) : XsltSink.Joining(stylesheets, wrapper, output, rejects, IsPart, cancellation);
        if (stylesheets is not null)
            return XsltSink.Splitting(stylesheets, wrapper, SplitFolder!, rejects, cancellation);
        // A format that is named after its family has no extension of its own, and is written as the family's first.
        var extension = to.Extensions.Concat(FormatRegistry.All.Where(format => format.Family == to.Family).SelectMany(format => format.Extensions)).FirstOrDefault(".txt");
        return new SplitSink(SplitFolder!, extension, wrapper);
    }
}
