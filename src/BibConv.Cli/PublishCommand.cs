using System.CommandLine;
using BibConv.Catalog.Harvest;
using BibConv.Catalog.Publish;
using static BibConv.Cli.ConversionFlags;

namespace BibConv.Cli;

internal static class PublishCommand
{
    public static Command Create()
    {
        var (store, report, flags) = (StoreFlags.Store(), StoreFlags.Report(), new ConversionFlags());
        var folder = new Option<string>("--out") { Description = "The folder of releases", HelpName = "DIR", Required = true };
        var keep = Flag("--keep", "N", $"How many releases are kept (default: {PublishJob.DefaultKeep})");
        var title = Flag("--title", "TEXT", "The title of the data set");
        var license = Flag("--license", "IRI", "The licence of the data", "--licence");
        var publisher = Flag("--publisher", "IRI", "Who publishes the data");
        var url = Flag("--url", "URL", "Where the folder is served; without it, the description has relative links");
        var genid = Flag("--genid-base", "IRI", $"What the IRIs for blank nodes start with (default: {PublishJob.DefaultGenidBase})");
        var command = new Command("publish", "Turn a store into a release of RDF dumps and deltas, and update a triple store")
        {
            store, folder, keep, title, license, publisher, url, genid, report,
        };
        var endpoint = new EndpointFlags(command);
        flags.AddTo(command);
        StoreFlags.Hide(command, "--from", "--encoding", "--max-record-size", "--plain-dc", "--columns");
        var to = command.Options.Single(option => option.Name == "--to");
        (to.HelpName, to.Description) = ("LIST", "The syntaxes of further dumps beside N-Triples, such as turtle,rdfxml,jsonld");
        command.SetAction(parsed =>
        {
            var job = new PublishJob(parsed.GetRequiredValue(folder), flags.Read(parsed))
            {
                Keep = StoreFlags.Number(parsed, keep, 1) ?? PublishJob.DefaultKeep,
                Dataset = new(parsed.GetValue(title), parsed.GetValue(license), parsed.GetValue(publisher), parsed.GetValue(url)),
                GenidBase = parsed.GetValue(genid) ?? PublishJob.DefaultGenidBase,
                Endpoint = endpoint.Read(parsed),
                ReportFile = parsed.GetValue(report),
            };
            try
            {
                return Finish(job.Run(parsed.GetRequiredValue(store), Surroundings.Real, Terminal.Cancellation), job);
            }
            catch (OperationCanceledException)
            {
                return Terminal.Fail("interrupted; each release is whole, and the next publish goes on from here");
            }
        });
        return command;
    }

    private static int Finish(Publication publication, PublishJob job)
    {
        var status = Terminal.Finish(publication.Report, job.ReportFile is not null);
        foreach (var line in publication.Summary())
            Terminal.Say(line);
        return publication.Failure is { } cause ? Terminal.Fail(cause) : status;
    }

    private sealed class EndpointFlags
    {
        private readonly Option<string> _url = Flag("--endpoint", "URL", "Keep a graph in this triple store equal to the release");
        private readonly Option<string> _graph = Flag("--graph", "IRI", "That graph; whatever else it holds is removed");
        private readonly Option<string> _protocol = Flag("--protocol", "update|graph-store", "What the endpoint speaks (default: update, unless the path is that of a graph store)");
        private readonly Option<string> _query = Flag("--query-endpoint", "URL", "Where the triples are counted (default: follows from the endpoint)");
        private readonly Option<string> _user = Flag("--user", "NAME", "The user of the triple store");
        private readonly Option<string> _password = Flag("--password-env", "VARIABLE", "The environment variable that holds the password");
        private readonly Option<string> _auth = Flag("--auth", "basic|digest", "How to log in (default: as the server asks)");
        private readonly Option<string> _batchSize = Flag("--batch-size", "N", "The most triples in a request (default: 500 for update, 10000 for graph-store)");
        private readonly Option<string> _timeout = Flag("--timeout", "SECONDS", "How long the server may be silent (default: 120)");
        private readonly Option<string> _retries = Flag("--retries", "N", "How often a failed request is repeated (default: 5)");
        private readonly Option<bool> _reload = new("--reload") { Description = "Empty the graph and load it in full" };

        public EndpointFlags(Command command)
        {
            foreach (var option in Details.Prepend(_url))
                command.Add(option);
        }

        private Option[] Details => [_graph, _protocol, _query, _user, _password, _auth, _batchSize, _timeout, _retries, _reload];

        public Endpoint? Read(ParseResult parsed)
        {
            if (Url(parsed, _url) is not { } url)
            {
                return Array.Find(Details, option => parsed.GetResult(option) is { Implicit: false }) is { } stray
                    ? throw new ConversionException($"{stray.Name} goes with --endpoint")
                    : null;
            }

            var remote = new Remote(url) { User = parsed.GetValue(_user), PasswordVariable = parsed.GetValue(_password) };
            if (remote is { User: null, PasswordVariable: not null })
                throw new ConversionException("--password-env goes with --user");
            remote = remote with
            {
                Timeout = StoreFlags.Number(parsed, _timeout, 1, 86_400) is { } seconds ? TimeSpan.FromSeconds(seconds) : remote.Timeout,
                Retries = StoreFlags.Number(parsed, _retries, 0, 100) ?? remote.Retries,
            };
            var graph = parsed.GetValue(_graph) ?? throw new ConversionException("--endpoint needs --graph, the IRI of the graph that is kept equal to the release");
            var endpoint = Endpoint.Create(remote, graph, parsed.GetValue(_protocol), Url(parsed, _query), parsed.GetValue(_auth), StoreFlags.Number(parsed, _batchSize, 1, 1_000_000));
            return endpoint with { Reloads = parsed.GetValue(_reload) };
        }

        private static Uri? Url(ParseResult parsed, Option<string> option) =>
            parsed.GetValue(option) is { } text ? Remote.ParseUrl(text, cause => new ConversionException($"{option.Name}: {cause}"), "https", "http") : null;
    }
}
