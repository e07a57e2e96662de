using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>MARC 21 bibliographic records to and from the model, by <c>mappings/marc/</c> and <c>mappings/hierarchy.csv</c>.</summary>
internal sealed class MarcCrosswalk : Crosswalk
{
    private static readonly Action<Statement> WithIsbd = (Action<Statement>)IsbdPunctuation.Remove + MarcTitleCodecs.ReadAngleMarks;

    private readonly Workspace _workspace;
    private readonly FieldReader _reader;
    private readonly FieldWriter _writer;
    private readonly MarcHierarchy _hierarchy;
    private readonly MarcFieldLinks _links;
    private readonly MarcFixedFields _fixed;

    public MarcCrosswalk(Workspace workspace)
    {
        var table = FieldTable.Of(workspace.Mappings, "marc", MarcCodecs.Dialect);
        _workspace = workspace;
        _reader = new FieldReader(table, workspace);
        _writer = new FieldWriter(table, workspace);
        _hierarchy = workspace.Mappings.Compiled(mappings => new MarcHierarchy(mappings));
        _links = new MarcFieldLinks(workspace);
        _fixed = new MarcFixedFields(_writer, _hierarchy, workspace);
    }

    public override bool Read(NativeRecord source, Description description)
    {
        var record = (FieldRecord)source;
        if (!Flavours.Admit(record, Flavour.Marc21, _workspace) || !MarcLeader.IsBibliographic(record.Leader) || !_reader.Begin(record, description))
            return false;

        _links.Clear();
        _reader.Prepare = IsbdPunctuation.MayBeIn(record) ? WithIsbd : record.ValueOf(MarcTags.Catalogue).Is("DE-101"u8) ? null : MarcTitleCodecs.ReadAngleMarks;
        _hierarchy.ReadLevel(record, description);
        foreach (ref var field in record.Fields)
        {
            var isTwin = field.Tag == MarcTags.OriginalScript;
            var tag = isTwin ? MarcFieldLinks.PartnerTag(record, field) : field.Tag;
            var statement = _reader.Read(ref field, tag, isTwin);
            if (statement is not null)
                _hierarchy.ReadRelation(statement, tag, record, field);
            _links.Note(record, field, statement);
        }

        _links.Resolve(description);
        MarcFixedFields.Reconcile(description);
        return true;
    }

    public override void Write(Description description, NativeRecord target)
    {
        var record = (FieldRecord)target;
        _links.Clear();
        _fixed.WriteLeader(description, record);
        var hasLinks = false;
        foreach (var statement in description.Statements)
            hasLinks |= MarcFieldLinks.IsAnnotation(statement) || statement.IsTwin;
        foreach (var statement in description.Statements)
        {
            if (!hasLinks)
                Write(statement, record);
            else if (!MarcFieldLinks.IsAnnotation(statement) && !statement.IsTwin)
                _links.Written(statement, Write(statement, record));
        }

        // Twins and annotations need the field that they point to.
        foreach (var statement in hasLinks ? description.Statements : default)
        {
            if (statement.IsTwin)
                _links.LinkTwin(statement, Write(statement, record), record);
            else if (MarcFieldLinks.IsAnnotation(statement) && _links.HasField(statement.About))
                _links.LinkAnnotation(statement, _writer.Write(statement, record), record);
        }

        if (!description.IsDeleted || description.Statements.Length > 2)
            _fixed.WriteFixedData(description, record);
        record.SortFields();
    }

    private int Write(Statement statement, FieldRecord record)
    {
        var relation = _hierarchy.Find(statement);
        var index = _writer.Write(statement, record, relation is null ? default : relation.Tags);
        if (index >= 0)
            relation?.Complete(statement, record);
        return index;
    }
}
