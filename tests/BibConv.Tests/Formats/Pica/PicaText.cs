using System.Text.Json;
using System.Xml.Linq;

namespace BibConv.Tests.Formats.Pica;

/// <summary>One subfield or control field of a converted record.</summary>
internal sealed record Cell(string Tag, string Code, string Value);

/// <summary>Takes output apart with the platform's parsers.</summary>
internal static class PicaText
{
    public static string Fixture(string name) => File.ReadAllText(Repository.Fixture($"pica/{name}"));

    public static List<List<Cell>> FromJson(Conversion conversion)
    {
        using var json = JsonDocument.Parse(conversion.Bytes);
        return [.. json.RootElement.EnumerateArray().Select(record => record.EnumerateArray().SelectMany(field =>
            field.EnumerateArray().Skip(2).Chunk(2).Select(pair => new Cell(field[0].GetString(), pair[0].GetString(), pair[1].GetString()))).ToList())];
    }

    public static List<List<Cell>> FromMarcXml(byte[] xml) =>
        [.. XDocument.Load(new MemoryStream(xml)).Root.Elements().Select(record => record.Elements().SelectMany(field => field.HasElements
            ? field.Elements().Select(subfield => new Cell((string)field.Attribute("tag"), (string)subfield.Attribute("code"), subfield.Value))
            : [new Cell((string)field.Attribute("tag") ?? "LDR", "", field.Value)]).ToList())];

    public static string[] Values(this List<Cell> record, string tag, string code = "") =>
        [.. record.Where(cell => cell.Tag == tag && cell.Code == code).Select(cell => cell.Value)];

    /// <summary>The cells of the first record that the second lacks, each as often as it lacks them.</summary>
    public static IEnumerable<Cell> Missing(List<Cell> before, List<Cell> after)
    {
        var left = after.CountBy(cell => cell).ToDictionary();
        return [.. before.Where(cell => (left[cell] = left.GetValueOrDefault(cell) - 1) < 0)];
    }
}
