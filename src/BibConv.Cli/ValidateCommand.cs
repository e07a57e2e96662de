using System.CommandLine;
using BibConv.Profiles;

namespace BibConv.Cli;

internal static class ValidateCommand
{
    public static Command Create()
    {
        var inputs = new Argument<string[]>("INPUT") { Description = "Files, folders, .gz or .zip archives, or - for standard input (the default)" };
        var profile = ConversionFlags.Flag("--profile", "ddb|dnb|eromm|hierarchy", "The rules to check against; --mappings can add profiles of your own", "-p");
        profile.Required = true;
        var report = ConversionFlags.Flag("--report", "FILE", "Write the findings as JSON, or as a page if the name ends in .html");
        var flags = new ConversionFlags();
        var command = new Command("validate", "Check records against a delivery profile") { inputs, profile, report };
        flags.AddReadingTo(command);
        command.SetAction(parsed =>
        {
            var result = Validation.Run(parsed.GetRequiredValue(profile), flags.Read(parsed), ConversionFlags.Paths(parsed, inputs), parsed.GetValue(report),
                problem => Terminal.Print(Terminal.Line(problem.ToString())), Terminal.Cancellation);
            Terminal.Say($"{Terminal.Count(result.Records.Read, "record")} read: {Terminal.Count(result.Errors, "error")}, {Terminal.Count(result.Warnings, "warning")}");
            return result.Errors > 0 ? 1 : 0;
        });
        return command;
    }
}
