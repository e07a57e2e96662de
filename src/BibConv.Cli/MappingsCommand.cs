using System.CommandLine;
using BibConv.Formats;
using BibConv.Mapping;
using BibConv.Pipeline;

namespace BibConv.Cli;

internal static class MappingsCommand
{
    public static Command Create()
    {
        var folder = ConversionFlags.MappingsFolder();
        folder.Recursive = true;
        var table = new Argument<string>("TABLE") { Description = "A table such as marc, or one of its files such as marc/2xx.csv" };
        var target = new Argument<string>("DIR") { Description = "The folder to write to; files in it are never overwritten" };
        var checkedFolder = new Argument<string?>("DIR") { Description = "The folder of your tables", Arity = ArgumentArity.ZeroOrOne };
        Command list = new("list", "List the files of the tables in force"), show = new("show", "Print a table") { table };
        Command export = new("export", "Write the tables to a folder, for editing") { target }, check = new("check", "Check tables for mistakes") { checkedFolder };
        var command = new Command("mappings", "List, show, export and check the mapping tables") { folder, list, show, export, check };

        MappingSet InForce(ParseResult parsed) => MappingSet.Load(parsed.GetValue(folder));
        void List(ParseResult parsed) => Terminal.Print(string.Concat(InForce(parsed).Files.Select(file => $"{file.Name,-36}{(file.IsUsers ? file.Path : "built in")}\n")));
        command.SetAction(List);
        list.SetAction(List);
        show.SetAction(parsed => Terminal.Print(InForce(parsed).Show(parsed.GetRequiredValue(table))));
        export.SetAction(parsed => Terminal.Say($"{InForce(parsed).Export(parsed.GetRequiredValue(target))} files written to {parsed.GetValue(target)}"));
        check.SetAction(parsed =>
        {
            var settings = new Settings(new ConversionOptions { Mappings = parsed.GetValue(checkedFolder) ?? parsed.GetValue(folder) });
            FormatRegistry.CheckTables(settings);
            Terminal.Say($"the tables are in order ({settings.Mappings.Files.Count(file => file.IsUsers)} of {settings.Mappings.Files.Count} files are yours)");
        });
        return command;
    }
}
