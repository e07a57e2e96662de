using System.CommandLine;
using VDS.RDF.Parsing;
using VDS.RDF.Parsing.Handlers;

namespace BibConv.Benchmarks;

/// <summary>The yardstick for reading RDF: dotNetRDF parses a file and keeps nothing.</summary>
internal static class BareParse
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE");
        var command = new Command("parse", "Count the triples of an N-Triples file with dotNetRDF") { file };
        command.SetAction(parsed =>
        {
            var counter = new CountHandler();
            new NTriplesParser().Load(counter, parsed.GetRequiredValue(file));
            Console.WriteLine(counter.Count);
        });
        return command;
    }
}
