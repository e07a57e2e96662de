using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Codecs;

/// <summary>
/// Writes a statement as a link with an expansion if it has a record number of the target catalogue, and in words otherwise. This is the
/// only way into a $9, so no catalogue gets another's number.
/// </summary>
internal sealed class LinkWriter(Dialect dialect, FieldWriter writer, Workspace workspace)
{
    private readonly Expansion _expansion = new(workspace.Arena);
    private readonly CodeList _entities = CodeList.Named(workspace.Mappings, "pica-entity");
    private readonly IriTable _iris = new(workspace.Mappings, "dnb", workspace.Options);
    private readonly List<Value> _expanded = [];
    private Value? _own, _gnd, _gndIri, _zdb;

    /// <summary>The index of the first new field, or -1.</summary>
    public int Write(Statement statement, FieldRecord record, ReadOnlySpan<Tag> tags)
    {
        SortIds(statement);
        // The GBV had no relator codes, and its 3000 is the author.
        if (dialect == Dialect.Gbv2008 && statement.Is(Parts.Entry, "main"u8) && statement.Is(Parts.Role, "aut"u8) && !statement.Has(Parts.RoleTerm))
            statement.Take(Parts.Role);
        var index = _own is null || statement.Element == Elements.Classification ? -1 : WriteLinked(statement, record, tags);
        if (index < 0)
        {
            if ((statement.Element == Elements.Subject || statement.Element == Elements.Chain || statement.Element == Elements.Genre) && statement.Find(Parts.Name) is { IsCarried: false } name)
                (name.Text, name.IsCarried) = (Display.Heading(statement), false);
            // Without its link, 021A has room for the title alone.
            index = tags.Contains(PicaTags.Title) ? -1 : writer.Write(statement, record, tags);
            if (index >= 0 && statement.Element == Elements.PartOf && TakeBackIfEmpty(statement, index, record))
                index = -1;
        }

        if (_gnd is { IsCarried: true })
        {
            _gndIri?.Take();
            if (statement.Is(Parts.Source, "gnd"u8))
                statement.Take(Parts.Source);
        }

        return index;
    }

    /// <summary>A volume number says nothing without the set or series that it counts in.</summary>
    private static bool TakeBackIfEmpty(Statement link, int index, FieldRecord record)
    {
        if (link.Is(Parts.Relation, Hierarchy.InHost) || link.Is(Parts.Relation, Hierarchy.Supplement))
            return false;
        foreach (var value in link.Values)
        {
            if (value.IsCarried && (value.Part == Parts.Id || value.Part == Parts.Title))
                return false;
        }

        foreach (var value in link.Values)
            value.IsCarried = false;
        record.RemoveField(index);
        return true;
    }

    private void SortIds(Statement statement)
    {
        _own = _gnd = _gndIri = _zdb = null;
        foreach (var value in statement.Values)
        {
            if (value.Part != Parts.Id || statement.Element == Elements.Record || value.IsCarried)
                continue;
            var id = QualifiedId.OfLink(value.Text, statement.Owner);
            if (id.IsIri && _iris.TryParse(IriUse.Authority, id.Id, workspace.Arena, out var authority) && authority.Isil == PicaCodecs.GndIsil)
            {
                _gndIri ??= value;
                if (_gnd is null)
                    (_gnd, value.Text) = (value, authority.ToText(workspace.Arena));
                continue;
            }

            if (id.IsIri && _iris.TryParse(IriUse.Record, id.Id, workspace.Arena, out var other))
                id = other;
            value.Text = id.ToText(workspace.Arena);
            if (id.Isil == PicaCodecs.GndIsil && _gnd is not null && _gnd.Text == value.Text)
                value.Take();
            else if (id.Isil == PicaCodecs.GndIsil)
                _gnd ??= value;
            else if (id.Isil.Is("DE-600"u8))
                _zdb ??= value;
            else if (dialect.SharesNumbersWith(id.Isil) && RecordNumber.HasShape(id.Id))
                _own ??= value;
        }
    }

