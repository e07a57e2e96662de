using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>MAB2 title records to and from the model, by <c>mappings/mab2/</c> and <c>mappings/hierarchy.csv</c>.</summary>
internal sealed class MabCrosswalk : Crosswalk
{
    private readonly Workspace _workspace;
    private readonly FieldTable _table;
    private readonly FieldReader _reader;
    private readonly MabHierarchy _hierarchy;
    private readonly MabCodedFields _coded;
    private readonly MabRecordBuilder _builder;

    public MabCrosswalk(Workspace workspace)
    {
        _workspace = workspace;
        _table = FieldTable.Of(workspace.Mappings, "mab2", MabCodecs.Dialect);
        _reader = new FieldReader(_table, workspace);
        _hierarchy = workspace.Mappings.Compiled(mappings => new MabHierarchy(mappings, _table));
        var writer = new FieldWriter(_table, workspace) { SkipsTaken = true };
        _coded = new MabCodedFields(writer, workspace);
        _builder = new MabRecordBuilder(writer, _hierarchy);
    }

    public override bool Read(NativeRecord source, Description description)
    {
        var record = (FieldRecord)source;
        if (!MabLeader.IsBibliographic(record.Leader) || !_reader.Begin(record, description))
            return false;

        _coded.ReadCatalogue(record, description);
        foreach (ref var field in record.Fields)
        {
            // An indicator without rows of its own is read like a blank.
            var tag = MabGroup.Fold(field.Tag);
            tag = _table.For(tag) is null ? MabTags.Bare(tag) : tag;
            if (_reader.Read(ref field, tag) is { } statement)
                _hierarchy.ReadRelation(statement, tag);
        }

        MabCodedFields.ReadLevel(record, description);
        _hierarchy.Complete(description, record);
        CompleteImprint(description, record);
        CompleteTitle(description);
        foreach (var statement in description.Statements)
        {
            foreach (var value in statement.Values)
            {
                if (value.Text.Contains(MabTags.PartSeparator))
                    value.Text = _workspace.Arena.Copy(value.Text.ToString().Replace("‡", " ; ", StringComparison.Ordinal));
            }
        }

        return true;
    }

    public override void Write(Description description, NativeRecord target)
    {
        var record = (FieldRecord)target;
        _coded.Write(description, record);
        _builder.Write(description, record);
        _coded.WriteCatalogue(description, record);
        MabTags.Sort(record);
    }

    /// <summary>The year in 425 belongs to the first publisher. It is given as printed, as a code, or both; the model wants both.</summary>
    private static void CompleteImprint(Description description, FieldRecord record)
    {
        var resource = description.Resource;
        var (first, dated) = ((Statement?)null, (Statement?)null);
        var hasEarlier = false;
        foreach (var statement in description.Statements)
        {
            if (statement.Element != Elements.Publication || !statement.Is(Parts.Function, "publication"u8))
                continue;
            var number = MabTags.Number(MabGroup.SourceOf(statement, record));
            (first, dated, hasEarlier) = (first ?? (number < 418 ? statement : null), dated ?? (number == 425 ? statement : null), hasEarlier || (number == 418 && statement.Has(Parts.Date)));
        }

        // RAK leaves out a publisher who is not named, where ISBD and the ZDB's own MARC say so.
        if (first is not null && !first.Has(Parts.Name))
            first.Add(Parts.Name, "[s.n.]"u8);
        if (dated?.Find(Parts.Date) is { } printed)
        {
            if (!resource.Has(Parts.Start))
                resource.Add(Parts.Start, Display.Year(printed.Text), printed.Origin);
            if (first?.Add(Parts.Date, printed.Text, printed.Origin) is not null)
                dated.Clear();
        }
        else if (resource.Find(Parts.Start) is { } year && !resource.Is(Parts.Issuance, "serial"u8) && !description.Level.Is(Levels.Set))
        {
            first ??= description.Add(Elements.Publication);
            first.Set(Parts.Function, "publication"u8);
            first.Add(Parts.Date, year.Text, year.Origin);
        }

        if (resource.Is(Parts.Issuance, "serial"u8) && resource.Has(Parts.Start) && !resource.Has(Parts.End) && description.Find(Elements.Numbering)?[Parts.Text].EndsWith("-"u8) == true)
            resource.Add(Parts.End, "9999"u8);
        foreach (var statement in hasEarlier ? description.Statements : default)
        {
            if (statement.Element == Elements.Publication && statement.Is(Parts.Function, "publication"u8) && MabTags.Number(MabGroup.SourceOf(statement, record)) is > 0 and < 418)
                statement.Add(Parts.Sequence, "current"u8);
        }
    }

    /// <summary>A volume does not repeat the title of its set, and may have none of its own; then its numbering must do.</summary>
    private static void CompleteTitle(Description description)
    {
        if (description.Find(Elements.PartOf, Parts.Relation, Hierarchy.DependentPart)?.Find(Parts.Numbering) is not { } numbering)
            return;
        var title = description.FindOrAdd(Elements.Title);
        if (!title.Has(Parts.Main))
            title.Add(Parts.Main, numbering.Text, numbering.Origin);
    }
}
