using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Codecs;

/// <summary>Gives a link its catalogue, and fills the statement from the expansion where the field itself says nothing.</summary>
internal sealed class LinkReader(Dialect dialect, Workspace workspace)
{
    private readonly Expansion _expansion = new(workspace.Arena);
    private readonly CodeList _entities = CodeList.Named(workspace.Mappings, "pica-entity");
    private readonly IriTable _iris = new(workspace.Mappings, "dnb", workspace.Options);

    public void Read(Statement statement, ReadOnlySpan<Subfield> link)
    {
        var (element, id) = (statement.Element, statement.Find(Parts.Id)!);
        if (link.IsEmpty)
        {
            if (id.Text.StartsWith(PicaCodecs.Gnd))
                AddGndIri(statement, id.Text[PicaCodecs.Gnd.Length..], id.Origin);
            return;
        }

        foreach (var value in statement.Values)
        {
            if (value.Origin == link[0].Origin)
                (id, value.Text) = (value, new QualifiedId(statement.Owner.Catalogue, value.Text).ToText(workspace.Arena));
        }

        _expansion.Read(link, dialect);
        if (element == Elements.PartOf || element == Elements.Related)
            ReadTitle(statement);
        else if (element == Elements.Classification)
            ReadClass(statement);
        else
            ReadHeading(statement, id);
    }

    private static void Add(Statement statement, in Piece piece, Part part)
    {
        var value = statement.Add(part, piece.Text, piece.Origin);
        statement.Owner.AddOrigin(value, piece.Second);
        statement.Owner.AddOrigin(value, piece.Third);
    }

    private Text Kind => _entities.ValueOf(workspace.Arena.Copy([_expansion.Entity]));

    private void ReadClass(Statement statement)
    {
        var hasValue = statement.Has(Parts.Value);
        foreach (var piece in _expansion.Heading)
        {
            if ((piece.Part == Parts.Name && !hasValue) || piece.Part == Parts.Label)
                Add(statement, piece, piece.Part == Parts.Name ? Parts.Value : Parts.Label);
        }
    }

    private void ReadHeading(Statement statement, Value id)
    {
        var (element, heading) = (statement.Element, _expansion.Heading);
        var work = element == Elements.WorkTitle ? Expansion.IndexOf(heading, Parts.WorkTitle) : -1;
        // A genre of the book trade is a class: its number stands before its name.
        var label = element == Elements.Genre ? Expansion.IndexOf(heading, Parts.Label) : -1;
        var (from, hasName) = (Math.Max(0, Math.Max(work, label)), statement.Has(Parts.Name));
        var before = statement.Values.Length;
        for (var i = from; i < heading.Count; i++)
        {
            if (!hasName || (heading[i].Part == Parts.Dates && !statement.Has(Parts.Dates)))
                Add(statement, heading[i], i == from && from > 0 ? Parts.Name : heading[i].Part);
        }

        if (!hasName && element == Elements.Genre)
            MoveSubdivisionsLast(statement, before);
        if (_expansion.GndNumber is { Text.IsEmpty: false } gnd)
        {
            // The GND number comes first, as in the DNB's own MARC.
            var own = (id.Text, id.Origin);
            (id.Text, id.Origin) = (workspace.Arena.Concat(PicaCodecs.Gnd, gnd.Text), gnd.Origin);
            AddGndIri(statement, gnd.Text, gnd.Origin);
            statement.Add(Parts.Id, own.Text, own.Origin);
        }

        if (element == Elements.Chain)
            statement.Add(PicaParts.EntityType, _expansion.Entity == 0 ? default : workspace.Arena.Copy([_expansion.Entity]));
        else if (Kind is { IsEmpty: false } kind && (element == Elements.Subject || (element == Elements.Agent && _expansion.Entity == 'f')))
            statement.Set(Parts.Kind, kind);
        else if (element == PicaParts.RelatedWork && Expansion.IndexOf(heading, Parts.WorkTitle) > 0 && !Kind.IsEmpty)
            statement.Set(Parts.Kind, Kind);
    }

    /// <summary>The field's own subdivisions were read before the name that they follow.</summary>
    private static void MoveSubdivisionsLast(Statement statement, int count)
    {
        for (var i = 0; i < count; i++)
        {
            var value = statement.Values[i];
            if (value.Part != Parts.Subdivision && value.Part != Parts.PeriodSubdivision && value.Part != Parts.PlaceSubdivision)
                continue;
            statement.Remove(value);
            statement.Add(value.Part, value.Text, value.Origin);
            (i, count) = (i - 1, count - 1);
        }
    }

    private void AddGndIri(Statement statement, Text number, int origin)
    {
        if (_iris.TryFormat(IriUse.Authority, new QualifiedId(PicaCodecs.GndIsil, number), workspace.Arena, out var iri))
            statement.Add(Parts.Id, iri.Text, origin);
        if (!statement.Has(Parts.Source) && statement.Element != Elements.Chain)
            statement.Add(Parts.Source, "gnd"u8);
    }

