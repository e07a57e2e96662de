using BibConv.Reporting;

namespace BibConv.Mapping;

/// <summary>
/// A row of a crosswalk table: <c>source,when,target,codec,direction,note</c>. The format gives <c>source</c> and
/// <c>when</c> their meaning; the rest is the same everywhere.
/// </summary>
internal sealed class MappingRow
{
    private MappingRow(TableRow cells, ModelSchema schema)
    {
        Cells = cells;
        Source = cells.Required("source");
        switch (cells["direction"].ToLowerInvariant())
        {
            case "" or "both":
                Reads = Writes = true;
                break;
            case "read":
                Reads = true;
                break;
            case "write":
                Writes = true;
                break;
            case "ignore":
                Reads = true;
                Ignored = LossReason.Ignored(cells["note"] is { Length: > 0 } note ? note : throw cells.Error("an ignored value needs its reason in the column 'note'"));
                return;
            default:
                throw cells.Error($"'{cells["direction"]}' is no direction; use both, read, write or ignore");
        }

        Target = Target.Parse(cells, schema);
    }

    public TableRow Cells { get; }

    public string Source { get; }

    /// <summary>Null if the row ignores its source.</summary>
    public Target? Target { get; }

    public LossReason? Ignored { get; }

    /// <summary>True if the row applies from the format to the model.</summary>
    public bool Reads { get; }

    /// <summary>True if the row applies from the model to the format.</summary>
    public bool Writes { get; }

    public static List<MappingRow> Load(MappingSet mappings, string table)
    {
        var schema = ModelSchema.Of(mappings);
        return [.. mappings.Rows(table, "source", "target").Select(row => new MappingRow(row, schema))];
    }

    public ConversionException Error(string cause) => Cells.Error(cause);
}
