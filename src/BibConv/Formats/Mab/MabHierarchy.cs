using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>
/// The column <c>mab2</c> of <c>hierarchy.csv</c>, which names the field that holds each kind of link. The rest of the link is in the other
/// fields of that field's group.
/// </summary>
internal sealed class MabHierarchy
{
    private readonly (Relation Relation, Tag[] Named, Tag[] All)[] _relations;

    public MabHierarchy(MappingSet mappings, FieldTable table)
    {
        var tags = table.Rules.Select(rule => rule.Tag).Distinct().ToList();
        _relations = [.. Hierarchy.Of(mappings).Relations.Select(relation =>
        {
            Tag[] named = [.. relation.Row.Words("mab2").Select(tag =>
                tag.Length is 3 or 4 && tag.All(char.IsAsciiLetterOrDigit) ? Tag.Of(tag) : throw relation.Row.Error($"'{tag}' is no MAB2 field"))];
            Tag[] all = named is [var first, ..] ? [first, .. tags.Where(tag => MabGroup.InOneSlot(tag, first) && MabTags.Bare(tag) != MabTags.Bare(first))] : [];
            return (relation, named, all);
        })];
    }

    public void ReadRelation(Statement statement, Tag tag)
    {
        if (Hierarchy.IsLink(statement) && !statement.Has(Parts.Relation) && Array.Find(_relations, row => row.Named.Contains(tag)).Relation is { } relation)
            statement.Add(Parts.Relation, relation.Name);
    }

    /// <summary>The fields for a link; empty if MAB2 has none for its kind.</summary>
    public Tag[] TagsFor(Statement link)
    {
        var name = link[Parts.Relation];
        if (name.IsEmpty)
            name = link.Owner.Arena.Copy(link.Element == Elements.Series ? Hierarchy.UnlinkedSeries : Hierarchy.Guess(link.Owner, looksDependent: false));
        return Array.Find(_relations, row => row.Relation.Name == name).All ?? [];
    }

    /// <summary>Pairs each link in 453 to 456 with the statement in 451, and gives the record the level that its links imply.</summary>
    public void Complete(Description description, FieldRecord record)
    {
        var series = new Statement?[MabGroup.Wholes.Slots];
        foreach (var link in description.Statements)
        {
            if (!Hierarchy.IsLink(link))
                continue;
            if (MabGroup.SourceOf(link, record) is var source && ReferenceEquals(MabGroup.Of(source), MabGroup.Wholes))
            {
                if (link.Element == Elements.Series)
                    series[MabGroup.Wholes.SlotOf(source)] = link;
                else
                    Pair(link, series[MabGroup.Wholes.SlotOf(source)]);
            }
            else if (!link.Has(Parts.Relation))
            {
                link.Add(Parts.Relation, Hierarchy.Guess(description, looksDependent: true));
            }

            if (!description.Record.Has(Parts.Level) && Array.Find(_relations, row => row.Relation.Name == link[Parts.Relation]).Relation is { } relation)
                description.Record.Add(Parts.Level, relation.Level);
        }
    }

    private static void Pair(Statement link, Statement? series)
    {
        var numbering = link.Find(Parts.Numbering);
        if (!link.Has(Parts.Id) && !link.Has(Parts.Title))
        {
            // A numbering alone links nothing.
            if (numbering is not null && series?.Find(Parts.Numbering) is { } printed)
                link.Owner.AddOrigin(printed, numbering.Origin);
            else if (numbering is not null)
                series?.Add(Parts.Numbering, numbering.Text, numbering.Origin);
            link.Clear();
            return;
        }

        if (!link.Has(Parts.Relation))
            link.Add(Parts.Relation, Hierarchy.InSeries);
        if (series is null && link.Has(Parts.Title))
        {
            series = link.Owner.Add(Elements.Series);
            series.Add(Parts.Title, link[Parts.Title]);
            series.Add(Parts.Numbering, link[Parts.Numbering]);
        }

        series?.Set(Parts.Relation, Hierarchy.SeriesStatement);
        if (!link.Has(Parts.Title) && series?.Find(Parts.Title) is { } title)
            link.Add(Parts.Title, title.Text, title.Origin);
    }
}
