using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Csv;

/// <summary>A row per record, for spreadsheets. It is only written.</summary>
internal sealed class CsvFamily : Family
{
    private CsvFamily()
    {
    }

    public static CsvFamily Instance { get; } = new();

    public static Format[] Formats { get; } = [new CsvFormat()];

    public override string Name => "CSV";

    public override UnicodeForm DefaultUnicode => UnicodeForm.Nfc;

    public override NativeRecord CreateRecord() => new CsvRow();

    public override Crosswalk CreateCrosswalk(Workspace workspace) => new ColumnCrosswalk(Column.Parse(workspace.Settings));

    public override Text IdOf(NativeRecord record) => default;

    private sealed class ColumnCrosswalk(Column[] columns) : Crosswalk
    {
        public override bool Read(NativeRecord source, Description description) => throw new NotSupportedException("csv cannot be read");

        public override void Write(Description description, NativeRecord target)
        {
            foreach (var column in columns)
                ((CsvRow)target).Cells.Add(column.CellOf(description));
        }
    }
}

/// <summary>The cells of a record. It is never a source, so the ledger has no values of it.</summary>
internal sealed class CsvRow : NativeRecord
{
    public List<Text> Cells { get; } = [];

    public override int ValueCount => 0;

    public override void Clear() => Cells.Clear();

    public override long KeyOf(int value) => throw new ArgumentOutOfRangeException(nameof(value));

    public override string LabelOf(int value) => throw new ArgumentOutOfRangeException(nameof(value));

    public override void Normalize(Normalizer normalizer)
    {
        for (var i = 0; i < Cells.Count; i++)
            Cells[i] = normalizer.Apply(Cells[i]);
    }

    public override void Omit(Ledger ledger) => throw new NotSupportedException("csv cannot be read");
}
