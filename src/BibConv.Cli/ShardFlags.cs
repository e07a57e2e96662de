using System.CommandLine;
using System.CommandLine.Parsing;
using BibConv.Pipeline;
using BibConv.Sharding;

namespace BibConv.Cli;

/// <summary>The options that spread a conversion over several runs, and join it again.</summary>
internal sealed class ShardFlags
{
    private readonly Option<string> _shard = ConversionFlags.Flag("--shard", "I/N", "Convert only the I-th of N consecutive parts of the input, with I from 1");
    private readonly Option<string> _manifest = ConversionFlags.Flag("--manifest", "FILE", "With --shard and -o: write what --merge needs, once the shard is done");
    private readonly Option<bool> _merge = new("--merge") { Description = "Join the outputs and reports of shards; the inputs are their manifests" };

    public void AddTo(Command command)
    {
        foreach (var option in new Option[] { _shard, _manifest, _merge })
            command.Add(option);
    }

    public FileJob Apply(ParseResult parsed, FileJob job) =>
        job with { Shard = parsed.GetValue(_shard) is { } shard ? Shard.Parse(shard) : null, ManifestFile = parsed.GetValue(_manifest) };

    /// <summary>The merge that was asked for in place of <paramref name="job"/>; null if none was.</summary>
    public MergeJob? ReadMerge(ParseResult parsed, FileJob job)
    {
        if (!parsed.GetValue(_merge))
            return null;
        var given = parsed.CommandResult.Children.OfType<OptionResult>().Where(result => !result.Implicit).Select(result => result.Option.Name);
        return given.Except(["--merge", "--output", "--report"]).FirstOrDefault() is { } other
            ? throw new ConversionException($"--merge takes only -o and --report; {other} belongs to the shards")
            : new MergeJob(job.Inputs, job.Output, job.ReportFile);
    }
}
