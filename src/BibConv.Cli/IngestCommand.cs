using System.CommandLine;
using BibConv.Catalog.Harvest;
using BibConv.Catalog.Nightly;

namespace BibConv.Cli;

internal static class IngestCommand
{
    public static Command Create()
    {
        var inputs = new Argument<string[]>("INPUT") { Description = "Files, folders, .gz or .zip archives, or - for standard input (the default)" };
        var (store, report, flags) = (StoreFlags.Store("The store, one SQLite file; created on first use"), StoreFlags.Report(), new ConversionFlags());
        var force = new Option<bool>("--force") { Description = "Apply a delivery although it was applied before, or is cut off" };
        var command = new Command("ingest", "Apply deliveries to a store") { inputs, store, force, report };
        flags.AddTo(command);
        StoreFlags.HideOutputOptions(command);
        command.SetAction(parsed =>
        {
            var job = new IngestJob(parsed.GetRequiredValue(store), flags.Read(parsed), Surroundings.Real) { ReportFile = parsed.GetValue(report) };
            return StoreFlags.Finish(job.Ingest(ConversionFlags.Paths(parsed, inputs), parsed.GetValue(force), Terminal.Cancellation));
        });
        return command;
    }
}
