using BibConv.Formats.Pica.Codecs;
using BibConv.Formats.Pica.Pica3;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Pica;

/// <summary>Reads one catalogue's records: the table takes each field's own subfields, and <see cref="LinkReader"/> the expansions.</summary>
internal sealed class DialectReader
{
    private static readonly LossReason Expanded = LossReason.Ignored("expansion of a link; the catalogue copies it from the linked record");

    private readonly Dialect _dialect;
    private readonly Workspace _workspace;
    private readonly FieldReader _reader;
    private readonly Pica3Table _syntax;
    private readonly PicaHierarchy _hierarchy;
    private readonly LinkReader _links;
    private readonly RecordFacts _facts;
    private readonly Copies _copies = new();
    private readonly SubjectChains _chains;

    /// <summary>The record without expansions, and for each of its fields the link with its expansion in the source.</summary>
    private readonly FieldRecord _own = new();
    private readonly List<Field> _expansions = [];
    private readonly List<(Tag Tag, Text Pair, Statement Statement)> _romanized = [];

    public DialectReader(Dialect dialect, Workspace workspace)
    {
        (_dialect, _workspace) = (dialect, workspace);
        _reader = new FieldReader(FieldTable.Of(workspace.Mappings, dialect.Tables, PicaCodecs.All), workspace);
        _syntax = Pica3Table.Of(workspace.Mappings, dialect);
        _hierarchy = PicaHierarchy.Of(workspace.Mappings, dialect);
        _links = new LinkReader(dialect, workspace);
        _facts = new RecordFacts(dialect, workspace);
        _chains = new SubjectChains(workspace);
    }

    public bool Read(FieldRecord record, Description description)
    {
        if (!_reader.Begin(record, description))
            return false;
        SetExpansionsAside(record);
        _reader.Begin(_own, description);
        description.Record.Add(Parts.Catalogue, _facts.Catalogue);
        _romanized.Clear();
        _copies.Begin();

        // A volume's own title follows the numbering in 036C, and a twin needs its partner.
        var defersTitle = _dialect != Dialect.Dnb && _own.ValueOf(PicaTags.Type, '0') is [_, (byte)'f' or (byte)'v', ..];
        var hasMore = true;
        for (var round = 0; round < 3 && hasMore; round++)
        {
            hasMore = false;
            for (var i = 0; i < _own.Fields.Length; i++)
            {
                ref var field = ref _own.Fields[i];
                var due = IsOriginalScript(field) ? 2 : defersTitle && field.Tag == PicaTags.Title ? 1 : 0;
                hasMore |= due > round;
                if (due == round && !field.IsControl)
                    ReadField(ref field, record.SubfieldsOf(_expansions[i]), due == 2, description);
            }
        }

        _copies.End();
        PicaHierarchy.Complete(description, _dialect);
        _facts.Complete(description, _own);
        _chains.DeriveSubjects(description);
        SortMarks.Read(description);
        return true;
    }

    private bool IsOriginalScript(in Field field) =>
        _own.SubfieldsOf(field) is [{ Code: (byte)'T' }, { Code: (byte)'U' } script, ..] && !script.Value.Is("Latn"u8);

    private void SetExpansionsAside(FieldRecord record)
    {
        _own.Clear();
        _expansions.Clear();
        foreach (ref readonly var field in record.Fields)
        {
            var subfields = record.SubfieldsOf(field);
            var (start, end) = PicaTags.LevelOf(field) == 0 && !record.ValueOf(field, '9').IsEmpty ? Expansion.Locate(subfields, _syntax.AfterLink(field.Tag)) : (0, 0);
            AddField(field, start == 0 ? default : field with { First = field.First + start - 1, Count = end - start + 1 });
            for (var i = 0; i < subfields.Length; i++)
            {
                var (code, value, origin) = (subfields[i].Code, subfields[i].Value, subfields[i].Origin);
                if (i >= start && i < end)
                {
                    _workspace.Ledger.Set(origin, Expanded);
                    continue;
                }

                // Each run of a serial's numbering is a statement of its own.
                if (code == '0' && field.Tag == PicaTags.Numbering)
                    AddField(field, default);
                if (i == start - 1)
                    RecordNumber.TrySplit(value, field.Tag, out value, out _);
                _own.AddSubfield(code, value, origin);
            }
        }
    }

    private void AddField(in Field field, in Field expansion)
    {
        _own.AddField(field.Tag, occurrence: field.Occurrence);
        _own.Last.IsControl = field.IsControl;
        _expansions.Add(expansion);
    }

    private void ReadField(ref Field field, ReadOnlySpan<Subfield> link, bool isOriginalScript, Description description)
    {
        var pair = _own.SubfieldsOf(field) is [{ Code: (byte)'T' } number, ..] ? number.Value : default;
        var partner = isOriginalScript ? Partner(field.Tag, pair) : null;
        var before = description.Statements.Length;
        var first = _reader.Read(ref field, field.Tag, isTwin: partner is not null);
        var added = description.Statements[before..];
        if (PicaTags.LevelOf(field) > 0)
        {
            _copies.Read(field, added);
            return;
        }

        foreach (var statement in added)
        {
            _hierarchy.ReadRelation(statement, _own, field);
            if (statement.Has(Parts.Id))
                _links.Read(statement, link);
            if (statement.Element == Elements.Provenance || statement.Element == PicaParts.Synthesis)
                Annotations.Read(statement, added, _dialect);
        }

        if (first is not null && !pair.IsEmpty)
            ReadScript(first, partner, field, isOriginalScript);
    }

    private void ReadScript(Statement statement, Statement? partner, in Field field, bool isOriginalScript)
    {
        var subfields = _own.SubfieldsOf(field);
        if (!isOriginalScript && _romanized.Count < 1000)
            _romanized.Add((field.Tag, subfields[0].Value, statement));
        if (partner is not null)
        {
            statement.About = partner;
            statement.Add(Parts.Script, subfields[1].Value, subfields[1].Origin);
        }

        if (statement.Values is [.., var last] && (partner is not null || !isOriginalScript))
        {
            foreach (var subfield in subfields[..Math.Min(2, subfields.Length)])
                statement.Owner.AddOrigin(last, subfield.Code is (byte)'T' or (byte)'U' ? subfield.Origin : Value.Inferred);
        }
    }

    private Statement? Partner(Tag tag, Text pair)
    {
        foreach (var romanized in _romanized)
        {
            if (romanized.Tag == tag && romanized.Pair == pair)
                return romanized.Statement;
        }

        return null;
    }
}
