using BibConv.Mapping;
using BibConv.Model;
using BibConv.Reporting;

namespace BibConv.Formats.DublinCore.Codecs;

/// <summary><c>part-of</c>: the IRI of the whole, for the relations that <c>hierarchy.csv</c> gives this element. Reading has to guess the relation.</summary>
internal sealed class PartOfCodec(DcRule rule, MappingSet mappings) : DcCodec(rule)
{
    private readonly Hierarchy _hierarchy = Hierarchy.Of(mappings);

    public override bool Write(DcCrosswalk dc, Statement statement)
    {
        if (_hierarchy.Find(statement[Parts.Relation])?.Row["oai_dc"] != Rule.Name || dc.Iris.ChooseLink(statement) is not { } id)
            return false;
        dc.Iris.ForRecord(QualifiedId.OfLink(id.Take(), dc.Description), dc.Description.Catalogue, dc.Arena, out var iri);
        return dc.Emit(Rule, iri.Text, once: true);
    }

    public override bool Read(DcCrosswalk dc, Text text, int origin)
    {
        var (description, id) = (dc.Description, dc.Iris.RecordOf(text, dc.Arena));
        if (id.Id == text || id.Id.IsEmpty)
            return false;

        var title = description.Find(Elements.Title);
        var isFirst = !description.Record.Has(Parts.Level);
        if (isFirst && description.Find(Elements.Identifier, Parts.Kind, "zdb"u8) is not null)
            description.Record.Add(Parts.Level, Levels.Serial);
        var looksDependent = !dc.Has("dc:publisher") && title is not null && TitleCodec.LooksNumbered(title[Parts.Main]);
        // A volume has one set; any further link is to a series.
        var name = isFirst || Levels.IsContinuing(description) ? Hierarchy.Guess(description, looksDependent) : Hierarchy.InSeries;
        var link = Open(dc);
        link.Add(Parts.Id, id.ToText(dc.Arena), origin);
        var relation = link.Add(Parts.Relation, name)!.Text;
        if (!description.Record.Has(Parts.Level))
            description.Record.Add(Parts.Level, _hierarchy.Find(name)?.Level ?? default);
        if (relation.Is(Hierarchy.DependentPart) && title is not null)
            TitleCodec.ReadAsLevels(title);
        dc.Workspace.Warn(ProblemCode.GuessedLink, $"the source does not say what kind of link {text.Excerpt()} is; it was taken as {relation}");
        return true;
    }
}
