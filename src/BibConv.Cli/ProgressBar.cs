using System.Diagnostics;
using Spectre.Console;

namespace BibConv.Cli;

/// <summary>Shows records, rate and time left on standard error while a job runs, if that is a terminal and the job takes a while.</summary>
internal sealed class ProgressBar
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500), Tick = TimeSpan.FromMilliseconds(100);

    private long _records;
    private double _share = double.NaN;

    /// <summary>Runs the job. It gets the callback for its progress, or null if there is no bar.</summary>
    public static T Run<T>(bool printsRecords, Func<Action<long, double?>?, T> job)
    {
        // Records on the same terminal would tear the bar.
        if (Console.IsErrorRedirected || (printsRecords && !Console.IsOutputRedirected))
            return job(null);

        var bar = new ProgressBar();
        var clock = Stopwatch.StartNew();
        var running = Task.Run(() => job((records, share) => (bar._records, bar._share) = (records, share ?? double.NaN)));
        if (Task.WaitAny([running], Patience) < 0)
            bar.Show(running, clock);
        return running.GetAwaiter().GetResult();
    }

    private void Show(Task running, Stopwatch clock)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        console.Progress().AutoClear(true).Columns(new ProgressBarColumn { Width = 24 }, new TaskDescriptionColumn { Alignment = Justify.Left }).Start(context =>
        {
            var task = context.AddTask("starting", maxValue: 1);
            do
            {
                var (share, seconds) = (_share, clock.Elapsed.TotalSeconds);
                (task.IsIndeterminate, task.Value) = (!(share > 0), share > 0 ? Math.Min(share, 0.999) : 0);
                task.Description = $"{_records:N0} records, {_records / seconds:N0}/s"
                    + (share > 0 ? $", {TimeSpan.FromSeconds(Math.Min(seconds * Math.Max(0, 1 - share) / share, 86_399)):hh\\:mm\\:ss} left" : "");
            }
            while (Task.WaitAny([running], Tick) < 0);
        });
    }
}
