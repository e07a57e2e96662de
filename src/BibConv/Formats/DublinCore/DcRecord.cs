using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.DublinCore;

/// <summary>An element with its <c>xsi:type</c> and <c>xml:lang</c>, which are empty if it has none. Names are spelled as <see cref="DcNames"/> does.</summary>
internal readonly record struct DcElement(string Name, Text Text, string Type = "", string Language = "");

/// <summary>The elements of a record in order. Each is a value of the ledger.</summary>
internal sealed class DcRecord : NativeRecord
{
    public List<DcElement> Elements { get; } = [];

    public override int ValueCount => Elements.Count;

    public override void Clear() => Elements.Clear();

    public override long KeyOf(int value) => ((long)StringComparer.Ordinal.GetHashCode(Elements[value].Name) << 32) ^ StringComparer.Ordinal.GetHashCode(Elements[value].Type);

    public override string LabelOf(int value) => $"{Elements[value].Name} {Elements[value].Type}".TrimEnd();

    public override void Normalize(Normalizer normalizer)
    {
        for (var i = 0; i < Elements.Count; i++)
            Elements[i] = Elements[i] with { Text = normalizer.Apply(Elements[i].Text) };
    }

    public override void Omit(Ledger ledger)
    {
        for (var i = 0; i < Elements.Count; i++)
            Elements[i] = ledger[i] is null ? Elements[i] : Elements[i] with { Text = default };
    }
}
