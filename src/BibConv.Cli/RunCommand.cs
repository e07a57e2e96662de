using System.CommandLine;
using BibConv.Catalog.Harvest;
using BibConv.Catalog.Nightly;

namespace BibConv.Cli;

internal static class RunCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("JOB") { Description = "The job file, in JSON" };
        var dryRun = new Option<bool>("--dry-run") { Description = "Check the job and show its plan; contact no server and change nothing" };
        var quiet = new Option<bool>("--quiet", "-q") { Description = "Say nothing if the status is 0, so that cron mails only trouble" };
        var command = new Command("run", "Fetch, ingest, export and publish as a job file says, for cron") { file, dryRun, quiet };
        command.SetAction(parsed =>
        {
            var job = JobFile.Load(parsed.GetRequiredValue(file), Surroundings.Real);
            if (!parsed.GetValue(dryRun))
                return StoreFlags.Finish(job.Run(Surroundings.Real, Terminal.Cancellation), parsed.GetValue(quiet));
            Terminal.Print(string.Concat(job.Plan().Select(line => line + "\n")));
            return 0;
        });
        return command;
    }
}
