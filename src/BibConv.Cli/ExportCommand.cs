using System.CommandLine;
using BibConv.Catalog.Store;

namespace BibConv.Cli;

internal static class ExportCommand
{
    public static Command Create()
    {
        var (store, output, report, flags) = (StoreFlags.Store(), StoreFlags.Output(), StoreFlags.Report(), new ConversionFlags());
        var since = ConversionFlags.Flag("--since", "RUN", "Only the changes and deletions after this run; 'bibconv status' lists the runs");
        var deletions = ConversionFlags.Flag("--deletions", "FILE", "With --since: list the deleted records, as catalogue, tab and id");
        var command = new Command("export", "Write a store's current records, or the changes since a run") { store, output, since, deletions, report };
        flags.AddTo(command);
        StoreFlags.Hide(command, "--from", "--encoding", "--max-record-size");
        command.SetAction(parsed =>
        {
            var job = new ExportJob(flags.Read(parsed))
            {
                Output = parsed.GetValue(output),
                Since = StoreFlags.Number(parsed, since, 0),
                Deletions = parsed.GetValue(deletions),
                ReportFile = parsed.GetValue(report),
            };
            return Terminal.Finish(job.Run(parsed.GetRequiredValue(store), Terminal.Cancellation), job.ReportFile is not null);
        });
        return command;
    }
}
