using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>
/// The mnemonic format of MARCMaker and MarcEdit: <c>=245  10$aTitle</c>, with a backslash for a blank in the leader, control fields and
/// indicators. A line without <c>=</c> continues the one before, after a blank.
/// </summary>
internal sealed class MrkFormat : Format
{
    public override string Name => "mrk";

    public override string Description => "MARC 21 in MarcEdit's mnemonic form";

    public override Family Family => MarcFamily.Instance;

    public override IReadOnlyList<string> Extensions => [".mrk", ".mrk8"];

    public override Wrapper RejectsWrapper { get; } = new("", "", Terminator: "\n\n");

    public override Likelihood Detect(ReadOnlySpan<byte> head) =>
        Lines.First(head, 5).Count(line => IsField(line)) switch { 0 => Likelihood.No, 1 => Likelihood.Possible, _ => Likelihood.Certain };

    public override RecordSource Open(OpenInput input, Settings settings) => new RecordFramer(input, settings);

    public override RecordReader CreateReader(Workspace workspace) => new Reader(workspace);

    public override RecordWriter CreateWriter(Workspace workspace) => new Writer(workspace);

    private static bool IsField(ReadOnlySpan<byte> line) => line.Length >= 4 && line[0] == '=' && FieldChecks.IsTag(line[1..4]) && (line.Length == 4 || line[4] is (byte)' ' or (byte)'\t');

    private static bool IsLeader(ReadOnlySpan<byte> line) => line.StartsWith("=LDR"u8) || line.StartsWith("=000"u8);

    private sealed class RecordFramer(OpenInput input, Settings settings) : LineFramer(input, settings)
    {
        /// <summary>Without leaders, a second 001 or an empty line begins a record.</summary>
        protected override bool StartsRecord(ReadOnlySpan<byte> line, ReadOnlySpan<byte> record, bool afterEmptyLine) =>
            IsLeader(line) || (afterEmptyLine && !record.IsEmpty && !IsLeader(Lines.Content(record)))
            || (afterEmptyLine && line.StartsWith("=001"u8) && record.IndexOf("=001"u8) >= 0);
    }

    private sealed class Reader(Workspace workspace) : RecordReader
    {
        public override void Read(Text raw, NativeRecord record)
        {
            var rest = workspace.Decode(raw);
            for (var hasLine = Lines.TryTake(ref rest, out var line); hasLine && !workspace.IsRejected;)
            {
                var field = line;
                if ((hasLine = Lines.TryTake(ref rest, out line)) && line[0] != '=')
                {
                    var joined = workspace.Arena.Begin();
                    for (joined.Append(field.Trim()); hasLine && line[0] != '='; hasLine = Lines.TryTake(ref rest, out line))
                        joined.AppendItem(" "u8, line.Trim());
                    field = joined.End();
                    workspace.Warn(ProblemCode.BadLine, $"a line without '=' was joined to the one before: '{field.Excerpt()}'");
                }

                ReadField(LineFields.WithPlainBlanks(field, workspace.Arena), (FieldRecord)record);
            }

            FieldChecks.Finish((FieldRecord)record, workspace);
        }

        private void ReadField(Text line, FieldRecord record)
        {
            if (!IsField(line))
            {
                workspace.Reject(ProblemCode.BadLine, $"'{line.Excerpt()}' does not start with '=', a tag and two blanks");
                return;
            }

            var tag = new Tag(line.Span[1..4]);
            var content = line[Math.Min(line.Length, line[4..].StartsWith("  "u8) ? 6 : 5)..];
            var at = content.Span.IndexOf((byte)'$');
            if (IsLeader(line))
            {
                record.Leader = Fixed(content.Length > FieldRecord.LeaderLength ? content[..Math.Max(24, content.Span.TrimEnd(" \t"u8).Length)] : content);
            }
            else if (tag.IsControl ? at != 2 : at < 0 && !line[1..4].IsDigits)
            {
                // Blanks that count are backslashes, unless the writer ignored that, as the length of an 008 shows.
                record.AddControlField(tag, Fixed(tag == MarcTags.FixedData && content.Length == 40 ? content : content[..content.Span.TrimEnd(" \t"u8).Length]));
            }
            else
            {
                LineFields.ReadDataField(tag, content, record, workspace, isSpaced: false);
            }
        }

        private Text Fixed(Text content)
        {
            content.Span.Replace(workspace.Arena.Allocate(content.Length, out var text), (byte)'\\', (byte)' ');
            return Mnemonics.Unescape(text, workspace.Arena);
        }
    }

    private sealed class Writer(Workspace workspace) : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output)
        {
            var fields = (FieldRecord)record;
            output.Append("=LDR  "u8);
            output.Append(MarcLeader.ForOutput(fields, workspace.Arena));
            foreach (ref readonly var field in fields.Fields)
            {
                output.Append("\n="u8);
                field.Tag.AppendTo(output);
                output.Append("  "u8);
                if (!field.IsControl)
                    output.Append([LineFields.Indicator(field.Indicator1, field.Tag, (byte)'\\', workspace), LineFields.Indicator(field.Indicator2, field.Tag, (byte)'\\', workspace)]);
                foreach (ref readonly var subfield in fields.SubfieldsOf(field))
                {
                    if (!field.IsControl)
                        output.Append([(byte)'$', subfield.Code]);
                    Mnemonics.Escape(subfield.Value, output, showBlanks: field.IsControl);
                }

                LineFields.ProtectLineEnd(fields, field, output);
            }

            output.Append("\n\n"u8);
        }
    }
}
