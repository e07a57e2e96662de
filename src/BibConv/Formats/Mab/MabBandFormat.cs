using System.Globalization;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>
/// The band form: a leader, then fields with the delimiters of ISO 2709 but no directory. The length in the leader is not relied on,
/// since exports in UTF-8 give that of the 8-bit record.
/// </summary>
/// <param name="isIso5426">True for the format that writes ISO 5426. The other writes UTF-8, and reads both.</param>
internal sealed class MabBandFormat(bool isIso5426) : Format
{
    private const int MaxRecord = 99_999;

    public override string Name => isIso5426 ? "mab2-iso5426" : "mab2";

    public override string Description => isIso5426 ? "MAB2 band form in ISO 5426, which mab2 reads" : "MAB2 band form";

    public override Family Family => MabFamily.Instance;

    public override IReadOnlyList<string> Extensions => isIso5426 ? [".mab5426"] : [".mab", ".mab2"];

    public override bool CanRead => !isIso5426;

    public override Wrapper RejectsWrapper => Iso2709.RejectsWrapper;

    public override Likelihood Detect(ReadOnlySpan<byte> head) =>
        !head.Contains(Iso2709.FieldEnd) ? (MabLeader.StartsWith(head) ? Likelihood.Possible : Likelihood.No)
        // The first record may be the damaged one.
        : MabLeader.StartsWith(Sniffing.Start(head)) || MabLeader.StartsWith(Sniffing.Start(head[(head.IndexOf(Iso2709.RecordEnd) + 1)..])) ? Likelihood.Certain : Likelihood.No;

    public override RecordSource Open(OpenInput input, Settings settings) => new MabBandFramer(input, settings);

    public override RecordReader CreateReader(Workspace workspace) => new Reader(workspace);

    public override RecordWriter CreateWriter(Workspace workspace) => new Writer(isIso5426, workspace);

    private sealed class Reader(Workspace workspace) : RecordReader
    {
        public override void Read(Text raw, NativeRecord record)
        {
            var fields = (FieldRecord)record;
            if (!MabLeader.TryRead(raw, fields, workspace))
                return;
            var rest = MabCharsets.Decode(raw[FieldRecord.LeaderLength..(raw.Length > FieldRecord.LeaderLength && raw[^1] == Iso2709.RecordEnd ? ^1 : ^0)], isDiskette: false, workspace);
            while (!rest.IsEmpty && !workspace.IsRejected)
            {
                rest.Split([Iso2709.FieldEnd], out var field, out rest);
                if (!field.Trim().IsEmpty)
                    MabFields.Read(field, fields, workspace);
            }

            if (fields.Fields.IsEmpty && !workspace.IsRejected)
                workspace.Reject(ProblemCode.BadField, "the record has no fields");
        }
    }

    private sealed class Writer(bool isIso5426, Workspace workspace) : RecordWriter
    {
        private readonly Normalizer? _decomposer = isIso5426 ? new(UnicodeForm.Nfd, workspace.Arena) : null;

        public override void Write(NativeRecord record, ByteBuffer output)
        {
            var (fields, start) = ((FieldRecord)record, output.Length);
            MabCharsets.Declare(fields, isIso5426, workspace.Arena);
            MabLeader.Append(fields, output);
            foreach (ref readonly var field in fields.Fields)
            {
                MabFields.Write(fields, field, [Iso2709.RecordEnd, Iso2709.FieldEnd, Iso2709.Delimiter], output, workspace);
                output.Append(Iso2709.FieldEnd);
            }

            output.Append(Iso2709.RecordEnd);
            if (_decomposer is not null)
            {
                var encoded = MabCharsets.ToIso5426(output.Content[start..], _decomposer, workspace);
                output.Length = start;
                output.Append(encoded);
            }

            var length = output.Length - start;
            if (length > MaxRecord)
                workspace.Reject(ProblemCode.TooLongForTarget, $"the record has {length} bytes, and the band form of MAB2 allows {MaxRecord}");
            else
                length.TryFormat(output.Span[start..], out _, "D5", CultureInfo.InvariantCulture);
            output.Append((byte)'\n');
        }
    }
}
