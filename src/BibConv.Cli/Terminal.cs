using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using BibConv.Bytes;

namespace BibConv.Cli;

/// <summary>What every command says on standard error, and its exit status.</summary>
internal static class Terminal
{
    private const int ProblemsPerCode = 3;

    private static readonly CancellationTokenSource Interrupted = new();

    public static CancellationToken Cancellation => Interrupted.Token;

    /// <summary>The first signal lets the run clean up; a second one ends the process at once.</summary>
    public static void OnSignal(PosixSignalContext context)
    {
        context.Cancel = !Interrupted.IsCancellationRequested;
        Interrupted.Cancel();
    }

    /// <summary>Reports a job that could not be done, and gives its status.</summary>
    public static int Fail(string cause)
    {
        Say($"bibconv: {cause}");
        return 2;
    }

    /// <summary>Shows the first problems of each code and the summary, and gives the status.</summary>
    public static int Finish(Report report, bool hasReportFile)
    {
        foreach (var note in report.Notes.Take(ProblemsPerCode))
            Say($"note: {note}");
        foreach (var problems in report.Problems.GroupBy(problem => problem.Code))
        {
            foreach (var problem in problems.Take(ProblemsPerCode))
                Say(problem.ToString());
            if (report.ProblemCounts[problems.Key] - ProblemsPerCode is > 0 and var more)
                Say($"... and {more} more [{problems.Key}]");
        }

        var (records, values) = (report.Records, report.Values);
        Say($"{Count(records.Read, "record")} read: {records.Written} written, {records.Rejected} rejected, {records.Skipped} skipped, {records.Deleted} deleted; "
            + $"{Count(values.Read, "value")}: {values.Carried} carried, {values.Ignored} ignored, {values.Dropped} dropped"
            + (report.Warnings > 0 ? $"; {Count(report.Warnings, "warning")}" : "")
            + (values.Dropped > 0 && !hasReportFile ? " (--report FILE has the details)" : ""));
        return report.Errors > 0 ? 1 : 0;
    }

    /// <summary>Writes one line as UTF-8 whatever the locale.</summary>
    public static void Say(string line)
    {
        try
        {
            using var error = Console.OpenStandardError();
            error.Write(Encoding.UTF8.GetBytes(Line(line)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to say it, and the exit status still tells.
        }
    }

    /// <summary>Control characters from the input must not reach a terminal.</summary>
    public static string Line(string text) => Text.OnOneLine(text) + "\n";

    /// <summary>Writes a command's answer to standard output as UTF-8.</summary>
    public static void Print(string text)
    {
        using var output = Console.OpenStandardOutput();
        output.Write(Encoding.UTF8.GetBytes(text));
    }

    public static string Count(long number, string noun) => string.Create(CultureInfo.InvariantCulture, $"{number} {noun}{(number == 1 ? "" : "s")}");
}
