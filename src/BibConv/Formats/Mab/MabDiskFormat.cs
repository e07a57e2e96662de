using BibConv.IO;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>
/// The diskette form: <c>###</c> and the leader, then a field per line. A line without a tag goes on with the field before it.
/// Subfields start with U+001F, or with <c>$</c> where the format defines subfields; non-sort words may stand between two <c>¬</c>.
/// </summary>
internal sealed class MabDiskFormat : Format
{
    public override string Name => "mab2-disk";

    public override string Description => "MAB2 diskette form";

    public override Family Family => MabFamily.Instance;

    public override IReadOnlyList<string> Extensions => [".ma2"];

    public override Wrapper RejectsWrapper { get; } = new("", "", Terminator: "\n\n");

    private static ReadOnlySpan<byte> Mark => "###"u8;

    public override Likelihood Detect(ReadOnlySpan<byte> head)
    {
        var at = Lines.First(head, 200).FindIndex(line => line.StartsWith(Mark) && MabLeader.StartsWith(line[Mark.Length..].Trim()));
        return at == 0 ? Likelihood.Certain : at > 0 ? Likelihood.Likely : Likelihood.No;
    }

    public override RecordSource Open(OpenInput input, Settings settings) => new DiskFramer(input, settings);

    public override RecordReader CreateReader(Workspace workspace) => new Reader(workspace);

    public override RecordWriter CreateWriter(Workspace workspace) => new Writer(workspace);

    private sealed class DiskFramer(OpenInput input, Settings settings) : LineFramer(input, settings)
    {
        protected override bool StartsRecord(ReadOnlySpan<byte> line, ReadOnlySpan<byte> record, bool afterEmptyLine) =>
            line.StartsWith(Mark) || (afterEmptyLine && line.StartsWith("001 "u8));
    }

    private sealed class Reader(Workspace workspace) : RecordReader
    {
        public override void Read(Text raw, NativeRecord record)
        {
            var (fields, rest) = ((FieldRecord)record, MabCharsets.Decode(raw, isDiskette: true, workspace));
            Lines.TryTake(ref rest, out var first);
            if (!MabLeader.TryRead(first.StartsWith(Mark) ? first[Mark.Length..].Trim() : first, fields, workspace))
                return;

            var field = workspace.Arena.Begin();
            while (!workspace.IsRejected && Lines.TryTake(ref rest, out var line))
            {
                if (field.Length > 0 && StartsField(line, field.Span))
                {
                    Add(field.End(), fields);
                    field = workspace.Arena.Begin();
                }
                else if (field.Length > 0)
                {
                    workspace.Warn(ProblemCode.BadLine, $"the line '{line.Excerpt()}' has no tag, and was joined to the field before it");
                }

                field.AppendItem(field.Span.EndsWith(" "u8) ? default : " "u8, line);
            }

            if (field.End() is { IsEmpty: false } last)
                Add(last, fields);
            else
                workspace.Reject(ProblemCode.BadField, "the record has no fields");
        }

        /// <summary>A wrapped line may begin with a year or a short word, so an unusual tag or indicator must at least come in its order.</summary>
        private static bool StartsField(Text line, ReadOnlySpan<byte> previous)
        {
            if (line.Length < 3 || !FieldChecks.IsTag(line[..3]))
                return false;
            var indicator = line.Length > 3 ? (char)line[3] : ' ';
            var isInOrder = line.Span[..3].SequenceCompareTo(previous[..Math.Min(3, previous.Length)]) >= 0;
            return line[..3].IsDigits ? indicator == ' ' || char.IsAsciiLetter(indicator) || isInOrder
                : indicator == ' ' && !line.Span[..3].ContainsAnyInRange((byte)'a', (byte)'z') && (isInOrder || previous[0] > '9') && previous[0] >= '5';
        }

        private void Add(Text field, FieldRecord record)
        {
            var hasDollars = field.Length > 5 && field[4] == '$' && !field.Span.Contains(Iso2709.Delimiter) && MabTags.HasSubfields(new Tag(field[..3]));
            MabFields.Read(WithNonSortMarks(field.Length == 3 ? workspace.Arena.Concat(field, " "u8) : field), record, workspace, hasDollars ? (byte)'$' : Iso2709.Delimiter);
        }

        private Text WithNonSortMarks(Text field)
        {
            if (!field.Contains("¬"u8))
                return field;
            var marked = workspace.Arena.Begin();
            while (field.Split("¬"u8, out var before, out var rest) && rest.Split("¬"u8, out var words, out var after))
            {
                marked.Append(before);
                marked.Append(NonSort.Begin);
                marked.Append(words);
                marked.Append(NonSort.End);
                field = after;
            }

            marked.Append(field);
            return marked.End();
        }
    }

    private sealed class Writer(Workspace workspace) : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output)
        {
            var fields = (FieldRecord)record;
            MabCharsets.Declare(fields, isIso5426: false, workspace.Arena);
            output.Append("### "u8);
            MabLeader.Append(fields, output);
            output.Append((byte)'\n');
            foreach (ref readonly var field in fields.Fields)
            {
                MabFields.Write(fields, field, [(byte)'\n', (byte)'\r', Iso2709.Delimiter], output, workspace);
                output.Append((byte)'\n');
            }

            output.Append((byte)'\n');
        }
    }
}