    private void ReadTitle(Statement statement)
    {
        var relation = statement[Parts.Relation];
        var isAddedEntry = relation.Is(Hierarchy.InSeries) || relation.Is(Hierarchy.IndependentPart);
        if (!statement.Has(Parts.Title))
        {
            if (_expansion.Tag == PicaTags.Title)
                ReadSet(statement.Owner);
            else if (isAddedEntry)
                ReadAddedEntry(statement);
            else
                ReadEntry(statement);
        }

        if (_expansion.ZdbNumber is { Text.IsEmpty: false } zdb && workspace.Arena.Concat("(DE-600)"u8, NumberCodecs.Hyphenate(zdb.Text, workspace.Arena)) is var number)
        {
            foreach (var value in statement.Values)
                number = value.Text == number ? default : number;
            // In a linking entry the ZDB number comes first, as in the DNB's own MARC.
            if (statement.Add(Parts.Id, number, zdb.Origin) is { } added && !isAddedEntry && statement.Find(Parts.Id) is { } first)
                (first.Text, first.Origin, added.Text, added.Origin) = (added.Text, added.Origin, first.Text, first.Origin);
        }

        if (isAddedEntry && _expansion.RecordType is [_, var level, ..])
            statement.Add(Parts.ParentType, level is (byte)'b' or (byte)'d' ? "as"u8 : "am"u8);
    }

    /// <summary>A volume's record at the DNB has no title, creator or publisher of its own; they are its set's.</summary>
    private void ReadSet(Description description)
    {
        Statement? publication = null;
        foreach (var piece in _expansion.Description)
        {
            if (piece.Part == Parts.Place || piece.Part == Parts.Name || piece.Part == PicaParts.Imprint)
                PublicationFacts.AddInherited(publication ??= description.Add(Elements.Publication), piece);
            else if (piece.Part != Parts.Edition && piece.Part != PicaParts.Issn && piece.Part != Parts.Extent)
                Add(description.FindOrAdd(Elements.Title), piece, piece.Part == Parts.Title ? Parts.Main : piece.Part);
        }

        if (_expansion.Heading.Count == 0 || _expansion.Entity == 'u')
            return;
        var agent = description.Add(Elements.Agent);
        agent.Add(Parts.Kind, AgentKind());
        agent.Add(Parts.Entry, PartTitles.Inherited);
        AddName(agent);
        if (_expansion.GndNumber is { Text.IsEmpty: false } gnd && Expansion.IndexOf(_expansion.Heading, Parts.WorkTitle) < 0)
        {
            agent.Add(Parts.Id, workspace.Arena.Concat(PicaCodecs.Gnd, gnd.Text), gnd.Origin);
            AddGndIri(agent, gnd.Text, gnd.Origin);
        }
    }

    private ReadOnlySpan<byte> AgentKind() => _expansion.Entity == 'p' ? "person"u8 : _expansion.Entity == 'f' ? "meeting"u8 : "body"u8;

    private void AddName(Statement statement)
    {
        foreach (var piece in _expansion.Heading)
        {
            if (piece.Part == Parts.WorkTitle)
                break;
            Add(statement, piece, piece.Part);
        }
    }

    private void ReadAddedEntry(Statement statement)
    {
        if (_expansion.Heading.Count > 0 && _expansion.Entity != 'u' && Expansion.IndexOf(_expansion.Description, Parts.Title) >= 0)
        {
            statement.Add(Parts.AgentKind, AgentKind());
            AddName(statement);
            statement.Add(Parts.Role, "aut"u8);
        }

        foreach (var piece in _expansion.Description)
        {
            if (piece.Part == Parts.Title || piece.Part == Parts.PartNumber || piece.Part == Parts.PartTitle || piece.Part == PicaParts.Issn)
                Add(statement, piece, piece.Part);
        }
    }

    /// <summary>A linking entry has one value each for creator, title and imprint.</summary>
    private void ReadEntry(Statement statement)
    {
        foreach (var piece in _expansion.Heading)
        {
            if (_expansion.Entity == 'u' || piece.Part == Parts.WorkTitle)
                break;
            var isQualifier = piece.Part == Parts.Qualifier;
            Continue(statement, Parts.Name, isQualifier ? piece with { Text = workspace.Arena.Concat("("u8, piece.Text, ")"u8) } : piece,
                isQualifier || piece.Part == Parts.Numeration ? " "u8 : piece.Part == Parts.Subunit ? ". "u8 : ", "u8);
        }

        foreach (var piece in _expansion.Description)
        {
            if (piece.Part == Parts.Title || piece.Part == Parts.PartNumber || piece.Part == Parts.PartTitle)
                Continue(statement, Parts.Title, piece, ". "u8);
            else if (piece.Part == PicaParts.Imprint || piece.Part == Parts.Date)
                Continue(statement, PicaParts.Imprint, piece, ", "u8);
            else
                Add(statement, piece, piece.Part);
        }
    }

    private void Continue(Statement statement, Part part, in Piece piece, ReadOnlySpan<byte> sign)
    {
        if (statement.Find(part) is not { } value)
        {
            Add(statement, piece, part);
            return;
        }

        value.Text = workspace.Arena.Concat(value.Text, sign, piece.Text);
        foreach (var origin in (ReadOnlySpan<int>)[piece.Origin, piece.Second, piece.Third])
            statement.Owner.AddOrigin(value, origin);
    }
}
