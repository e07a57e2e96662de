using System.CommandLine;
using BibConv.Formats;

namespace BibConv.Cli;

internal static class FormatsCommand
{
    public static Command Create()
    {
        var command = new Command("formats", "List the formats for --from and --to");
        command.SetAction(_ =>
        {
            string[][] rows =
            [
                ["NAME", "FAMILY", "USE", "EXTENSIONS", "DESCRIPTION"],
                .. FormatRegistry.All.Select(format =>
                    new[] { format.Name, format.Family.Name, format.CanRead ? "read, write" : "write", string.Join(' ', format.Extensions), format.Description }),
            ];
            Terminal.Print(string.Concat(rows.Select(row => string.Join("  ", row.Select((cell, i) => cell.PadRight(rows.Max(other => other[i].Length)))).TrimEnd() + "\n")));
        });
        return command;
    }
}
