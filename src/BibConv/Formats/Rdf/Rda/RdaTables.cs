using BibConv.Mapping;

namespace BibConv.Formats.Rdf.Rda;

/// <summary>The rows of <c>mappings/rda/</c>, by the entity that their property is for.</summary>
internal sealed class RdaTables
{
    public RdaTables(MappingSet mappings, Vocabulary vocabulary)
    {
        var rules = RdfTable.RulesOf("rda", mappings, vocabulary);
        if (rules.Find(rule => rule.Parent is not null || RdaTerms.DomainOf(rule.Property.Name) is null) is { } stray)
            throw stray.Row.Error($"'{stray.Row.Source}' is no property with the prefix rdaw:, rdae:, rdam: or rdai:");
        ByEntity = [.. Enum.GetValues<Entity>().Select(entity => new RdfTable(rules.FindAll(rule => RdaTerms.DomainOf(rule.Property.Name) == entity)))];
        Inherited = [.. rules.Where(rule => rule.Row.Cells["volumes"] switch
        {
            "" => false,
            "inherit" => true,
            var other => throw rule.Row.Error($"'{other}' is not for the column volumes; write inherit or nothing"),
        }).Select(rule => rule.Property.Name)];
        Roles = CodeList.Named(mappings, "rda-role");
    }

    public RdfTable[] ByEntity { get; }

    /// <summary>The properties that a volume takes from its set, unless it has them itself.</summary>
    public HashSet<string> Inherited { get; }

    /// <summary>The property for each relator code.</summary>
    public CodeList Roles { get; }

    public static RdaTables Of(MappingSet mappings, Vocabulary vocabulary) => mappings.Compiled(set => new RdaTables(set, vocabulary), vocabulary.Profile);
}
