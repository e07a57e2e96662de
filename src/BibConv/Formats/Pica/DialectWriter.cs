using BibConv.Formats.Pica.Codecs;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Pica;

/// <summary>Writes descriptions as one catalogue's records. It respells the description's values as it goes.</summary>
internal sealed class DialectWriter
{
    private readonly Dialect _dialect;
    private readonly Workspace _workspace;
    private readonly FieldWriter _writer;
    private readonly PicaHierarchy _hierarchy;
    private readonly LinkWriter _links;
    private readonly RecordFacts _facts;
    private readonly Annotations _annotations;
    private readonly Dictionary<Statement, int> _fields = [];

    public DialectWriter(Dialect dialect, Workspace workspace)
    {
        (_dialect, _workspace) = (dialect, workspace);
        _writer = new FieldWriter(FieldTable.Of(workspace.Mappings, dialect.Tables, PicaCodecs.All), workspace) { SkipsTaken = true };
        _hierarchy = PicaHierarchy.Of(workspace.Mappings, dialect);
        _links = new LinkWriter(dialect, _writer, workspace);
        _facts = new RecordFacts(dialect, workspace);
        _annotations = new Annotations(dialect, _writer);
    }

    public void Write(Description description, FieldRecord record)
    {
        _fields.Clear();
        SortMarks.Write(description);
        _facts.Prepare(description, _writer, record);
        _annotations.Begin(description);
        SubjectChains.TakeDerivedSubjects(description, _annotations);

        // The link of a volume to its set may take the set's title with it.
        var set = description.Find(Elements.PartOf, Parts.Relation, Mapping.Hierarchy.DependentPart);
        if (set is not null)
            Write(set, record);
        foreach (var isIdentifier in (ReadOnlySpan<bool>)[true, false])
        {
            foreach (var statement in description.Statements)
            {
                if (statement.Element == Elements.Identifier == isIdentifier && statement != set && !statement.IsTwin && !Annotations.IsAnnotation(statement) && !Copies.IsCopy(statement))
                    Write(statement, record);
            }
        }

        var pairs = 0;
        foreach (var statement in description.Statements)
        {
            if (statement.IsTwin && !Copies.IsCopy(statement))
                WriteTwin(statement, ++pairs, record);
        }

        record.SortFields();
        Copies.Write(description, _writer, record);
    }

    private int Write(Statement statement, FieldRecord record)
    {
        if (SerialNumbering.TryAppend(statement, _writer, record))
            return -1;
        var index = _links.Write(statement, record, _hierarchy.TagsFor(statement, record));
        if (index >= 0)
        {
            _fields[statement] = index;
            statement.Take(Parts.Relation);
            _annotations.Write(statement, record);
        }

        // A key title shares the field of its ISSN.
        if (index >= 0 && statement.Is(Parts.Kind, "authorized-issn"u8) && statement.Owner.Find(Elements.VariantTitle, Parts.Kind, "key"u8) is { } key)
            _writer.Append(key, record);
        if (statement.Element == Elements.Title)
            PartTitles.Write(statement, _dialect, record);
        return index;
    }

    /// <summary>Both fields of a pair get the same $T, and their script in $U.</summary>
    private void WriteTwin(Statement twin, int number, FieldRecord record)
    {
        if (Write(twin, record) is not (>= 0 and var index))
            return;
        var pair = _workspace.Arena.Copy($"{number:00}");
        var script = twin.Take(Parts.Script);
        Mark(index, script);
        if (twin.About is not null && _fields.TryGetValue(twin.About, out var partner) && record.ValueOf(record.Fields[partner], 'T').IsEmpty)
            Mark(partner, _workspace.Arena.Copy(script.Is("Latn"u8) ? "Zzzz"u8 : "Latn"u8));

        void Mark(int field, Text code)
        {
            record.InsertSubfield(field, 0, (byte)'T', pair);
            record.InsertSubfield(field, 1, (byte)'U', code);
        }
    }
}
