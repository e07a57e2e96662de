using System.Collections.Concurrent;

namespace BibConv.Model;

/// <summary>The name of a kind of statement. There is one instance per name; <c>mappings/model.csv</c> declares the valid ones.</summary>
internal sealed class Element
{
    private static readonly ConcurrentDictionary<string, Element> Known = new();
    private static int s_count;

    private Element(string name) => (Name, Index) = (name, Interlocked.Increment(ref s_count));

    public string Name { get; }

    /// <summary>A small number for dispatch arrays.</summary>
    public int Index { get; }

    public static Element Named(string name) => Known.GetOrAdd(name, static key => new Element(key));

    public override string ToString() => Name;
}

/// <summary>The name of a value within a statement. There is one instance per name, shared by the elements that have it.</summary>
internal sealed class Part
{
    private static readonly ConcurrentDictionary<string, Part> Known = new();
    private static int s_count;

    private Part(string name) => (Name, Bit) = (name, 1UL << (Interlocked.Increment(ref s_count) % 64));

    public string Name { get; }

    /// <summary>One of 64 bits, by which a statement knows most parts that it lacks without a search.</summary>
    public ulong Bit { get; }

    public static Part Named(string name) => Known.GetOrAdd(name, static key => new Part(key));

    public override string ToString() => Name;
}

/// <summary>Looks things up by element at the cost of an array access.</summary>
internal sealed class ByElement<T>
{
    private readonly T[][] _items;

    public ByElement(IEnumerable<T> items, Func<T, Element> elementOf)
    {
        var groups = items.ToLookup(item => elementOf(item).Index);
        _items = new T[groups.Count == 0 ? 0 : groups.Max(group => group.Key) + 1][];
        for (var i = 0; i < _items.Length; i++)
            _items[i] = [.. groups[i]];
    }

    private ByElement(T[][] items) => _items = items;

    public ByElement<TOther> Select<TOther>(Converter<T, TOther> convert) => new(Array.ConvertAll(_items, items => Array.ConvertAll(items, convert)));

    public T[] this[Element element] => element.Index < _items.Length ? _items[element.Index] : [];
}
