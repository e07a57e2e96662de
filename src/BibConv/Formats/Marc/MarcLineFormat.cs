using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>
/// A field per line after a line with the leader. Writes what yaz prints (<c>245 10 $a Title</c>), and also reads what the DNB's
/// documents print (<c>245 10$aTitle</c>, with <c>XXXXX</c> in the leader and <c>...</c> for lines left out).
/// </summary>
internal sealed class MarcLineFormat : Format
{
    public override string Name => "marc-line";

    public override string Description => "MARC 21, a field per line, as yaz prints it";

    public override Family Family => MarcFamily.Instance;

    public override IReadOnlyList<string> Extensions => [".line"];

    public override Wrapper RejectsWrapper { get; } = new("", "", Terminator: "\n\n");

    public override Likelihood Detect(ReadOnlySpan<byte> head)
    {
        var lines = Lines.First(head, 12);
        var hasSubfields = lines.Any(line => IsField(line) && line[..3].IsDigits && line.Span[..Math.Min(8, line.Length)].Contains((byte)'$'));
        if (lines is [var first, var second, ..] && IsLeader(first) && IsField(second))
            return hasSubfields ? Likelihood.Certain : Likelihood.Likely;
        return hasSubfields && lines.Any(line => IsLeader(line) || line.StartsWith("001 "u8) || line.StartsWith("245 "u8)) ? Likelihood.Possible : Likelihood.No;
    }

    public override RecordSource Open(OpenInput input, Settings settings) => new RecordFramer(input, settings);

    public override RecordReader CreateReader(Workspace workspace) => new Reader(workspace);

    public override RecordWriter CreateWriter(Workspace workspace) => new Writer(workspace);

    private static bool IsField(ReadOnlySpan<byte> line) => line.Length >= 3 && FieldChecks.IsTag(line[..3]) && (line.Length == 3 || line[3] == ' ');

    private static bool IsLeader(ReadOnlySpan<byte> line) =>
        HasLeaderLabel(line) || (line.TrimEnd(" \t"u8).Length is >= 20 and <= 24 && (Iso2709.Number(line, 0, 5) >= 0 || line.StartsWith("XXXXX"u8)));

    private static bool HasLeaderLabel(ReadOnlySpan<byte> line) => line.StartsWith("LDR "u8) || line.StartsWith("000 "u8) || line.StartsWith("LEADER "u8);

    private sealed class RecordFramer(OpenInput input, Settings settings) : LineFramer(input, settings)
    {
        /// <summary>Without leaders, an empty line before a second 001 begins a record.</summary>
        protected override bool StartsRecord(ReadOnlySpan<byte> line, ReadOnlySpan<byte> record, bool afterEmptyLine) =>
            IsLeader(line) || (afterEmptyLine && !IsField(line) && !line.StartsWith("..."u8))
            || (afterEmptyLine && line.StartsWith("001 "u8) && (record.StartsWith("001 "u8) || record.IndexOf("\n001 "u8) >= 0 || record.IndexOf("\r001 "u8) >= 0));
    }

    private sealed class Reader(Workspace workspace) : RecordReader
    {
        public override void Read(Text raw, NativeRecord record)
        {
            var fields = (FieldRecord)record;
            for (var rest = workspace.Decode(raw); !workspace.IsRejected && Lines.TryTake(ref rest, out var line);)
            {
                line = LineFields.WithPlainBlanks(line, workspace.Arena);
                if (IsLeader(line))
                    fields.Leader = ReadLeader(line);
                else if (IsField(line))
                    ReadField(new Tag(line.Span[..3]), line[Math.Min(4, line.Length)..], fields);
                else if (!line.Trim().Is("..."u8))
                    workspace.Reject(ProblemCode.BadLine, $"'{line.Excerpt()}' is no leader and does not start with a tag and a blank");
            }

            FieldChecks.Finish(fields, workspace);
        }

        private static Text ReadLeader(Text line)
        {
            if (HasLeaderLabel(line))
                line.Split(" "u8, out _, out line);
            return line.Length > FieldRecord.LeaderLength && line[FieldRecord.LeaderLength..].Trim().IsEmpty ? line[..FieldRecord.LeaderLength] : line;
        }

        private void ReadField(Tag tag, Text content, FieldRecord record)
        {
            var isSpaced = content.Length >= 5 && content[2] == ' ' && content[3] == '$' && (content.Length == 5 || content[5] == ' ');
            if (tag.IsControl ? !isSpaced : !content.Contains("$"u8) && !char.IsAsciiDigit((char)tag[0]))
                record.AddControlField(tag, Mnemonics.Unescape(content, workspace.Arena));
            else
                LineFields.ReadDataField(tag, content, record, workspace, isSpaced);
        }
    }

    private sealed class Writer(Workspace workspace) : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output)
        {
            var fields = (FieldRecord)record;
            output.Append(MarcLeader.ForOutput(fields, workspace.Arena));
            foreach (ref readonly var field in fields.Fields)
            {
                output.Append((byte)'\n');
                field.Tag.AppendTo(output);
                output.Append((byte)' ');
                if (!field.IsControl)
                    output.Append([LineFields.Indicator(field.Indicator1, field.Tag, (byte)' ', workspace), LineFields.Indicator(field.Indicator2, field.Tag, (byte)' ', workspace)]);
                foreach (ref readonly var subfield in fields.SubfieldsOf(field))
                {
                    if (!field.IsControl)
                        output.Append([(byte)' ', (byte)'$', subfield.Code, (byte)' ']);
                    Mnemonics.Escape(subfield.Value, output);
                }
            }

            output.Append("\n\n"u8);
        }
    }
}
