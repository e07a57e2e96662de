using System.Buffers;
using BibConv.Pipeline;

namespace BibConv.Formats.Csv;

/// <summary>CSV by RFC 4180, with the byte-order mark by which spreadsheets know UTF-8.</summary>
internal sealed class CsvFormat : Format
{
    private static readonly SearchValues<byte> Quoted = SearchValues.Create("\",;\t\r\n"u8);

    public override string Name => "csv";

    public override string Description => "A row per record, with the columns of --columns";

    public override Family Family => CsvFamily.Instance;

    public override IReadOnlyList<string> Extensions => [".csv"];

    public override bool CanRead => false;

    public override RecordWriter CreateWriter(Workspace workspace) => new Writer();

    public override Wrapper WrapperFor(Settings settings)
    {
        var header = new ByteBuffer();
        WriteRow([.. Column.Parse(settings).Select(column => Text.From(column.Heading))], header);
        return new Wrapper($"\uFEFF{header}", "");
    }

    private static void WriteRow(List<Text> cells, ByteBuffer output)
    {
        for (var i = 0; i < cells.Count; i++)
        {
            output.Append(i > 0 ? ","u8 : default);
            // A row of one empty cell would be an empty line.
            WriteCell(cells[i], cells is [{ IsEmpty: true }] || cells[i].Span.ContainsAny(Quoted), output);
        }

        output.Append("\r\n"u8);
    }

    /// <summary>
    /// Puts an apostrophe before what a spreadsheet would run. That holds after a semicolon, tab or line end too, since one that
    /// expects another separator starts a cell there.
    /// </summary>
    private static void WriteCell(ReadOnlySpan<byte> cell, bool isQuoted, ByteBuffer output)
    {
        output.Append(isQuoted ? "\""u8 : default);
        for (var i = 0; i < cell.Length; i++)
        {
            if (i == 0 ? StartsFormula(cell.TrimStart(" \t\r\n"u8)) : cell[i - 1] is (byte)';' or (byte)'\t' or (byte)'\r' or (byte)'\n' && StartsFormula(cell[i..].TrimStart((byte)'"')))
                output.Append((byte)'\'');
            output.Append(cell[i] == '"' ? "\"\""u8 : cell.Slice(i, 1));
        }

        output.Append(isQuoted ? "\""u8 : default);
    }

    /// <summary>The four signs, or their full-width forms, which East Asian spreadsheets take for them.</summary>
    private static bool StartsFormula(ReadOnlySpan<byte> text) =>
        text is [(byte)'=' or (byte)'+' or (byte)'-' or (byte)'@', ..] or [0xEF, 0xBC, 0x9D or 0x8B or 0x8D or 0xA0, ..];

    private sealed class Writer : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output) => WriteRow(((CsvRow)record).Cells, output);
    }
}
