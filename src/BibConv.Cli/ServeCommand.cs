using System.CommandLine;
using System.Runtime.CompilerServices;
using BibConv.Web;

namespace BibConv.Cli;

internal static class ServeCommand
{
    /// <summary>The options of <c>convert</c> that make sense for every request.</summary>
    private static readonly string[] Kept =
        ["--rdf-profile", "--dialect", "--plain-dc", "--columns", "--base-iri", "--isil", "--unicode", "--min-confidence", "--provenance", "--mappings"];

    public static Command Create()
    {
        var store = ConversionFlags.Flag("--store", "DB", "The store whose records are served; it is only read");
        var urls = ConversionFlags.Flag("--urls", "URL", $"Where to listen; several are separated by ; (default: {ServerOptions.DefaultUrls})");
        var upload = ConversionFlags.Flag("--max-upload", "MB", "The largest input that may be posted, in megabytes (default: 4)");
        var (flags, all) = (new ConversionFlags(), new Command("convert"));
        var command = new Command("serve", "Serve the workbench page, conversions over HTTP, and a store as linked data") { store, urls, upload };
        flags.AddTo(all);
        foreach (var option in all.Options.Where(option => Kept.Contains(option.Name)))
            command.Add(option);
        command.SetAction(parsed => Serve(flags.Read(parsed), parsed.GetValue(store), parsed.GetValue(urls), StoreFlags.Number(parsed, upload, 1, 512)));
        return command;
    }

    /// <summary>The only code that names the server's types, so that no other command loads it or ASP.NET Core.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Serve(ConversionOptions conversion, string? store, string? urls, int? megabytes)
    {
        var options = new ServerOptions(conversion)
        {
            Store = store,
            Urls = urls ?? ServerOptions.DefaultUrls,
            MaxUpload = megabytes << 20 ?? ServerOptions.DefaultMaxUpload,
            Log = Terminal.Say,
        };
        Server.Run(options, Terminal.Cancellation);
        return 0;
    }
}
