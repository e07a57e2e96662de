using BibConv.Mapping;

namespace BibConv.Formats.Rdf;

/// <summary>The compiled rows of one profile.</summary>
internal sealed class RdfTable
{
    private readonly Dictionary<string, Sieve<RdfRule>> _nested;
    private readonly Dictionary<string, RdfRule[]> _reading;

    public RdfTable(List<RdfRule> rules)
    {
        _nested = rules.Where(rule => rule.IsWritten).GroupBy(rule => rule.Parent ?? "")
            .ToDictionary(group => group.Key, group => new Sieve<RdfRule>(group, rule => rule.Target));
        _reading = rules.Where(rule => rule.Row.Reads).GroupBy(rule => rule.Parent ?? "").ToDictionary(group => group.Key, group => group.ToArray());
    }

    public static List<RdfRule> RulesOf(string table, MappingSet mappings, Vocabulary vocabulary) =>
        [.. MappingRow.Load(mappings, table).Select((row, rank) => new RdfRule(row, rank + 1, vocabulary, mappings))];

    /// <summary>The rows that write the node on a property; for the resource itself, the empty name.</summary>
    public Sieve<RdfRule> Writing(string parent) => _nested.GetValueOrDefault(parent) ?? Sieve<RdfRule>.Empty;

    /// <summary>The rows that read the node on a property; for the resource itself, the empty name.</summary>
    public RdfRule[] Reading(string parent) => _reading.GetValueOrDefault(parent) ?? [];
}
