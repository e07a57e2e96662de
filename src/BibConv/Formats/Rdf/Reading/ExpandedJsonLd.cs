using System.Globalization;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>
/// The triples of expanded JSON-LD. The standard's own last step renames blank nodes, which would part a node from its use in another batch,
/// and drops a triple with a bad IRI unheard. Named graphs are merged.
/// </summary>
internal sealed class ExpandedJsonLd(TripleCollector triples)
{
    private const string Rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#", Xsd = "http://www.w3.org/2001/XMLSchema#";

    public string Spell(string id) => id.StartsWith("_:", StringComparison.Ordinal) ? triples.BlankOf(id[2..]) : TripleCollector.IriOf(id);

    /// <summary>Adds what a node object says, and returns its name.</summary>
    public string AddNode(JObject node)
    {
        var subject = node["@id"]?.Value<string>() is { } id ? Spell(id) : NewBlank();
        foreach (var (key, values) in node)
        {
            if (key == "@type")
                Each(values, type => triples.Add(subject, $"<{Rdf}type>", Spell(type.Value<string>()!)));
            else if (key is "@graph" or "@included")
                Each(values, inner => AddNode((JObject)inner));
            else if (key == "@reverse")
                ((JObject)values!).Properties().ToList().ForEach(reverse => Each(reverse.Value, other => triples.Add(AddNode((JObject)other), Spell(reverse.Name), subject)));
            else if (!key.StartsWith('@'))
                Each(values, value => triples.Add(subject, Spell(key), AddValue((JObject)value)));
        }

        return subject;
    }

    private static void Each(JToken? values, Action<JToken> action)
    {
        foreach (var value in values as JArray ?? (IEnumerable<JToken>)[values!])
            action(value);
    }

    private static string Literal(JToken value, string? datatype, string? language) => (value.Type, datatype) switch
    {
        (_, "@json") => TripleCollector.LiteralOf(value.ToString(Formatting.None), null, Rdf + "JSON"),
        (JTokenType.String, _) => TripleCollector.LiteralOf(value.Value<string>()!, language, datatype),
        (JTokenType.Boolean, _) => TripleCollector.LiteralOf(value.ToString(Formatting.None), null, datatype ?? Xsd + "boolean"),
        (JTokenType.Integer, not (Xsd + "double")) => TripleCollector.LiteralOf(value.ToString(Formatting.None), null, datatype ?? Xsd + "integer"),
        _ => TripleCollector.LiteralOf(value.Value<double>().ToString("0.0##############E0", CultureInfo.InvariantCulture), null, datatype ?? Xsd + "double"),
    };

    private string NewBlank() => triples.BlankOf(triples.GetNextBlankNodeID());

    private string AddValue(JObject value)
    {
        if (value["@value"] is { } literal)
            return Literal(literal, value["@type"]?.Value<string>(), value["@language"]?.Value<string>());
        if (value["@list"] is not JArray members)
            return AddNode(value);

        var rest = $"<{Rdf}nil>";
        foreach (var member in members.Reverse())
        {
            var cell = NewBlank();
            triples.Add(cell, $"<{Rdf}first>", AddValue((JObject)member));
            triples.Add(cell, $"<{Rdf}rest>", rest);
            rest = cell;
        }

        return rest;
    }
}
