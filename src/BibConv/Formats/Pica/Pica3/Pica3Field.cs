using System.Buffers;
using BibConv.Mapping;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Pica3;

/// <summary>The subfields of one row of a PICA3 table.</summary>
internal sealed class Pica3Field
{
    private SearchValues<byte>? _markerStarts;

    public Pica3Field(TableRow row)
    {
        var words = row.Words("subfields");
        Markers = [.. words.Where(word => word.Length > 1 || !char.IsAsciiLetterOrDigit(word[0])).Select(word => Marker.Parse(word, row))];
        Codes = Text.From(string.Concat(words.Select(word => word[0])));
        AfterLink = Text.From(string.Concat(row.Words("after_link")));
        PlusOrder = Text.From(string.Concat(row.Words("plus_order")));
        Bare = Array.FindIndex(Markers, marker => marker.IsBare);
        Requires = row["when"].Length == 0 ? null : row["when"].Length == 4 ? Tag.Of(row["when"]) : throw row.Error("'when' takes a PICA3 number");
        if (words.Length == 0)
            throw row.Error("the column 'subfields' is empty");
    }

    public Marker[] Markers { get; }

    /// <summary>The index of the first subfield without a marker; -1 if there is none.</summary>
    public int Bare { get; }

    /// <summary>All codes, in the order of PICA3.</summary>
    public Text Codes { get; }

    /// <summary>The subfields that are the field's own even after a link; any other belongs to the expansion.</summary>
    public Text AfterLink { get; }

    /// <summary>Subfields that stand in this order in PICA+, and in the order of <see cref="Codes"/> in PICA3.</summary>
    public Text PlusOrder { get; }

    /// <summary>The number that a record must have for this row to be read; such a row is never written.</summary>
    public Tag? Requires { get; }

    public SearchValues<byte> MarkerStarts =>
        _markerStarts ??= SearchValues.Create([(byte)'$', .. Markers.Where(marker => !marker.Prefix.IsEmpty).Select(marker => marker.Prefix[0])]);

    /// <summary>True if <c>$</c> and this character open a subfield. A digit that the field lacks is more likely a price.</summary>
    public bool IsCode(byte code) => char.IsAsciiLetter((char)code) || (char.IsAsciiDigit((char)code) && (Codes.Span.Contains(code) || code is (byte)'8' or (byte)'9' && Codes.Span.Contains((byte)'9')));

    /// <summary>Sorts each run of the subfields in <see cref="PlusOrder"/>.</summary>
    public void Reorder(Span<Subfield> subfields, Text order)
    {
        const int LongestRun = 8;
        for (var i = 1; i < subfields.Length && !PlusOrder.IsEmpty; i++)
        {
            for (var k = i; k > Math.Max(0, i - LongestRun) && PlusOrder.Span.Contains(subfields[k].Code) && PlusOrder.Span.Contains(subfields[k - 1].Code)
                && order.Span.IndexOf(subfields[k].Code) < order.Span.IndexOf(subfields[k - 1].Code); k--)
            {
                (subfields[k], subfields[k - 1]) = (subfields[k - 1], subfields[k]);
            }
        }
    }
}
