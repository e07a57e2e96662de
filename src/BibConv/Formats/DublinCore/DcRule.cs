using BibConv.Formats.DublinCore.Codecs;
using BibConv.Mapping;
using BibConv.Model;

namespace BibConv.Formats.DublinCore;

/// <summary>
/// A row of <c>oai_dc.csv</c>. In <c>when</c>, <c>type=</c> is the element's <c>xsi:type</c>; a row without it reads any. <c>catalogue=</c> and
/// <c>level=</c>, or <c>!=</c>, limit writing only.
/// </summary>
internal sealed class DcRule
{
    private readonly List<(Part Part, Text[] Values, bool IsNegated)> _conditions = [];

    public DcRule(MappingRow row, int rank, MappingSet mappings)
    {
        (Row, Rank) = (row, rank);
        Name = DcNames.Simple.FirstOrDefault(name => name.Equals(row.Source, StringComparison.OrdinalIgnoreCase))
            ?? (row.Writes ? throw row.Error($"'{row.Source}' cannot be written in oai_dc; use one of {string.Join(", ", DcNames.Simple)}") : row.Source);
        foreach (var word in row.Cells.Words("when"))
        {
            switch (word.Split('=', 2))
            {
                case ["type", var type] when DcNames.Split(type).Space.Length > 0:
                    Type = type;
                    break;
                case [("catalogue" or "catalogue!" or "level" or "level!") and var key, var values]:
                    _conditions.Add((Part.Named(key.TrimEnd('!')), Array.ConvertAll(values.Split('|'), Text.From), key.EndsWith('!')));
                    break;
                default:
                    throw row.Error($"'{word}' is no condition; write type= with a name such as tel:ISBN, catalogue= or level=");
            }
        }

        Codec = row.Ignored is null ? DcCodec.Create(this, mappings) : null!;
    }

    public MappingRow Row { get; }

    /// <summary>The place of the first row for the element, which is the order of the output.</summary>
    public int Rank { get; }

    public string Name { get; }

    public string Type { get; } = "";

    /// <summary>Not for a row that ignores its source.</summary>
    public Target Target => Row.Target!;

    /// <summary>Not for a row that ignores its source.</summary>
    public DcCodec Codec { get; }

    public static DcRule[] Load(MappingSet mappings) => mappings.Compiled(set =>
    {
        var rows = MappingRow.Load(set, "oai_dc");
        // A user's additional rows come first and win, but leave the order of the elements alone.
        var order = rows.OrderBy(row => row.Cells.File.IsUsers).Select(row => row.Source.ToLowerInvariant()).ToList();
        return rows.Select(row => new DcRule(row, order.IndexOf(row.Source.ToLowerInvariant()), set)).ToArray();
    });

    public bool IsFor(in DcElement element) => Row.Reads && element.Name == Name && (Type.Length == 0 || element.Type == Type);

    public bool IsWrittenFor(Description description)
    {
        foreach (var (part, values, isNegated) in _conditions)
        {
            if (description.Record[part].IsAnyOf(values) == isNegated)
                return false;
        }

        return true;
    }
}
