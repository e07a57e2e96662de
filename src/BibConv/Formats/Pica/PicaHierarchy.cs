using BibConv.Formats.Pica.Codecs;
using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Formats.Pica;

/// <summary>The PICA columns of <c>hierarchy.csv</c>: which fields state which relation, in which types of record.</summary>
internal sealed class PicaHierarchy
{
    private static readonly Tag[] SetStatement = [PicaTags.SetStatement];
    private static readonly Tag SeriesLink = Tag.Of("036F"), Series = Tag.Of("036E");

    private readonly (Text Name, Tag[] Tags, Condition[] When)[] _relations;

    private PicaHierarchy(MappingSet mappings, Dialect dialect) =>
        _relations = [.. Hierarchy.Of(mappings).Relations.Select(relation => (
            relation.Name,
            relation.Row.Words(dialect.HierarchyColumn).Select(tag => PicaTags.IsTag(Text.From(tag)) ? Tag.Of(tag) : throw relation.Row.Error($"'{tag}' is no PICA+ tag")).ToArray(),
            Condition.Parse(relation.Row, "pica_when", 4)))];

    public static PicaHierarchy Of(MappingSet mappings, Dialect dialect) => mappings.Compiled(set => new PicaHierarchy(set, dialect), dialect.Name);

    /// <summary>Names the relation of the first row that fits. A series statement is linked if a link has its occurrence.</summary>
    public void ReadRelation(Statement statement, FieldRecord record, in Field field)
    {
        if (!Hierarchy.IsLink(statement) || statement.Values.IsEmpty)
            return;
        foreach (var (name, tags, when) in _relations)
        {
            if (tags.AsSpan().Contains(field.Tag) && Condition.AllHold(when, record, field) && !(name.Is(Hierarchy.UnlinkedSeries) && HasLink(record, field)))
            {
                statement.Add(Parts.Relation, name);
                return;
            }
        }
    }

    /// <summary>The fields that may state the statement's relation; empty if any may.</summary>
    public ReadOnlySpan<Tag> TagsFor(Statement statement, FieldRecord record)
    {
        if (!Hierarchy.IsLink(statement))
            return default;
        var relation = statement[Parts.Relation];
        if (relation.Is(Hierarchy.SeriesStatement) && record.IndexOf(PicaTags.SetStatement) < 0 && NamesSet(statement))
            return SetStatement;
        foreach (var (name, tags, _) in _relations)
        {
            if (name == relation)
                return tags;
        }

        return default;
    }

    /// <summary>Brings together what PICA keeps in several fields, and adds what MARC and RDF expect beside a link.</summary>
    public static void Complete(Description description, Dialect dialect)
    {
        Statement? position = null;
        var (hasSeriesStatement, hasHost) = (description.Find(Elements.Series, Parts.Relation, Hierarchy.SeriesStatement) is not null, false);
        foreach (var link in description.Statements)
        {
            if (link.Element != Elements.PartOf || link.IsTwin)
                continue;
            var relation = link[Parts.Relation];
            if (relation.Is(Hierarchy.DependentPart))
            {
                PartTitles.ReadSet(link, dialect);
            }
            else if (relation.Is(Hierarchy.InSeries) || relation.Is(Hierarchy.IndependentPart))
            {
                if (!hasSeriesStatement && link.Has(Parts.Title))
                    AddSeriesStatement(link);
            }
            else if (!link.Has(Parts.Id) && !link.Has(Parts.Title) && !link.Has(Parts.Label))
            {
                position ??= link;
            }
            else if (position is not null && !hasHost)
            {
                PicaCodecs.Move(position, link, except: Parts.Relation);
                hasHost = true;
            }
        }

        PartTitles.Complete(description, dialect);
    }

    private static void AddSeriesStatement(Statement link)
    {
        var series = link.Owner.Add(Elements.Series);
        series.Add(Parts.Title, link[Parts.Title]);
        series.Add(Parts.Numbering, link[Parts.Numbering]);
        series.Add(Parts.Relation, Hierarchy.SeriesStatement);
    }

    private static bool HasLink(FieldRecord record, in Field statement)
    {
        foreach (ref readonly var field in record.Fields)
        {
            if (field.Tag == SeriesLink && statement.Tag == Series && Math.Max(0, (int)field.Occurrence) == Math.Max(0, (int)statement.Occurrence))
                return true;
        }

        return false;
    }

    /// <summary>MARC does not say which 490 goes with which link, so a statement is the set's unless it agrees with a series in its numbering.</summary>
    private static bool NamesSet(Statement series)
    {
        var (hasSet, isSeries) = (false, false);
        foreach (var link in series.Owner.Statements)
        {
            if (link.Element != Elements.PartOf)
                continue;
            var agrees = link[Parts.Numbering] == series[Parts.Numbering];
            if (link.Is(Parts.Relation, Hierarchy.IndependentPart) && agrees)
                return true;
            hasSet |= link.Is(Parts.Relation, Hierarchy.IndependentPart);
            isSeries |= link.Is(Parts.Relation, Hierarchy.InSeries) && agrees;
        }

        return hasSet && !isSeries;
    }
}
