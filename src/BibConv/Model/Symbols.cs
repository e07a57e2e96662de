using System.Collections.Concurrent;

namespace BibConv.Model;

/// <summary>The name of a kind of statement. There is one instance per name; <c>mappings/model.csv</c> declares the valid ones.</summary>
internal sealed class Element
{
    private static readonly ConcurrentDictionary<string, Element> Known = new();
    private static int s_count;

    private Element(string name) => (Name, Index) = (name, Interlocked.Increment(ref s_count));

    public string Name { get; }

    /// <summary>The highest <see cref="Index"/> so far.</summary>
    public static int Count => s_count;

    /// <summary>A small number for dispatch arrays, from 1.</summary>
    public int Index { get; }

    /// <summary>One of 64 bits, by which a description knows most elements that it lacks without a search.</summary>
    public ulong Bit => 1UL << (Index % 64);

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
