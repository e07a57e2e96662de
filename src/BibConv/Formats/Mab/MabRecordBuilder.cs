using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>Writes statements by the table, and moves the fields of each into the next free slot of their group.</summary>
internal sealed class MabRecordBuilder(FieldWriter writer, MabHierarchy hierarchy)
{
    private static readonly Tag[] FurtherPublisher = [Tag.Of("418"), Tag.Of("418a"), Tag.Of("418b")];
    private static readonly Tag Title = Tag.Of("331"), Volume = Tag.Of("089");

    private readonly Dictionary<(MabGroup Group, byte Indicator), int> _used = [];
    private readonly HashSet<Statement> _done = [];

    public void Write(Description description, FieldRecord record)
    {
        _used.Clear();
        _done.Clear();
        MabChains.TakeSubjectsOfChains(description);
        if (record.Leader[MabLeader.Type] == 'u')
            WriteVolume(description, record);

        // Rows ask for the mark of a digital master, and the first slots belong to the main entry and the current publisher.
        foreach (var statement in description.Statements)
        {
            if (statement.Element == MabParts.Selection || (statement.Element == Elements.Agent && statement.Is(Parts.Entry, "main"u8))
                || (statement.Element == Elements.Publication && Display.IsCurrentPublication(statement)))
            {
                Write(statement, record);
            }
        }

        foreach (var statement in description.Statements)
        {
            if (statement.Element != Elements.Series)
                Write(statement, record);
        }

        foreach (var statement in description.Statements)
            Write(statement, record);
    }

    private void Write(Statement statement, FieldRecord record)
    {
        // 647 says where the master of a reproduction is, and is no place for other holdings.
        if (statement.IsTwin || !_done.Add(statement) || (statement.Element == Elements.Holding && statement.Owner.Find(Elements.Reproduction) is null))
            return;
        var isLink = Hierarchy.IsLink(statement);
        var tags = isLink ? hierarchy.TagsFor(statement) : IsFurtherPublisher(statement) ? FurtherPublisher : [];
        if (isLink && tags.Length == 0)
            return;
        var first = writer.Write(statement, record, tags);
        if (first < 0)
            return;

        statement.Take(Parts.Relation);
        statement.Take(Parts.Sequence);
        var series = statement.Element == Elements.PartOf && ReferenceEquals(MabGroup.Of(tags[0]), MabGroup.Wholes) ? StatementOf(statement) : null;
        if (series is not null && _done.Add(series) && writer.Write(series, record, hierarchy.TagsFor(series)) >= 0)
            series.Take(Parts.Relation);
        if (Place(record, first, mayShare: statement.Element == Elements.Reproduction || statement.Element == Elements.Title || statement.Element == Elements.Note))
            return;

        while (record.Fields.Length > first)
            record.RemoveField(record.Fields.Length - 1);
        foreach (var value in (Value[])[.. statement.Values, .. series is null ? default : series.Values])
            value.IsCarried = false;
    }

    private bool IsFurtherPublisher(Statement statement) => statement.Element == Elements.Publication && (statement.Has(Parts.Place) || statement.Has(Parts.Name))
        && (_used.GetValueOrDefault((MabGroup.Publishers, (byte)0)) >= MabGroup.Publishers.Slots || (statement.Is(Parts.Function, "publication"u8) && !Display.IsCurrentPublication(statement)));

    /// <summary>The model does not say which series statement goes with a link; it is the one with the same numbering, or else the next.</summary>
    private Statement? StatementOf(Statement link)
    {
        Statement? next = null;
        foreach (var series in link.Owner.Statements)
        {
            if (series.Element != Elements.Series || series.IsTwin || !series.Is(Parts.Relation, Hierarchy.SeriesStatement) || _done.Contains(series))
                continue;
            if (series[Parts.Numbering] == link[Parts.Numbering])
                return series;
            next ??= series;
        }

        return next;
    }

    /// <summary>False if a group is full. With <paramref name="mayShare"/> its last slot repeats instead.</summary>
    private bool Place(FieldRecord record, int first, bool mayShare)
    {
        MabGroup? previous = null;
        Tag previousTag = default;
        foreach (ref var field in record.Fields[first..])
        {
            if (MabGroup.Of(field.Tag) is not { Slots: > 1 } group || ReferenceEquals(group, MabGroup.Chains))
                continue;
            // EROMM has a reproduction's publisher and its manufacturer both in the first slot.
            var key = (group, ReferenceEquals(group, MabGroup.Reproducers) ? MabTags.Indicator(field.Tag) : (byte)0);
            var used = _used[key] = _used.GetValueOrDefault(key) + (!ReferenceEquals(group, previous) || (mayShare && field.Tag == previousTag) ? 1 : 0);
            if (used > group.Slots && !mayShare)
                return false;
            (previous, previousTag) = (group, field.Tag);
            field.Tag = group.Move(field.Tag, Math.Min(used, group.Slots) - 1);
            // Only the first name can be the main entry, and only a later one a co-author.
            if (MabTags.Number(previousTag) is 100 or 200 && MabTags.Indicator(field.Tag) == (used == 1 ? 'a' : ' '))
                field.Tag = MabTags.With(field.Tag, used == 1 ? (byte)'b' : (byte)'a');
        }

        return true;
    }

    /// <summary>A volume has its numbering in 089 and its own title in 331. The title of its set is left to the link, unless it has no other.</summary>
    private static void WriteVolume(Description description, FieldRecord record)
    {
        if (description.Find(Elements.Title) is not { } title)
            return;
        var link = description.Find(Elements.PartOf, Parts.Relation, Hierarchy.DependentPart)!;
        var (numbering, own) = (Display.All(title, Parts.PartNumber, ", "u8), Display.All(title, Parts.PartTitle, ". "u8));
        if (!numbering.IsEmpty && !numbering.Is("[...]"u8))
        {
            link.Take(Parts.Numbering);
            record.AddControlField(Volume, numbering, Value.Inferred);
        }

        if (own.IsEmpty && record.IndexOf(Volume) < 0)
            own = Display.All(title, Parts.Main, " ; "u8);
        if (!own.IsEmpty)
            record.AddControlField(Title, own, Value.Inferred);
    }
}
