using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BibConv.Catalog;

/// <summary>A conversion's report as a tree, so that runs and releases can add to it.</summary>
internal static class ReportJson
{
    public static JsonObject Of(Report report)
    {
        using var json = new MemoryStream();
        report.WriteJson(json);
        return JsonNode.Parse(json.ToArray())!.AsObject();
    }

    public static void Write(JsonObject root, Stream output)
    {
        using (var json = new Utf8JsonWriter(output, new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            root.WriteTo(json);
        output.WriteByte((byte)'\n');
    }
}
