using System.CommandLine;
using System.Globalization;
using BibConv.Catalog.Nightly;

namespace BibConv.Cli;

/// <summary>What the commands that harvest or use a store have in common.</summary>
internal static class StoreFlags
{
    private static readonly string[] OutputOnly = ["--to", "--rdf-profile", "--plain-dc", "--columns", "--unicode", "--min-confidence", "--provenance"];

    public static Option<string> Store(string description = "The store, one SQLite file") => new("--store") { Description = description, HelpName = "DB", Required = true };

    public static Option<string> Output() => ConversionFlags.Flag("--output", "FILE", "The output file, packed if it ends in .gz (default: standard output)", "-o");

    public static Option<string> Report() => ConversionFlags.Flag("--report", "FILE", "Write a report: as JSON, or as a page if the name ends in .html");

    public static void HideOutputOptions(Command command) => Hide(command, OutputOnly);

    /// <summary>Takes options out of the help. They are still parsed, so that they can be refused with a reason.</summary>
    public static void Hide(Command command, params string[] names)
    {
        foreach (var option in command.Options.Where(option => names.Contains(option.Name)))
            option.Hidden = true;
    }

    public static int? Number(ParseResult parsed, Option<string> option, int least, int most = int.MaxValue) => parsed.GetValue(option) is not { } text ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most ? number
        : throw new ConversionException($"{option.Name}: '{text}' is no whole number from {least}{(most == int.MaxValue ? " up" : $" to {most}")}");

    /// <summary>Shows the summary of a run, and gives its status.</summary>
    public static int Finish(RunReport report, bool isQuiet = false)
    {
        foreach (var line in isQuiet && report.ExitStatus == 0 ? [] : report.Summary())
            Terminal.Say(line);
        return report.ExitStatus;
    }
}
