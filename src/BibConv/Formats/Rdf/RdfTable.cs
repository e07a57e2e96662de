using BibConv.Mapping;
using BibConv.Model;

namespace BibConv.Formats.Rdf;

/// <summary>The compiled rows of one profile.</summary>
internal sealed class RdfTable
{
    private readonly Dictionary<string, ByElement<RdfRule>> _nested;
    private readonly Dictionary<string, RdfRule[]> _reading;

    public RdfTable(List<RdfRule> rules)
    {
        _nested = rules.Where(rule => rule.IsWritten).GroupBy(rule => rule.Parent ?? "")
            .ToDictionary(group => group.Key, group => new ByElement<RdfRule>(group, rule => rule.Target.Element));
        _reading = rules.Where(rule => rule.Row.Reads).GroupBy(rule => rule.Parent ?? "").ToDictionary(group => group.Key, group => group.ToArray());
        Top = _nested.GetValueOrDefault("") ?? new ByElement<RdfRule>([], rule => rule.Target.Element);
    }

    /// <summary>The rows that write properties of the resource itself.</summary>
    public ByElement<RdfRule> Top { get; }

    public static List<RdfRule> RulesOf(string table, MappingSet mappings, Vocabulary vocabulary) =>
        [.. MappingRow.Load(mappings, table).Select((row, rank) => new RdfRule(row, rank + 1, vocabulary, mappings))];

    public RdfRule[] Writing(string parent, Element element) => _nested.TryGetValue(parent, out var rules) ? rules[element] : [];

    /// <summary>The rows that read the node on a property; for the resource itself, the empty name.</summary>
    public RdfRule[] Reading(string parent) => _reading.GetValueOrDefault(parent) ?? [];
}
