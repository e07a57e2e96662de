using System.CommandLine;
using BibConv.Catalog.Harvest;
using BibConv.Catalog.Nightly;
using static BibConv.Cli.ConversionFlags;

namespace BibConv.Cli;

internal static class HarvestCommand
{
    public static Command Create() => new("harvest", "Fetch records by OAI-PMH or SRU, and convert or store them") { Oai(), Sru() };

    private static Command Oai()
    {
        var prefix = Flag("--prefix", "NAME", "The metadata prefix, such as RDFxml or oai_dc (default: MARC21-xml)", "--metadata-prefix");
        var set = Flag("--set", "SET", "Only this set, such as dnb:reiheA");
        var since = Flag("--since", "DATE", "Only records changed from this day or time on, in UTC");
        var until = Flag("--until", "DATE", "Only records changed up to this day or time");
        var identifier = Flag("--identifier", "ID", "Only the record with this OAI identifier");
        return Create(new Command("oai", "Harvest an OAI-PMH repository") { prefix, set, since, until, identifier }, (parsed, remote) =>
        {
            DateTime? Time(Option<string> option) => parsed.GetValue(option) is { } text
                ? OaiSource.ParseTime(text, option == until, cause => new ConversionException($"{option.Name}: {cause}"))
                : null;

            var source = new OaiSource(remote)
            {
                Prefix = parsed.GetValue(prefix) ?? Dnb.MarcXml,
                Set = parsed.GetValue(set),
                Since = Time(since),
                Until = Time(until),
                Identifier = parsed.GetValue(identifier),
            };
            return source.Since > source.Until ? throw new ConversionException("--until: lies before --since") : source;
        });
    }

    private static Command Sru()
    {
        var query = new Option<string>("--query") { Description = "The query in CQL, such as 'TIT=Tintenherz'", HelpName = "CQL", Required = true };
        var schema = Flag("--schema", "NAME", "The record schema, such as RDFxml or oai_dc (default: MARC21-xml)");
        var pageSize = Flag("--page-size", "N", "How many hits are asked for at once (default: 100)");
        var limit = Flag("--limit", "N", "Stop after this many hits");
        return Create(new Command("sru", "Fetch the hits of an SRU query") { query, schema, pageSize, limit }, (parsed, remote) =>
            new SruSource(remote, parsed.GetRequiredValue(query))
            {
                Schema = parsed.GetValue(schema) ?? Dnb.MarcXml,
                PageSize = StoreFlags.Number(parsed, pageSize, 1, 10_000) ?? 100,
                Limit = StoreFlags.Number(parsed, limit, 1) ?? long.MaxValue,
            });
    }

    private static Command Create(Command command, Func<ParseResult, Remote, PagedSource> readSource)
    {
        var (output, report, flags, server) = (StoreFlags.Output(), StoreFlags.Report(), new ConversionFlags(), new ServerFlags(command));
        var store = Flag("--store", "DB", "Keep the records in this store instead of converting them, and go on where the last harvest ended");
        foreach (var option in (Option[])[output, store, report])
            command.Add(option);
        flags.AddTo(command);
        command.SetAction(parsed =>
        {
            var (options, source) = (flags.Read(parsed), readSource(parsed, server.Read(parsed)));
            var parents = server.ReadParents(parsed, source);
            if (DateOnly.TryParse(options.From?.Split('T')[0], out _))
                throw new ConversionException("--from names the input format; the first day of a harvest is --since");
            if (parsed.GetValue(store) is { } path)
            {
                var ingest = new IngestJob(path, options, Surroundings.Real) { ReportFile = parsed.GetValue(report) };
                return parsed.GetValue(output) is null
                    ? StoreFlags.Finish(ingest.Harvest(source, parents, Terminal.Cancellation))
                    : throw new ConversionException("-o does not go with --store; 'bibconv export' writes the store's records");
            }

            var job = new HarvestJob(options, source, Surroundings.Real) { Output = parsed.GetValue(output), ReportFile = parsed.GetValue(report), Parents = parents };
            var result = ProgressBar.Run(job.Output is null or "-", progress => (job with { Progress = records => progress?.Invoke(records, null) }).Run(Terminal.Cancellation));
            return Terminal.Finish(result, job.ReportFile is not null);
        });
        return command;
    }
}
