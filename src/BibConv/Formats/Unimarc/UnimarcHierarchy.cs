using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Formats.Unimarc;

/// <summary>The UNIMARC columns of <c>hierarchy.csv</c>, and the hierarchical level in leader/08.</summary>
internal sealed class UnimarcHierarchy(MappingSet mappings)
{
    private const int LevelPosition = 8;

    private readonly Row[] _rows = [.. Hierarchy.Of(mappings).Relations.Select(relation => new Row(
        relation,
        [.. relation.Row.Words("unimarc").Select(tag => FieldChecks.IsTag(Text.From(tag)) ? Tag.Of(tag) : throw relation.Row.Error($"'{tag}' is no UNIMARC tag"))],
        Condition.Parse(relation.Row, "unimarc_when", 3)))];

    public static void ReadLevel(FieldRecord record, Description description)
    {
        if (record.Leader[LevelPosition] == '1' && description.Resource.Is(Parts.Issuance, "monograph"u8))
            description.Record.Add(Parts.Level, Levels.Set);
    }

    public static void WriteLevel(Description description, Span<byte> leader)
    {
        var level = description.Record.Take(Parts.Level);
        leader[LevelPosition] = (byte)(level.Is(Levels.Set) ? '1' : level.Is(Levels.DependentPart) || level.Is(Levels.IndependentPart) || level.Is(Levels.Article) ? '2' : '0');
    }

    /// <summary>A series statement is only the printed form of a link if there is a link.</summary>
    public static void Complete(Description description)
    {
        if (description.Find(Elements.PartOf) is not null)
            return;
        foreach (var statement in description.Statements)
        {
            if (statement.Element == Elements.Series)
                statement.Set(Parts.Relation, Hierarchy.UnlinkedSeries);
        }
    }

    /// <summary>Names the relation of the first row that fits. What fits none is an article's link to its journal or set.</summary>
    public void ReadRelation(Statement link, FieldRecord record, in Field field)
    {
        foreach (var (relation, tags, when) in _rows)
        {
            if (!tags.AsSpan().Contains(field.Tag) || !Condition.AllHold(when, record, field))
                continue;
            link.Add(Parts.Relation, relation.Name);
            if (record.Leader[LevelPosition] == '2' && !link.Owner.Record.Has(Parts.Level) && link.Owner.Resource.Is(Parts.Issuance, "monograph"u8))
                link.Owner.Record.Add(Parts.Level, relation.Level);
            return;
        }

        link.Add(Parts.Relation, link.Element == Elements.Series ? Hierarchy.UnlinkedSeries : Hierarchy.InHost);
    }

    public void Write(Statement link, FieldWriter writer, FieldRecord record)
    {
        var name = link.Has(Parts.Relation) ? link[Parts.Relation]
            : link.Owner.Arena.Copy(link.Element == Elements.Series ? Hierarchy.UnlinkedSeries : Hierarchy.Guess(link.Owner, looksDependent: false));
        if (Array.Find(_rows, row => row.Relation.Name == name) is not { Tags.Length: > 0 } row || writer.Write(link, record, row.Tags.AsSpan(0, 1)) < 0)
            return;
        link.Take(Parts.Relation);
        foreach (var condition in row.When)
            condition.Impose(record);
    }

    private sealed record Row(Relation Relation, Tag[] Tags, Condition[] When);
}
