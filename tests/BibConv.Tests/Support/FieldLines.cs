using System.Xml.Linq;

namespace BibConv.Tests.Support;

/// <summary>Shows MARCXML or MarcXchange as a line per leader and field, independently of the product's readers.</summary>
public static class FieldLines
{
    public static string[] Of(string xml) => [.. XDocument.Parse(xml, LoadOptions.PreserveWhitespace).Root!.Elements().Elements().Select(field => field.Name.LocalName switch
    {
        "leader" => field.Value,
        "controlfield" => $"{field.Attribute("tag")!.Value} {field.Value}",
        _ => $"{field.Attribute("tag")!.Value} {field.Attribute("ind1")!.Value}{field.Attribute("ind2")!.Value} "
            + string.Concat(field.Elements().Select(subfield => $"${subfield.Attribute("code")!.Value}{subfield.Value}")),
    })];
}
