using System.Buffers;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Plus;

/// <summary>
/// PICA+ with 1F before a subfield and 1E after a field. A record ends with a line feed in the normalized form and with 1D in the
/// binary one. Both also read the import format, where 1D opens a record and 1E a line.
/// </summary>
internal sealed class PicaStreamFormat(bool isBinary) : PicaFormat
{
    private const byte RecordEnd = 0x1D, FieldEnd = 0x1E, SubfieldStart = 0x1F;

    private static readonly SearchValues<byte> BinaryDelimiters = SearchValues.Create(RecordEnd, FieldEnd, SubfieldStart);
    private static readonly SearchValues<byte> HeaderBytes = SearchValues.Create("0123456789X "u8);

    public override string Name => isBinary ? "pica-binary" : "pica-normalized";

    public override string Description => isBinary ? "binary PICA+; also reads the import format" : "PICA+ with a record per line";

    public override IReadOnlyList<string> Extensions => isBinary ? [".bin"] : [".dat"];

    public override Wrapper RejectsWrapper { get; } = new("", "", Terminator: isBinary ? "\u001D" : "\n");

    private static ReadOnlySpan<byte> Padding => " \t\r\n\u001A'"u8;

    public override Likelihood Detect(ReadOnlySpan<byte> head)
    {
        var rest = head[..Math.Min(head.Length, 4096)];
        while (rest.IndexOf(" \u001F"u8) is >= 0 and var at)
        {
            if (HeadBefore(rest[..at]))
                return IsEndedByGroupSeparator(head) == isBinary ? Likelihood.Certain : Likelihood.Likely;
            rest = rest[(at + 2)..];
        }

        return Likelihood.No;
    }

    protected override RecordSource CreateFramer(OpenInput input, Settings settings) => new RecordFramer(input, settings);

    protected override Parser CreateParser(Workspace workspace) => (text, record) => Read(text, record.Content, workspace);

    protected override Serializer CreateSerializer(Workspace workspace) => (record, output) =>
    {
        foreach (ref readonly var field in record.Content.Fields)
        {
            PlusFields.AppendHead(field, output);
            foreach (ref readonly var subfield in record.Content.SubfieldsOf(field))
            {
                output.Append([SubfieldStart, subfield.Code]);
                output.Append(PlusFields.Without(isBinary ? BinaryDelimiters : PicaPlainFormat.Delimiters, subfield, workspace));
            }

            output.Append(FieldEnd);
        }

        output.Append(isBinary ? RecordEnd : (byte)'\n');
    };

    /// <summary>True if the text ends with a tag that opens a field. ISO 2709 has no tags among its data.</summary>
    private static bool HeadBefore(ReadOnlySpan<byte> text)
    {
        var head = Lines.Content(text[(text.LastIndexOfAny("\n\r\u001D\u001E"u8) + 1)..]);
        return head.Length is >= 4 and <= 8 && PicaTags.IsTag(head[..4]) && (head.Length == 4 || head[4] == '/');
    }

    /// <summary>The first record's end decides, so that one stray byte later on does not.</summary>
    private static bool IsEndedByGroupSeparator(ReadOnlySpan<byte> head)
    {
        var lineEnd = head.IndexOf("\u001E\n"u8) is >= 0 and var at ? at : head.IndexOf("\u001E\r"u8);
        return lineEnd < 0 ? head.Contains(RecordEnd) || !head.ContainsAny((byte)'\n', (byte)'\r') : head[..lineEnd].Contains(RecordEnd);
    }

    private static void Read(Text rest, FieldRecord record, Workspace workspace)
    {
        var isImport = IsImport(rest);
        while (!rest.IsEmpty && !workspace.IsRejected)
        {
            rest.Split([FieldEnd], out var field, out rest);
            if (isImport)
                field = WithoutComments(field, workspace);
            else if (field is [RecordEnd, ..])
                field = field[1..];
            if (IsDumpHeader(field))
                workspace.Warn(ProblemCode.StrayData, "the block headers of a catalogue dump were passed over");
            else if (!field.IsEmpty)
                ReadField(field, record, workspace);
        }
    }

