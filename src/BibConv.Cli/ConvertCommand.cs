using System.CommandLine;
using BibConv.Pipeline;

namespace BibConv.Cli;

internal static class ConvertCommand
{
    public static Command Create()
    {
        var inputs = new Argument<string[]>("INPUT") { Description = "Files, folders, .gz or .zip archives, or - for standard input (the default)" };
        var output = ConversionFlags.Flag("--output", "FILE", "The output file, packed if it ends in .gz (default: standard output)", "-o");
        var split = ConversionFlags.Flag("--split", "DIR", "Write a file per record, named by its id, into a new or empty folder");
        var report = ConversionFlags.Flag("--report", "FILE", "Report every problem and every value that was left out: as JSON, or as a page if the name ends in .html");
        var flags = new ConversionFlags();
        var command = new Command("convert", "Convert records from one format to another") { inputs, output, split, report };
        var (xslt, shards) = (new XsltFlags(), new ShardFlags());
        flags.AddTo(command);
        xslt.AddTo(command);
        shards.AddTo(command);
        command.SetAction(parsed =>
        {
            var job = new FileJob(flags.Read(parsed), ConversionFlags.Paths(parsed, inputs))
            {
                Output = parsed.GetValue(output),
                SplitFolder = parsed.GetValue(split),
                ReportFile = parsed.GetValue(report),
                Xslt = xslt.Read(parsed),
            };
            job = shards.Apply(parsed, job);
            if (shards.ReadMerge(parsed, job) is { } merge)
                return Terminal.Finish(merge.Run(Terminal.Cancellation), job.ReportFile is not null);
            var result = ProgressBar.Run(job is { Output: null or "-", SplitFolder: null }, progress => (job with { Progress = progress }).Run(Terminal.Cancellation));
            return Terminal.Finish(result, job.ReportFile is not null);
        });
        return command;
    }
}
