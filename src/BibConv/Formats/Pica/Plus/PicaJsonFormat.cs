using System.Text.Json;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Plus;

/// <summary>PICA/JSON: a record is an array of fields <c>[tag, occurrence, code, value, ...]</c>. Reads records in an array, in a row, or inside objects.</summary>
internal sealed class PicaJsonFormat : PicaFormat
{
    private static readonly Wrapper Array = new("[\n", "\n]\n", Separator: ",\n") { Alone = new("", "\n") };

    public override string Name => "pica-json";

    public override string Description => "PICA+ in JSON";

    public override Wrapper RejectsWrapper => Array;

    public override IReadOnlyList<string> Extensions => [".picajson"];

    public override Likelihood Detect(ReadOnlySpan<byte> head) =>
        !Sniffing.IsJson(head) ? Likelihood.No
        : PicaJsonFramer.FindRecord(head) is >= 0 and var at && head[at..].TrimStart("[ \t\r\n"u8) is { Length: > 5 } first
            ? PicaTags.IsTag(first[1..5]) ? Likelihood.Certain : Likelihood.Possible
        : head.Trim("[] \t\r\n"u8).IsEmpty ? Likelihood.Possible : Likelihood.No;

    public override Wrapper WrapperFor(Settings settings) => Array;

    protected override RecordSource CreateFramer(OpenInput input, Settings settings) => new PicaJsonFramer(input, settings);

    protected override Parser CreateParser(Workspace workspace) => (json, record) =>
    {
        try
        {
            var reader = new Utf8JsonReader(json, new JsonReaderOptions { AllowTrailingCommas = true, MaxDepth = JsonText.MaxDepth });
            reader.Read();
            while (!workspace.IsRejected && reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                ReadField(ref reader, json, record.Content, workspace);
        }
        catch (JsonException error)
        {
            workspace.Reject(ProblemCode.BadJson, $"the record is not PICA/JSON (lines count from its start): {error.Message}");
        }
    };

    protected override Serializer CreateSerializer(Workspace workspace) => (record, output) =>
    {
        output.Append((byte)'[');
        foreach (ref readonly var field in record.Content.Fields)
        {
            output.Append(output.Span[^1] == '[' ? "[\""u8 : ",[\""u8);
            field.Tag.AppendTo(output);
            output.Append(field.Occurrence == Field.NoOccurrence ? "\",null"u8 : "\",\""u8);
            if (field.Occurrence != Field.NoOccurrence)
            {
                PlusFields.AppendOccurrence(field, output);
                output.Append((byte)'"');
            }

            foreach (ref readonly var subfield in record.Content.SubfieldsOf(field))
            {
                output.Append([(byte)',', (byte)'"', subfield.Code, (byte)'"', (byte)',']);
                JsonText.Quote(subfield.Value, output);
            }

            output.Append((byte)']');
        }

        output.Append((byte)']');
    };

    private static void ReadField(ref Utf8JsonReader reader, Text json, FieldRecord record, Workspace workspace)
    {
        if (reader.TokenType != JsonTokenType.StartArray || !TryNext(ref reader, json, workspace, out var tag) || !TryNext(ref reader, json, workspace, out var occurrence))
            throw new JsonException("A field is an array that begins with a tag and an occurrence.");
        if (!PlusFields.TryAdd(tag, occurrence.Span.TrimStart((byte)'/'), record, workspace))
            return;
        while (TryNext(ref reader, json, workspace, out var code))
        {
            if (!TryNext(ref reader, json, workspace, out var value))
                throw new JsonException($"In field {tag}, '{code.Excerpt()}' is followed by no value.");
            record.AddSubfield(PlusFields.Code(code, record.Last.Tag, workspace), value);
        }
    }

    /// <summary>The next item of a field; false at its end.</summary>
    private static bool TryNext(ref Utf8JsonReader reader, Text json, Workspace workspace, out Text text)
    {
        reader.Read();
        text = reader.TokenType switch
        {
            JsonTokenType.String => JsonText.Current(ref reader, json, workspace.Arena),
            JsonTokenType.Number => workspace.Arena.Copy(reader.ValueSpan),
            JsonTokenType.Null or JsonTokenType.EndArray => default,
            _ => throw new JsonException("A field holds only strings."),
        };
        return reader.TokenType != JsonTokenType.EndArray;
    }
}
