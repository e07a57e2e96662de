using System.Runtime.InteropServices;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Pica3;

/// <summary>Sorts fields or lines by library, copy, tag and occurrence, and keeps the order of equal ones.</summary>
internal sealed class FieldOrder
{
    private readonly List<UInt128> _keys = [];

    public void Clear() => _keys.Clear();

    /// <summary>Gives the next item its place. The title is library 0, and a library's own fields are copy 0.</summary>
    public void Add(int library, int copy, Tag tag, int occurrence) =>
        _keys.Add(new UInt128(((ulong)library << 42) | ((ulong)copy << 32) | tag.Packed, ((ulong)occurrence << 32) | (uint)_keys.Count));

    public void Sort<T>(Span<T> items) => CollectionsMarshal.AsSpan(_keys).Sort(items);
}
