using System.Buffers;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Plus;

/// <summary>PICA plain: a field per line, <c>$</c> before a code and <c>$$</c> for itself. Also reads WinIBW downloads, which have <c>ƒ</c> instead.</summary>
internal sealed class PicaPlainFormat : PicaFormat
{
    public static readonly SearchValues<byte> Delimiters = SearchValues.Create("\n\r\u001D\u001E\u001F"u8);

    public override string Name => "pica-plain";

    public override string Description => "PICA+ with a field per line; also reads WinIBW downloads";

    public override IReadOnlyList<string> Extensions => [".pp", ".plain", ".pica"];

    public override Wrapper RejectsWrapper { get; } = new("", "", Terminator: "\n\n");

    /// <summary>True for a tag that is followed by a subfield sign; <c>000A 0</c> is PICA3.</summary>
    public static bool IsField(ReadOnlySpan<byte> line) =>
        line.Length > 4 && PicaTags.IsTag(line[..4]) && line[4..].TrimStart("/0123456789"u8).TrimStart(" \t"u8) is [(byte)'$' or 0x83, ..] or [0xC6, 0x92, ..];

    public override Likelihood Detect(ReadOnlySpan<byte> head)
    {
        var lines = Lines.First(head, 12).FindAll(line => !DownloadHeader.IsStart(line) && !DownloadHeader.IsDates(line));
        var fields = lines.Count(line => IsField(line));
        return fields == 0 ? Likelihood.No : fields * 2 > lines.Count ? Likelihood.Certain : Likelihood.Possible;
    }

    protected override RecordSource CreateFramer(OpenInput input, Settings settings) => new PicaLineFramer(input, settings, isPica3: false);

    protected override Parser CreateParser(Workspace workspace) => (text, record) => Read(text, record.Content, workspace);

    protected override Serializer CreateSerializer(Workspace workspace) => (record, output) =>
    {
        foreach (ref readonly var field in record.Content.Fields)
        {
            PlusFields.AppendHead(field, output);
            foreach (ref readonly var subfield in record.Content.SubfieldsOf(field))
            {
                output.Append([(byte)'$', subfield.Code]);
                PlusFields.AppendDoublingDollars(PlusFields.Without(Delimiters, subfield, workspace), output);
            }

            output.Append((byte)'\n');
        }

        output.Append((byte)'\n');
    };

    private static void Read(Text rest, FieldRecord record, Workspace workspace)
    {
        Text number = default;
        while (!workspace.IsRejected && Lines.TryTake(ref rest, out var line))
        {
            if (char.IsAsciiDigit((char)line[0]))
            {
                ReadField(line, record, workspace);
            }
            else if (DownloadHeader.IsStart(line))
            {
                number = DownloadHeader.RecordNumberIn(line);
            }
            else if (DownloadHeader.IsLibrary(line))
            {
                record.AddField(PicaTags.Library);
                record.AddSubfield((byte)'d', line.Trim());
            }
            else if (DownloadHeader.IsMessage(line))
            {
                workspace.Warn(ProblemCode.StrayData, $"a message of the catalogue was passed over: '{line.Excerpt()}'");
            }
            else if (!DownloadHeader.IsDates(line))
            {
                workspace.Reject(ProblemCode.BadLine, $"'{line.Excerpt()}' does not start with a PICA+ tag");
            }
        }

        if (!number.IsEmpty && !record.Fields.IsEmpty && record.IndexOf(PicaTags.Id) < 0)
            InsertId(number, record);
    }

    private static void InsertId(Text number, FieldRecord record)
    {
        record.AddField(PicaTags.Id);
        record.AddSubfield((byte)'0', number);
        var fields = record.Fields;
        for (var i = fields.Length - 1; i > 0 && fields[i - 1].Tag.Packed > PicaTags.Id.Packed; i--)
            (fields[i - 1], fields[i]) = (fields[i], fields[i - 1]);
    }

    private static void ReadField(Text line, FieldRecord record, Workspace workspace)
    {
        var end = line.Span.IndexOfAny((byte)' ', (byte)'\t', (byte)'$') is >= 0 and var at ? at : line.Length;
        if (!PlusFields.TryAdd(line.Span[..end], record, workspace))
            return;
        var content = line[^line.Span[end..].TrimStart(" \t"u8).Length..];
        if (content.StartsWith("ƒ"u8))
            ReadDownloaded(content[2..], record, workspace);
        else if (content is [(byte)'$', var code, ..] && PlusFields.IsCode(code))
            ReadPlain(content, record, workspace);
        else if (!content.IsEmpty)
            workspace.Reject(ProblemCode.BadField, $"field {record.Last.Tag} does not begin with a subfield: '{content.Excerpt()}'");
    }

    private static void ReadPlain(Text content, FieldRecord record, Workspace workspace)
    {
        while (!content.IsEmpty)
        {
            var end = 2;
            while ((end = content.Span[end..].IndexOf((byte)'$') is >= 0 and var step ? end + step : content.Length) < content.Length)
            {
                var next = end + 1 < content.Length ? content[end + 1] : (byte)' ';
                if (PlusFields.IsCode(next))
                    break;
                if (next != '$')
                    workspace.Warn(ProblemCode.BadSubfieldCode, $"field {record.Last.Tag} has a single $ without a code; it was kept as text");
                end += next == '$' ? 2 : 1;
            }

            record.AddSubfield(content[1], PlusFields.HalveDollars(content[2..end], workspace.Arena));
            content = content[end..];
        }
    }

    private static void ReadDownloaded(Text rest, FieldRecord record, Workspace workspace)
    {
        for (var hasMore = true; hasMore;)
        {
            hasMore = rest.Split("ƒ"u8, out var subfield, out rest);
            if (subfield is [(byte)'9', ..] && RecordNumber.TrySplit(subfield[1..], record.Last.Tag, out var number, out var expansion))
            {
                record.AddSubfield((byte)'9', number);
                record.AddSubfield((byte)'8', expansion);
            }
            else if (!subfield.IsEmpty && PlusFields.IsCode(subfield[0]))
            {
                record.AddSubfield(subfield[0], subfield[1..]);
            }
            else if (record.SubfieldsOf(record.Last) is [.., _] earlier)
            {
                // The guilder sign in a price.
                earlier[^1].Value = workspace.Arena.Concat(earlier[^1].Value, "ƒ"u8, subfield);
            }
            else
            {
                record.AddSubfield(PlusFields.Code(default, record.Last.Tag, workspace), subfield);
            }
        }
    }
}
