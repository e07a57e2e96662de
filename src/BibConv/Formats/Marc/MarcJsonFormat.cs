using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>MARC-in-JSON. Reads an array, one object per line, or objects in a row; writes an array with a record per line.</summary>
internal sealed class MarcJsonFormat : Format
{
    private static readonly Wrapper Array = new("[\n", "\n]\n", Separator: ",\n") { Alone = new("", "\n") };

    public override string Name => "marc-json";

    public override string Description => "MARC 21 as MARC-in-JSON";

    public override Family Family => MarcFamily.Instance;

    public override IReadOnlyList<string> Extensions => [".json"];

    public override Wrapper RejectsWrapper => Array;

    public override Likelihood Detect(ReadOnlySpan<byte> head) =>
        !Sniffing.IsJson(head) ? Likelihood.No
        : head.IndexOf("\"fields\""u8) >= 0 && (head.IndexOf("\"leader\""u8) >= 0 || head.IndexOf("\"subfields\""u8) >= 0) ? Likelihood.Certain
        : head.IndexOf("leader"u8) >= 0 || head.Trim("[] \t\r\n"u8).IsEmpty ? Likelihood.Possible : Likelihood.No;

    public override RecordSource Open(OpenInput input, Settings settings) => new MarcJsonFramer(input, settings);

    public override RecordReader CreateReader(Workspace workspace) => new MarcJsonReader(workspace);

    public override RecordWriter CreateWriter(Workspace workspace) => new Writer(workspace);

    public override Wrapper WrapperFor(Settings settings) => Array;

    private sealed class Writer(Workspace workspace) : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output)
        {
            var fields = (FieldRecord)record;
            output.Append("{\"leader\":"u8);
            JsonText.Quote(MarcLeader.ForOutput(fields, workspace.Arena), output);
            output.Append(",\"fields\":["u8);
            foreach (ref readonly var field in fields.Fields)
            {
                output.Append(output.Span[^1] == '[' ? "{\""u8 : ",{\""u8);
                field.Tag.AppendTo(output);
                output.Append("\":"u8);
                if (field.IsControl)
                    JsonText.Quote(fields.ValueOf(field, 0), output);
                else
                    WriteDataField(fields, field, output);
                output.Append((byte)'}');
            }

            output.Append("]}"u8);
        }

        private static void WriteDataField(FieldRecord record, in Field field, ByteBuffer output)
        {
            output.Append("{\"ind1\":"u8);
            JsonText.Quote([field.Indicator1], output);
            output.Append(",\"ind2\":"u8);
            JsonText.Quote([field.Indicator2], output);
            output.Append(",\"subfields\":["u8);
            foreach (ref readonly var subfield in record.SubfieldsOf(field))
            {
                output.Append(output.Span[^1] == '[' ? "{"u8 : ",{"u8);
                JsonText.Quote([subfield.Code], output);
                output.Append((byte)':');
                JsonText.Quote(subfield.Value, output);
                output.Append((byte)'}');
            }

            output.Append("]}"u8);
        }
    }
}
