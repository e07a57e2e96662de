using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Pica;

/// <summary>
/// A PICA+ record with its local and copy levels. A PICA3 line whose number the dialect lacks is a control field under that number.
/// </summary>
internal sealed class PicaRecord : NativeRecord
{
    public FieldRecord Content { get; } = new();

    /// <summary>The catalogue whose fields these are; null until something needs to know.</summary>
    public Dialect? Dialect { get; set; }

    /// <summary>The unwrapped lines of a record that was read as PICA3, so that it is written back in the cataloguer's spelling.</summary>
    public List<Text> Pica3Lines { get; } = [];

    public bool IsAuthority => Content.ValueOf(PicaTags.Type, '0').StartsWith("T"u8);

    public override int ValueCount => Content.ValueCount;

    public override void Clear()
    {
        Content.Clear();
        Pica3Lines.Clear();
        Dialect = null;
    }

    public override long KeyOf(int value) => Content.KeyOf(value);

    public override string LabelOf(int value) => Content.LabelOf(value);

    public override void Normalize(Normalizer normalizer)
    {
        Content.Normalize(normalizer);
        for (var i = 0; i < Pica3Lines.Count; i++)
            Pica3Lines[i] = normalizer.Apply(Pica3Lines[i]);
    }

    public override void Omit(Ledger ledger)
    {
        var count = Content.Fields.Length;
        Content.Omit(ledger);
        if (Content.Fields.Length < count)
            Pica3Lines.Clear();
    }
}
