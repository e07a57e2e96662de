using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Unimarc;

/// <summary>UNIMARC bibliographic records to and from the model, by <c>mappings/unimarc/</c> and <c>mappings/hierarchy.csv</c>.</summary>
internal sealed class UnimarcCrosswalk : Crosswalk
{
    private static readonly Element Selection = Element.Named("selection");

    private readonly FieldReader _reader;
    private readonly FieldWriter _writer;
    private readonly EmbeddedFields _embedded;
    private readonly UnimarcHierarchy _hierarchy;
    private readonly UnimarcCodedFields _coded;

    public UnimarcCrosswalk(Workspace workspace)
    {
        var table = FieldTable.Of(workspace.Mappings, "unimarc", UnimarcCodecs.Dialect);
        _reader = new FieldReader(table, workspace) { Prepare = UnimarcPunctuation.Tidy };
        _writer = new FieldWriter(table, workspace) { SkipsTaken = true };
        _embedded = new EmbeddedFields(_reader, workspace);
        _hierarchy = workspace.Mappings.Compiled(mappings => new UnimarcHierarchy(mappings));
        _coded = new UnimarcCodedFields(_writer, workspace);
    }

    public override bool Read(NativeRecord source, Description description)
    {
        var record = (FieldRecord)source;
        // These are the types of authority records.
        if (record.Leader[6] is (byte)'x' or (byte)'y' or (byte)'z' || !_reader.Begin(record, description))
            return false;

        UnimarcCodedFields.ReadCatalogue(record, description);
        UnimarcHierarchy.ReadLevel(record, description);
        foreach (ref var field in record.Fields)
        {
            if (_embedded.Read(record, ref field) is { } statement && Hierarchy.IsLink(statement))
                _hierarchy.ReadRelation(statement, record, field);
        }

        UnimarcHierarchy.Complete(description);
        UnimarcCodedFields.ReadMasterDates(record, description);
        KeepFirstAgency(description.Record);
        return true;
    }

    public override void Write(Description description, NativeRecord target)
    {
        var record = (FieldRecord)target;
        _coded.WriteLeader(description, record);
        // Rows ask for the mark of a digital master.
        foreach (var statement in description.Statements)
        {
            if (statement.Element == Selection)
                _writer.Write(statement, record);
        }

        foreach (var statement in description.Statements)
        {
            if (statement.IsTwin || statement.Element == Selection)
                continue;
            if (Hierarchy.IsLink(statement))
                _hierarchy.Write(statement, _writer, record);
            else
                WriteWithOneId(statement, record);
        }

        _coded.Write(description, record);
        record.SortFields();
    }

    /// <summary>The number of an authority record does not repeat. The writer passes over values that count as taken.</summary>
    private void WriteWithOneId(Statement statement, FieldRecord record)
    {
        var first = statement.Element == Elements.Related ? null : statement.Find(Parts.Id);
        MarkFurtherIds(true);
        _writer.Write(statement, record);
        MarkFurtherIds(false);

        void MarkFurtherIds(bool isTaken)
        {
            foreach (var value in first is null ? default : statement.Values)
                value.IsCarried = value.Part == Parts.Id && value != first ? isTaken : value.IsCarried;
        }
    }

    /// <summary>A union catalogue has an 801 for every source of a record, and the model has one original agency.</summary>
    private static void KeepFirstAgency(Statement record)
    {
        foreach (var value in record.Values.ToArray())
        {
            if (value.Part == Parts.Agency && value != record.Find(Parts.Agency))
                record.Remove(value);
        }
    }
}
