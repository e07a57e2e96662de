using BibConv.Model;

namespace BibConv.Formats.DublinCore.Codecs;

/// <summary><c>publisher</c>: <c>Place : Name</c> of a current publisher. Of several places, each but the last is an element of its own.</summary>
internal sealed class PublisherCodec(DcRule rule) : DcCodec(rule)
{
    public override bool Write(DcCrosswalk dc, Statement statement)
    {
        var (text, isWritten) = (default(Text), false);
        foreach (var value in Display.IsCurrentPublication(statement) ? statement.Values : default)
        {
            if (value.Part == Parts.Place)
                (isWritten, text) = (isWritten | dc.Emit(Rule, text), value.Take());
            else if (value.Part == Parts.Name)
                text = dc.Arena.Join(text, " : "u8, value.Take());
        }

        return isWritten | dc.Emit(Rule, text);
    }

    public override bool Read(DcCrosswalk dc, Text text, int origin)
    {
        var last = dc.Description.Statements[^1];
        if (dc.Description.Find(Rule.Target.Element) is { } dated && !dated.Has(Parts.Place) && !dated.Has(Parts.Name))
            last = dated;
        var statement = last.Element == Rule.Target.Element && !last.Has(Parts.Name) ? last : Open(dc);
        var isPlace = text.Split(" : "u8, out var first, out var name) || (dc.IsDnb && origin + 1 < dc.Elements.Count && dc.Elements[origin + 1].Name == Rule.Name);
        statement.Add(isPlace ? Parts.Place : Parts.Name, first.Trim(), origin);
        statement.Add(Parts.Name, name.Trim(), origin);
        return true;
    }
}

/// <summary><c>date</c>: the year of publication. A date that says more is read into the imprint, and written from there unless the record is the DNB's.</summary>
internal sealed class DateCodec(DcRule rule) : DcCodec(rule)
{
    public override bool Write(DcCrosswalk dc, Statement statement)
    {
        var year = statement[Parts.Start] is { Length: 4, IsDigits: true } ? statement.Take(Parts.Start) : default;
        foreach (var publication in dc.Description.Statements)
        {
            if (publication.Find(Parts.Date) is not { } date || publication.IsTwin || !Display.IsCurrentPublication(publication) || (!year.IsEmpty && Display.Year(date.Text) != year))
                continue;
            var isFuller = date.Text.Length > 5 && date.Text[..4].IsDigits && date.Text[4] == '-' && !dc.IsDnb;
            return dc.Emit(Rule, isFuller || Display.Year(date.Text).IsEmpty ? date.Take() : Display.Year(date.Take()));
        }

        return dc.Emit(Rule, year);
    }

    public override bool Read(DcCrosswalk dc, Text text, int origin)
    {
        var (description, publication) = (dc.Description, dc.Description.Find(Elements.Publication));
        // Repositories put the times of deposit before the date of issue.
        if (publication?.Has(Parts.Date) == true || (IsTime(text) && dc.Elements.Exists(other => other.Name == Rule.Name && !IsTime(other.Text))))
            return false;
        if (publication is null)
            (publication = description.Add(Elements.Publication)).Add(Parts.Function, "publication"u8);
        publication.Add(Parts.Date, text, origin);
        Open(dc).Add(Parts.Start, Display.Year(text), origin);
        return true;
    }

    private static bool IsTime(Text date) => date.Length > 10 && date[10] == 'T';
}