    private int WriteLinked(Statement statement, FieldRecord record, ReadOnlySpan<Tag> tags)
    {
        var (own, qualified) = (_own!, _own!.Text);
        var isTitle = statement.Element == Elements.PartOf || statement.Element == Elements.Related;
        var set = statement.Is(Parts.Relation, Hierarchy.DependentPart) ? statement.Owner.Find(Elements.Title) : null;
        _expanded.Clear();
        foreach (var value in statement.Values)
        {
            if (IsHeading(value.Part, isTitle) || (isTitle && IsDescription(value.Part, statement)))
                _expanded.Add(value);
        }

        var isShown = _expanded.Exists(value => value.Part == (isTitle ? Parts.Title : Parts.Name));
        if (!isShown)
            _expanded.Clear();
        if ((isShown || set is not null) && (isTitle ? _zdb : _gnd) is { } number)
            _expanded.Add(number);
        // The GBV kept a person's name in the field as well.
        var keepsName = dialect == Dialect.Gbv2008 && statement.Element == Elements.Agent && statement.Is(Parts.Kind, "person"u8);
        _expanded.ForEach(value => value.IsCarried = !keepsName || value.Part != Parts.Name);

        own.Text = workspace.Arena.Concat(PicaCodecs.LinkMark, QualifiedId.Parse(qualified).Id);
        var index = own.IsCarried || !writer.FirstShapeHas(statement, record, tags, (byte)'9') ? -1 : writer.Write(statement, record, tags);
        own.Text = qualified;
        if (index < 0 || !own.IsCarried)
        {
            _expanded.ForEach(value => value.IsCarried = false);
            return index;
        }

        var subfields = record.SubfieldsOf(record.Fields[index]);
        var link = 0;
        while (link < subfields.Length && subfields[link].Code != '9')
            link++;
        if (link < subfields.Length && Expand(statement, set, record.Fields[index].Tag) is { IsEmpty: false } text)
            record.InsertSubfield(index, link + 1, (byte)'8', text);
        return index;
    }

    private static bool IsHeading(Part part, bool isTitle) =>
        part == Parts.Name || part == Parts.Dates || (part != Parts.Label && part != Parts.Subdivision && part != Parts.PlaceSubdivision && ExpansionText.CodeOf(part) is not null
            && !(isTitle && (part == Parts.PartNumber || part == Parts.PartTitle || part == Parts.WorkTitle)));

    /// <summary>In the link to a series an imprint could be taken for the numbering that follows it.</summary>
    private static bool IsDescription(Part part, Statement link) =>
        part == Parts.Title || part == Parts.PartNumber || part == Parts.PartTitle || part == PicaParts.Issn
        || ((link.Element == Elements.Related || link.Is(Parts.Relation, Hierarchy.InHost) || link.Is(Parts.Relation, Hierarchy.Supplement))
            && (part == Parts.Edition || part == PicaParts.Imprint || part == Parts.Extent || part == PicaParts.Isbn));

    private Text Expand(Statement statement, Statement? set, Tag tag)
    {
        _expansion.Reset(tag);
        foreach (var value in _expanded)
        {
            var piece = new Piece(value.Part, value.Text, value.Origin);
            if (value.Part != Parts.Id)
                (IsHeading(value.Part, _expansion.IsTitle) ? _expansion.Heading : _expansion.Description).Add(piece);
            else if (_expansion.IsTitle)
                _expansion.ZdbNumber = piece with { Text = QualifiedId.Parse(value.Text).Id };
            else
                _expansion.GndNumber = piece with { Text = QualifiedId.Parse(value.Text).Id };
        }

        if (set is not null && (tag == PicaTags.Title || Expansion.IndexOf(_expansion.Description, Parts.Title) < 0))
            ExpandSet(set, takes: tag == PicaTags.Title);
        var entity = statement.Element == Elements.Chain ? statement.Take(PicaParts.EntityType) : _entities.CodeOf(statement.Take(_expansion.IsTitle ? Parts.AgentKind : Parts.Kind));
        if (entity.Length == 1)
            _expansion.Entity = entity[0];
        else if (_expansion.IsTitle)
            _expansion.Entity = statement[Parts.Name].Contains(", "u8) ? (byte)'p' : (byte)'b';
        // Reading infers both again.
        if (_expansion.IsTitle && statement.Is(Parts.Role, "aut"u8))
            statement.Take(Parts.Role);
        if (statement.Is(Parts.ParentType, statement.Is(Parts.Relation, Hierarchy.InSeries) ? "as"u8 : "am"u8))
            statement.Take(Parts.ParentType);
        return ExpansionText.Write(_expansion, dialect);
    }

    private void ExpandSet(Statement title, bool takes)
    {
        _expansion.Description.Clear();
        _expansion.Heading.Clear();
        foreach (var value in title.Values)
        {
            if (value.Part == Parts.Main || (takes && (value.Part == Parts.Other || value.Part == Parts.Responsibility)))
                _expansion.Description.Add(new Piece(value.Part == Parts.Main ? Parts.Title : value.Part, takes ? value.Take() : value.Text, value.Origin));
        }
    }
}
