using System.CommandLine;
using BibConv.Catalog.Store;

namespace BibConv.Cli;

internal static class StatusCommand
{
    public static Command Create()
    {
        var (store, runs) = (StoreFlags.Store(), ConversionFlags.Flag("--runs", "N", "How many runs are listed (default: 10)"));
        var command = new Command("status", "Show what a store holds, and its last runs") { store, runs };
        command.SetAction(parsed => Terminal.Print(StoreStatus.Describe(parsed.GetRequiredValue(store), StoreFlags.Number(parsed, runs, 1) ?? 10)));
        return command;
    }
}
