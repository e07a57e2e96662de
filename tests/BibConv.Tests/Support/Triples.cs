using VDS.RDF;
using VDS.RDF.Parsing;

namespace BibConv.Tests.Support;

/// <summary>Parses RDF with outside parsers into lines that can be compared.</summary>
public static class Triples
{
    public static HashSet<string> ByRapper(string path, string syntax)
    {
        var result = Shell.Tool("rapper", "-q", "-i", syntax, "-o", "ntriples", path);
        Assert.Equal((0, ""), (result.Status, result.Error));
        return [.. result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)];
    }

    public static IGraph ByDotNetRdf(string text, string format)
    {
        var graph = new Graph();
        if (format == "jsonld")
        {
            var store = new TripleStore();
            new JsonLdParser().Load(store, new StringReader(text));
            return store.Graphs.Single();
        }

        IRdfReader parser = format switch { "turtle" => new TurtleParser(TurtleSyntax.W3C, false), "rdfxml" => new RdfXmlParser(), _ => new NTriplesParser() };
        parser.Load(graph, new StringReader(text));
        return graph;
    }

    /// <summary>The triples with each blank node replaced by what is said of it, since parsers choose their own labels.</summary>
    public static List<string> WithoutLabels(IGraph graph)
    {
        return [.. graph.Triples.Select(triple => $"{Show(triple.Subject)} {Show(triple.Predicate)} {Show(triple.Object)}").Order(StringComparer.Ordinal)];

        string Show(INode node) => node switch
        {
            IBlankNode => $"[{string.Join("; ", graph.GetTriplesWithSubject(node).Select(triple => $"{Show(triple.Predicate)} {Show(triple.Object)}").Order(StringComparer.Ordinal))}]",
            ILiteralNode literal => $"\"{literal.Value}\"@{literal.Language.ToLowerInvariant()}^^{(literal.Language.Length > 0 ? "" : literal.DataType?.AbsoluteUri ?? XmlSpecsHelper.XmlSchemaDataTypeString)}",
            _ => ((IUriNode)node).Uri.AbsoluteUri,
        };
    }
}
