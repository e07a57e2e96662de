using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>Links to other records. MAB2 has one number for a link, and a bare one belongs to the record's own catalogue.</summary>
internal static class MabLinks
{
    public static void ReadNumber(Statement link, FieldRecord record, ref Field field, Workspace workspace)
    {
        var id = link.Find(Parts.Id)!;
        id.Text = QualifiedId.OfLink(id.Text, link.Owner).ToText(workspace.Arena);
    }

    public static void WriteNumber(Statement link, FieldRecord record, ref Field field, Workspace workspace)
    {
        link.Find(Parts.Id)!.IsCarried = false;
        record.SubfieldsOf(field)[0].Value = TakeNumber(link, int.MaxValue);
    }

    /// <summary><c>9343-9‡ZDB</c> is the number of a record that was merged into this one, and its catalogue.</summary>
    public static void ReadRedirected(Statement identifier, FieldRecord record, ref Field field, Workspace workspace)
    {
        var value = identifier.Find(Parts.Value)!;
        if (value.Text.Split(MabTags.PartSeparator, out var number, out var issuer) && CodeList.Named(workspace.Mappings, "mab-catalogue").ValueOf(issuer) is { IsEmpty: false } isil)
            value.Text = new QualifiedId(isil, number).ToText(workspace.Arena);
    }

    /// <summary>The indicators x, y and z announce a number. Then come the words that state the relation, <c>---&gt;‡</c> and the title.</summary>
    public static void ReadReference(Statement link, FieldRecord record, ref Field field, Workspace workspace)
    {
        var title = link.Find(Parts.Title)!;
        var text = title.Text;
        if (MabTags.Indicator(field.Tag) is >= (byte)'x' and <= (byte)'z' && MabHeadings.TakeNumber(ref text) is { IsEmpty: false } number)
            link.Add(Parts.Id, QualifiedId.OfLink(number, link.Owner).ToText(workspace.Arena), title.Origin);
        if (text.Split(MabTags.PartSeparator, out var label, out var rest) || text.Split("--->"u8, out label, out rest))
        {
            label = label.Trim();
            link.Add(Parts.Label, label.EndsWith("--->"u8) ? label[..^4].Trim() : label, title.Origin);
            text = rest.Trim();
        }

        // "Body: Title", whereas other title information would follow " : ".
        if (text.Split(": "u8, out var name, out rest) && !name.IsEmpty && name[^1] != ' ' && !rest.Trim().IsEmpty && link.Has(Parts.Id))
        {
            link.Add(Parts.Name, name, title.Origin);
            text = rest.Trim();
        }

        title.Text = text;
        if (text.IsEmpty && link.Values.Length > 2)
            link.Remove(title);
        else if (text.IsEmpty)
            title.Text = record.ValueOf(field, 0).Trim();
    }

    public static void WriteReference(Statement link, FieldRecord record, ref Field field, Workspace workspace)
    {
        var arena = workspace.Arena;
        link.Find(Parts.Id)?.IsCarried = false;
        var number = TakeNumber(link, MabHeadings.NumberWidth);
        var text = arena.Join(link.Take(Parts.Name), ": "u8, Display.All(link, Parts.Title, ". "u8));
        if (link.Has(Parts.Label))
            text = arena.Concat(Display.All(link, Parts.Label, " "u8), number.IsEmpty ? " ---> "u8 : " --->‡"u8, text);
        if (number.IsEmpty && text.IsEmpty)
            text = link.Take(Parts.Id);
        field.Tag = MabTags.With(field.Tag, number.IsEmpty ? (byte)' ' : (byte)'z');
        record.SubfieldsOf(field)[0].Value = number.IsEmpty ? text : MabHeadings.WithNumber(number, text, arena);
    }

    /// <summary>A series statement ends in its numbering: <c>Arena-Taschenbuch ; 329</c>.</summary>
    public static void ReadNumbered(Statement series, FieldRecord record, ref Field field, Workspace workspace)
    {
        var title = series.Find(Parts.Title)!;
        if (MabTags.Indicator(field.Tag) == 'b' || !title.Text.SplitLast(" ; "u8, out var words, out var numbering) || words.Trim().IsEmpty)
            return;
        title.Text = words.Trim();
        series.Add(Parts.Numbering, numbering.Trim(), title.Origin);
    }

    public static void WriteNumbered(Statement series, FieldRecord record, ref Field field, Workspace workspace)
    {
        field.Tag = MabTags.With(field.Tag, series.Has(Parts.Numbering) ? (byte)' ' : (byte)'b');
        record.SubfieldsOf(field)[0].Value = workspace.Arena.Join(Display.All(series, Parts.Title, ". "u8), " ; "u8, Display.All(series, Parts.Numbering, ", "u8));
    }

    /// <summary>The link's number in the record's own catalogue, or else the first that fits, with its ISIL.</summary>
    private static Text TakeNumber(Statement link, int room)
    {
        Value? foreign = null;
        foreach (var value in link.Values)
        {
            if (value.Part != Parts.Id)
                continue;
            if (QualifiedId.OfLink(value.Text, link.Owner) is var id && id.Isil == link.Owner.Catalogue && id.Id.Length is > 0 and var length && length <= room)
            {
                value.Take();
                return id.Id;
            }

            foreign ??= value.Text.Length <= room ? value : null;
        }

        return foreign?.Take() ?? default;
    }
}
