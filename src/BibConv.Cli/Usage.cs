using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace BibConv.Cli;

/// <summary>Ends each help page with examples, and says what is wrong with a command line.</summary>
internal sealed class Usage(HelpAction page) : SynchronousCommandLineAction
{
    private static readonly string[] Examples =
    [
        "bibconv convert --from marcxml --to rdf records.xml",
        "bibconv convert delivery.mrc.gz -o delivery.ttl --report report.html",
        "bibconv convert --to pica3 --dialect k10plus records.xml",
        "bibconv validate --profile ddb records.xml",
        "bibconv mappings export my-tables",
        "bibconv mappings show marc/2xx.csv",
        "bibconv mappings check my-tables",
        "bibconv harvest oai https://services.dnb.de/oai/repository --set dnb:reiheA --since 2024-01-01 -o new.xml",
        "bibconv harvest sru https://services.dnb.de/sru/dnb --query 'TIT=Tintenherz' --to turtle",
        "bibconv ingest --store catalogue.db deliveries/",
        "bibconv export --store catalogue.db -o catalogue.nt.gz",
        "bibconv export --store catalogue.db --since 12 -o changes.mrc",
        "bibconv status --store catalogue.db",
        "bibconv publish --store catalogue.db --out releases --to turtle",
        "bibconv run --dry-run job.json",
        "bibconv serve --store catalogue.db",
    ];

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        foreach (var option in root.Options)
        {
            if (option.Action is HelpAction page)
                option.Action = new Usage(page);
        }
    }

    /// <summary>No arguments ask for help, and so does <c>help</c> before a command.</summary>
    public static string[] Understand(string[] arguments) => arguments is [] or ["help", ..] ? [.. arguments.Skip(1), "--help"] : arguments;

    public static string Complain(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var choice = string.Join(", ", command.Subcommands.Select(subcommand => subcommand.Name));
        var cause = parsed.UnmatchedTokens switch
        {
            [['-', _, ..] option, ..] => $"{option} is no option",
            [var word, ..] when choice.Length > 0 => $"'{word}' is none of the commands {choice}",
            [] when command.Action is null => $"name one of the commands {choice}",
            _ => parsed.Errors[0].Message.TrimEnd('.'),
        };
        return $"{cause}; see '{PathOf(parsed.CommandResult)} --help'";
    }

    public static string PathOf(CommandResult command) => command.Parent is CommandResult parent ? $"{PathOf(parent)} {command.Command.Name}" : "bibconv";

    public override int Invoke(ParseResult parseResult)
    {
        var status = page.Invoke(parseResult);
        var isRoot = parseResult.CommandResult.Parent is null;
        var examples = isRoot ? Examples[..2] : Array.FindAll(Examples, example => example.StartsWith(PathOf(parseResult.CommandResult) + " ", StringComparison.Ordinal));
        var output = parseResult.InvocationConfiguration.Output;
        if (examples.Length > 0)
            output.WriteLine($"Examples:\n  {string.Join("\n  ", examples)}");
        if (isRoot)
            output.WriteLine("\nThe exit status is 0 for done, 1 for finished with errors, and 2 for a job that could not be done.");
        return status;
    }
}
