using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>
/// RSWK chains in 902 to 949. A link has two positions for its permutation, an authority number or <c>|</c>, and the heading. Other formats
/// expect each linked heading as a subject too, so reading adds those, and writing leaves them out.
/// </summary>
internal static class MabChains
{
    private const int Lead = 2, MostLinks = 10;

    public static void ReadLink(Statement link, FieldRecord record, ref Field field, Workspace workspace)
    {
        var (name, content, indicator) = (link.Find(Parts.Name)!, record.ValueOf(field, 0), workspace.Arena.Copy([MabTags.Indicator(field.Tag)]));
        // Small systems have the bare heading.
        var rest = content.Length > Lead && (content[..Lead].Trim().IsEmpty || content[..Lead].Trim().IsDigits) ? content[Lead..] : default;
        var heading = rest;
        var number = MabHeadings.TakeNumber(ref heading);
        (name.Text, number) = heading.IsEmpty || heading == rest ? (name.Text, default) : (heading, number);

        ReadNumber(link, field.Tag);
        var position = 0;
        foreach (var other in link.Owner.Statements[Math.Max(0, link.Owner.Statements.Length - (3 * MostLinks))..^1])
            position += other.Element == Elements.Chain && other[MabParts.ChainNumber] == link[MabParts.ChainNumber] && other.Has(Parts.Name) ? 1 : 0;
        link.Add(Parts.Position, [(byte)('0' + Math.Min(position, MostLinks - 1))]);
        if (number.IsEmpty)
        {
            link.Add(MabParts.Category, indicator is [>= (byte)'a' and <= (byte)'z'] ? indicator : default);
            return;
        }

        // The ZDB marked every link as a person for a time. A person's number in the GND has no hyphen.
        var id = number.StartsWith("("u8) ? number : workspace.Arena.Concat(MabHeadings.Gnd, number);
        var type = indicator.Is("p"u8) && MabHeadings.GndNumber(id).Contains("-"u8) ? default : CodeList.Named(workspace.Mappings, "mab-entity").ValueOf(indicator);
        link.Add(Parts.Id, id, name.Origin);
        link.Add(MabParts.EntityType, type);
        if (link.Owner.Find(Elements.Subject, Parts.Id, id) is not null)
            return;
        var subject = link.Owner.Add(Elements.Subject);
        subject.Add(Parts.Kind, CodeList.Named(workspace.Mappings, "mab-subject").ValueOf(type));
        subject.Add(Parts.Id, id, name.Origin);
        subject.Add(Parts.Name, name.Text, name.Origin);
        subject.Add(Parts.Source, "gnd"u8);
    }

    public static void WriteLink(Statement link, FieldRecord record, ref Field field, Workspace workspace)
    {
        var indicator = link.Has(MabParts.EntityType) ? CodeList.Named(workspace.Mappings, "mab-entity").CodeOf(link.Take(MabParts.EntityType)) : link.Take(MabParts.Category);
        field.Tag = MabTags.With(InChain(link, field.Tag), indicator is [>= (byte)'a' and <= (byte)'z'] ? indicator[0] : (byte)' ');
        link.Take(Parts.Position);
        var id = link.Values.ToArray().FirstOrDefault(value => value.Part == Parts.Id && MabHeadings.GndNumber(value.Text).Length is > 0 and < MabHeadings.NumberWidth);
        var heading = MabHeadings.Compose(link);
        record.SubfieldsOf(field)[0].Value = id is null ? workspace.Arena.Concat("  |"u8, heading)
            : workspace.Arena.Concat("  "u8, MabHeadings.WithNumber(MabHeadings.GndNumber(id.Take()), heading, workspace.Arena));
    }

    public static void ReadNote(Statement note, FieldRecord record, ref Field field, Workspace workspace)
    {
        MabCodecs.Split(note, MabTags.PartSeparator);
        ReadNumber(note, field.Tag);
    }

    public static void WriteNote(Statement note, FieldRecord record, ref Field field, Workspace workspace)
    {
        field.Tag = InChain(note, field.Tag);
        if (MabTags.Indicator(field.Tag) == 'a')
            record.SubfieldsOf(field)[0].Value = Display.All(note, Parts.Agency, MabTags.PartSeparator);
    }

    /// <summary>Takes the name and number of each subject that a chain has as a link, so that it is not written twice.</summary>
    public static void TakeSubjectsOfChains(Description description)
    {
        var linked = new HashSet<Text>();
        foreach (var link in description.Statements)
        {
            if (link.Element == Elements.Chain && link.Has(Parts.Id))
                linked.Add(link[Parts.Id]);
        }

        foreach (var subject in description.Statements)
        {
            if (subject.Element != Elements.Subject || !linked.Contains(subject[Parts.Id]))
                continue;
            MabHeadings.Compose(subject);
            foreach (var part in (ReadOnlySpan<Part>)[Parts.Id, Parts.Kind, Parts.Source])
                subject.Take(part);
        }
    }

    private static void ReadNumber(Statement statement, Tag tag) => statement.Add(MabParts.ChainNumber, [(byte)('0' + MabGroup.Chains.SlotOf(tag))]);

    private static Tag InChain(Statement statement, Tag tag) =>
        statement.Take(MabParts.ChainNumber) is [>= (byte)'0' and <= (byte)'9' and var digit] ? MabGroup.Chains.Move(tag, digit - '0') : tag;
}
