using System.Text.Json;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>Reads one MARC-in-JSON object, with its keys in any order. A key that is not MARC's is reported and passed over.</summary>
internal sealed class MarcJsonReader(Workspace workspace) : RecordReader
{
    private Text _json;

    public override void Read(Text raw, NativeRecord record)
    {
        var fields = (FieldRecord)record;
        _json = JsonText.EscapeControls(workspace.Decode(raw), workspace);
        if (!_json.Contains("\"fields\""u8) && _json.Contains("datafield"u8))
        {
            workspace.Reject(ProblemCode.BadJson, "the record is in the MARC-JSON dialect with 'controlfield' and 'datafield'; only MARC-in-JSON, with 'fields', is read");
            return;
        }

        var reader = new Utf8JsonReader(_json, new JsonReaderOptions { MaxDepth = JsonText.MaxDepth, AllowTrailingCommas = true });
        try
        {
            Expect(ref reader, JsonTokenType.StartObject, "a record");
            while (!workspace.IsRejected && NextKey(ref reader, out var key))
            {
                if (key.Is("leader"u8))
                    fields.Leader = NextString(ref reader, "the leader");
                else if (key.Is("fields"u8))
                    ReadFields(ref reader, fields);
                else
                    PassOver(ref reader, key);
            }
        }
        catch (JsonException error)
        {
            workspace.Reject(ProblemCode.BadJson, $"the record is not MARC-in-JSON: {error.Message}");
        }

        FieldChecks.Finish(fields, workspace);
    }

    private void ReadFields(ref Utf8JsonReader reader, FieldRecord record)
    {
        Expect(ref reader, JsonTokenType.StartArray, "\"fields\"");
        while (NextObject(ref reader, "a field"))
        {
            while (NextKey(ref reader, out var key))
            {
                if (!FieldChecks.TryTag(key, workspace, out var tag))
                    return;
                reader.Read();
                if (reader.TokenType == JsonTokenType.String)
                    record.AddControlField(tag, JsonText.Current(ref reader, _json, workspace.Arena));
                else if (reader.TokenType == JsonTokenType.StartObject)
                    ReadDataField(ref reader, tag, record);
                else
                    throw new JsonException($"Field {tag} is neither a string nor an object.");
            }
        }
    }

    private void ReadDataField(ref Utf8JsonReader reader, Tag tag, FieldRecord record)
    {
        Text first = default, second = default;
        record.AddField(tag);
        while (NextKey(ref reader, out var key))
        {
            if (key.Is("ind1"u8) || key.Is("ind2"u8))
            {
                (key[3] == '1' ? ref first : ref second) = NextString(ref reader, "an indicator");
            }
            else if (key.Is("subfields"u8))
            {
                Expect(ref reader, JsonTokenType.StartArray, "\"subfields\"");
                while (NextObject(ref reader, "a subfield"))
                {
                    while (NextKey(ref reader, out var code))
                        record.AddSubfield(FieldChecks.Code(code, tag, workspace), NextString(ref reader, "a subfield's value"));
                }
            }
            else
            {
                PassOver(ref reader, key);
            }
        }

        (record.Last.Indicator1, record.Last.Indicator2) = (FieldChecks.Indicator(first, tag, workspace), FieldChecks.Indicator(second, tag, workspace));
    }

    private void PassOver(ref Utf8JsonReader reader, Text key)
    {
        workspace.Warn(ProblemCode.StrayData, $"the key \"{key.Excerpt()}\" is not part of MARC-in-JSON and was passed over");
        reader.Skip();
    }

    private bool NextKey(ref Utf8JsonReader reader, out Text key)
    {
        var isKey = reader.Read() && reader.TokenType == JsonTokenType.PropertyName;
        key = isKey ? JsonText.Current(ref reader, _json, workspace.Arena) : default;
        return isKey;
    }

    private Text NextString(ref Utf8JsonReader reader, string what)
    {
        Expect(ref reader, JsonTokenType.String, what);
        return JsonText.Current(ref reader, _json, workspace.Arena);
    }

    private static bool NextObject(ref Utf8JsonReader reader, string what) =>
        reader.Read() && reader.TokenType != JsonTokenType.EndArray && (reader.TokenType == JsonTokenType.StartObject ? true : throw new JsonException($"An object is expected for {what}."));

    private static void Expect(ref Utf8JsonReader reader, JsonTokenType type, string what)
    {
        if (!reader.Read() || reader.TokenType != type)
            throw new JsonException($"{type switch { JsonTokenType.String => "A string", JsonTokenType.StartArray => "An array", _ => "An object" }} is expected for {what}.");
    }
}
