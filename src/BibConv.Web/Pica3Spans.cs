using BibConv.Formats.Pica;
using BibConv.Formats.Pica.Pica3;
using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Web;

/// <summary>A PICA3 line cut at the PICA+ values that were read from it, so that cataloguers find the marks in their own spelling.</summary>
/// <param name="Number">The field's number.</param>
/// <param name="Spans">The content in order; punctuation between values has no origin.</param>
/// <param name="Implied">The values that do not stand in the line as they are.</param>
internal sealed record Pica3Spans(string Number, List<(string Text, int Origin)> Spans, List<Subfield> Implied)
{
    /// <summary>Null unless the record was read as PICA3 and has a field for each line. Fields are sorted, but their values keep the order of the lines.</summary>
    public static List<Pica3Spans>? Of(PicaRecord record)
    {
        var lines = record.Pica3Lines.FindAll(line => !Pica3Lines.ContentOf(line).IsEmpty);
        var fields = record.Content.Fields.ToArray().OrderBy(field => field.First).ToList();
        return lines.Count > 0 && lines.Count == fields.Count ? [.. lines.Zip(fields, (line, field) => Cut(line, record.Content.SubfieldsOf(field).ToArray()))] : null;
    }

    private static Pica3Spans Cut(Text line, Subfield[] subfields)
    {
        var content = Pica3Lines.ContentOf(line);
        var origins = new int[content.Length];
        Array.Fill(origins, Value.Inferred);
        var result = new Pica3Spans(Pica3Lines.NumberOf(line).ToString(), [], []);
        // Values that are slices of the line know their place. Copies are looked for in the rest, the longest first.
        foreach (var subfield in subfields.OrderByDescending(subfield => content.Span.Overlaps(subfield.Value)).ThenByDescending(subfield => subfield.Value.Length))
        {
            if (PlaceOf(subfield.Value, content, origins) is { } at)
                origins.AsSpan(at, subfield.Value.Length).Fill(subfield.Origin);
            else
                result.Implied.Add(subfield);
        }

        for (int from = 0, to; from < origins.Length; from = to)
        {
            to = origins.AsSpan(from).IndexOfAnyExcept(origins[from]) is > 0 and var length ? from + length : origins.Length;
            result.Spans.Add((content[from..to].ToString(), origins[from]));
        }

        return result;
    }

    /// <summary>Null also if the text stands in the line twice, since a mark in the wrong place is worse than one after the line.</summary>
    private static int? PlaceOf(Text value, Text content, int[] origins)
    {
        if (content.Span.Overlaps(value, out var exact) && IsFree(exact))
            return exact;
        var (first, last) = (content.Span.IndexOf(value), content.Span.LastIndexOf(value));
        return value.IsEmpty || first != last || !IsFree(first) ? null : first;

        bool IsFree(int at) => at >= 0 && at + value.Length <= origins.Length && !origins.AsSpan(at, value.Length).ContainsAnyExcept(Value.Inferred);
    }
}
