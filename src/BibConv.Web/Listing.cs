using System.Text;
using BibConv.Formats.DublinCore;
using BibConv.Formats.Pica;
using BibConv.Formats.Rdf;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Web;

/// <summary>Shows a native record a field to a line, whatever its syntax was. With a ledger, each lost value is marked and given its reason.</summary>
internal sealed class Listing(Ledger? ledger)
{
    public Html Of(NativeRecord record)
    {
        var rows = record switch
        {
            FieldRecord fields => Rows(fields),
            PicaRecord pica => Pica3Spans.Of(pica) is { } lines ? Html.Each(lines, line => Row(line, pica)) : Rows(pica.Content),
            Graph graph => Rows(graph),
            DcRecord dc => Html.Each(dc.Elements.Index(), entry => Row(
                entry.Item.Name, $"{Mark(entry.Index, $"{entry.Item.Text.ToString()}")}{Aside($"{entry.Item.Type} {entry.Item.Language}".Trim())}", [entry.Index])),
            _ => Html.Each(Enumerable.Range(0, record.ValueCount), value => Row("", Mark(value, $"{record.LabelOf(value)}"), [value])),
        };
        return $"<table class='listing'>{rows}</table>";
    }

    private static Html Aside(string? text) => Html.If(!string.IsNullOrEmpty(text), $" <i>{text}</i>");

    private static string OutcomeOf(LossReason reason) => reason.IsIgnored ? "ignored" : "dropped";

    private static string Spell(Node node) => node.Kind switch
    {
        NodeKind.Literal => $"\"{node.Text}\"",
        NodeKind.Blank => $"_:{node.Text}",
        _ => node.Term?.Name ?? $"<{node.Text}>",
    };

    private static string HeadOf(Field field) =>
        field.Occurrence != Field.NoOccurrence ? $"{field.Tag}/{field.Occurrence:00}"
        : field.IsControl || field.Tag.Length > 3 ? $"{field.Tag}"
        : $"{field.Tag} {Encoding.Latin1.GetString([field.Indicator1, field.Indicator2]).Replace(' ', '_')}";

    private static Html Show(Subfield subfield) => $"{Html.If(subfield.Code != 0, $"<b>${((char)subfield.Code).ToString()} </b>")}{subfield.Value.ToString()}";

    private Html Rows(FieldRecord record) =>
        $"{Html.If(!record.Leader.IsEmpty, Row("LDR", $"{record.Leader.ToString()}", []))}{Html.Each(record.Fields.ToArray(), field => Row(field, record.SubfieldsOf(field).ToArray()))}";

    private Html Row(Field field, Subfield[] subfields) =>
        Row(HeadOf(field), Html.Each(subfields, subfield => Mark(subfield.Origin, Show(subfield)), " "), subfields.Select(subfield => subfield.Origin));

    private Html Rows(Graph graph) => Html.Each(graph.Triples.ToArray().Index().GroupBy(entry => entry.Item.Subject), subject =>
        $"<tr class='subject'><th colspan='3' class='text'>{Spell(subject.Key)}</th></tr>{Html.Each(subject, entry => Row(entry.Item, entry.Index))}");

    private Html Row(Triple triple, int origin)
    {
        var value = triple.Object;
        var kind = !value.IsLiteral ? null : value.Language.IsEmpty ? value.Term?.Name : $"@{value.Language}";
        return Row(triple.Predicate.Name, $"{Mark(origin, $"{Spell(value)}")}{Aside(kind)}", [origin]);
    }

    /// <summary>A lost value that the line does not spell out follows it under its name in PICA+.</summary>
    private Html Row(Pica3Spans line, PicaRecord record)
    {
        var spelled = Html.Each(line.Spans, span => Mark(span.Origin, $"{span.Text}"));
        var implied = Html.Each(line.Implied.Where(subfield => FateOf(subfield.Origin) is not null), subfield =>
            $" {Mark(subfield.Origin, $"<i>{record.LabelOf(subfield.Origin)} {subfield.Value.ToString()}</i>")}");
        return Row(line.Number, $"{spelled}{implied}", line.Spans.Select(span => span.Origin).Concat(line.Implied.Select(subfield => subfield.Origin)));
    }

    private Html Row(string head, Html values, IEnumerable<int> origins)
    {
        var reasons = origins.Select(FateOf).OfType<LossReason>().DistinctBy(reason => (reason.IsIgnored, reason.Text));
        return $"<tr><th scope='row'>{head}</th><td class='text'>{values}</td><td class='why'>{Html.Each(reasons, reason => $"<div class='{OutcomeOf(reason)}'>{reason.Text}</div>")}</td></tr>\n";
    }

    private Html Mark(int origin, Html value) => FateOf(origin) is not { } reason
        ? value
        : Html.Of($"<mark class='{OutcomeOf(reason)}' title='{OutcomeOf(reason)}: {reason.Text}'>{value}</mark>");

    private LossReason? FateOf(int origin) => origin >= 0 && origin < ledger?.Count ? ledger[origin] : null;
}