    private static bool IsImport(ReadOnlySpan<byte> record) => record[0] is FieldEnd or (byte)'#';

    private static bool IsDumpHeader(ReadOnlySpan<byte> text) => text.Length > 8 && !text.ContainsAnyExcept(HeaderBytes);

    private static Text WithoutComments(Text lines, Workspace workspace)
    {
        Text field = default;
        while (Lines.TryTake(ref lines, out var line))
        {
            if (line[0] == '#' || line.Is("'"u8))
                continue;
            if (!field.IsEmpty)
                workspace.Reject(ProblemCode.BadLine, $"'{line.Excerpt()}' is neither a field nor a comment");
            field = line;
        }

        return field;
    }

    private static void ReadField(Text field, FieldRecord record, Workspace workspace)
    {
        field.Split([SubfieldStart], out var head, out var rest);
        if (!PlusFields.TryAdd(head.Trim(), record, workspace))
            return;
        while (!rest.IsEmpty)
        {
            rest.Split([SubfieldStart], out var subfield, out rest);
            if (subfield.IsEmpty)
                continue;
            var width = subfield[0] < 0x80 ? 1 : FieldChecks.CharacterLength(subfield);
            record.AddSubfield(PlusFields.Code(subfield.Span[..width], record.Last.Tag, workspace), subfield[width..]);
        }
    }

    private sealed class RecordFramer(OpenInput input, Settings settings) : Framer(input, settings)
    {
        private readonly SearchValues<byte> _end = SearchValues.Create(IsEndedByGroupSeparator(input.Head) ? [RecordEnd] : "\n\r"u8);

        /// <summary>A dump of the GBV has a block for each library and each copy, which belong to the title before them.</summary>
        private readonly bool _isDump = input.Head.IndexOf(FieldEnd) is > 0 and var first && IsDumpHeader(input.Head[..first]);

        protected override int Scan(ReadOnlySpan<byte> data, int start, bool isLast)
        {
            while (start < data.Length)
            {
                var length = RecordLength(data[start..], isLast);
                if (length < 0 && !isLast)
                    return start;
                var whole = length < 0 ? data[start..] : data.Slice(start, length);
                var raw = (whole.StartsWith("\uFEFF"u8) ? whole[3..] : whole).TrimStart(Padding);
                if (!raw.IsEmpty && (raw[0] != '#' || raw.Contains(FieldEnd)))
                    Add(start + whole.Length - raw.Length, IsImport(raw) ? raw.Length : raw.TrimEnd(Padding).Length, fault: length < 0 ? FaultOfLast(raw) : null);
                start = Math.Min(data.Length, start + whole.Length + 1);
            }

            return start;
        }

        protected override int FindResumption(ReadOnlySpan<byte> data) => data.IndexOfAny(_end);

        private static Finding? FaultOfLast(ReadOnlySpan<byte> raw) =>
            IsImport(raw) && raw[^1] is (byte)'\n' or (byte)'\r' ? null
            : IsImport(raw) || raw.TrimEnd(Padding)[^1] == FieldEnd ? Finding.Warning(ProblemCode.TruncatedRecord, "the last record lacks its terminator, so fields may be missing")
            : Finding.Error(ProblemCode.TruncatedRecord, "the input ends inside a field");

        private int RecordLength(ReadOnlySpan<byte> data, bool isLast)
        {
            const int LookAhead = 64;
            for (var at = 0; data[at..].IndexOfAny(_end) is >= 0 and var step; at++)
            {
                var next = data[((at += step) + 1)..];
                if (!_isDump)
                    return at;
                if (next.Length < LookAhead && !isLast)
                    return -1;
                next = next[..Math.Min(next.Length, LookAhead)];
                if (next.IndexOf(FieldEnd) is > 0 and var header && IsDumpHeader(next[..header]))
                    next = next[(header + 1)..];
                if (next is not [(byte)'1' or (byte)'2', ..])
                    return at;
            }

            return -1;
        }
    }
}
