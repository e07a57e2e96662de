using System.Text.Encodings.Web;
using System.Text.Json;

namespace BibConv.Reporting;

/// <summary>The JSON form of a report. Its field names are part of the command-line contract.</summary>
internal static class JsonReport
{
    public static void Write(Report report, Stream output)
    {
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(output, options))
            Write(report, json);
        output.WriteByte((byte)'\n');
    }

    public static void Write(Report report, Utf8JsonWriter json)
    {
        var (records, values) = (report.Records, report.Values);
        json.WriteStartObject();
        WriteCounts(json, "records", [("read", records.Read), ("written", records.Written), ("rejected", records.Rejected),
            ("skipped", records.Skipped), ("deleted", records.Deleted)]);
        WriteCounts(json, "values", [("read", values.Read), ("carried", values.Carried), ("ignored", values.Ignored),
            ("dropped", values.Dropped)]);

        json.WriteStartArray("losses");
        foreach (var loss in report.Losses)
        {
            json.WriteStartObject();
            json.WriteString("source", loss.Source);
            json.WriteString("outcome", loss.Outcome);
            json.WriteString("reason", loss.Reason);
            json.WriteNumber("count", loss.Count);
            json.WriteString("example", loss.Example);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("problems");
        foreach (var problem in report.Problems)
        {
            json.WriteStartObject();
            json.WriteString("code", problem.Code);
            json.WriteString("severity", problem.Severity);
            json.WriteString("file", problem.File);
            WriteOptional(json, "record", problem.Record);
            WriteOptional(json, "offset", problem.Offset);
            json.WriteString("id", problem.Id);
            json.WriteString("message", problem.Message);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        WriteCounts(json, "problemCounts", report.ProblemCounts.Select(pair => (pair.Key, pair.Value)));
        json.WriteStartArray("notes");
        foreach (var note in report.Notes)
            json.WriteStringValue(note);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteCounts(Utf8JsonWriter json, string name, IEnumerable<(string Name, long Count)> counts)
    {
        json.WriteStartObject(name);
        foreach (var count in counts)
            json.WriteNumber(count.Name, count.Count);
        json.WriteEndObject();
    }

    private static void WriteOptional(Utf8JsonWriter json, string name, long? value)
    {
        if (value is { } number)
            json.WriteNumber(name, number);
        else
            json.WriteNull(name);
    }
}
