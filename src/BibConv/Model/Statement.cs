using System.Runtime.CompilerServices;

namespace BibConv.Model;

/// <summary>An element with named parts, in order; a part may repeat. Statements and their values are reused from record to record.</summary>
internal sealed class Statement(Description owner)
{
    private Value[] _values = [];
    private int _count;

    public Description Owner => owner;

    public Element Element { get; private set; } = Elements.Note;

    /// <summary>
    /// The statement that this one annotates: a provenance is about what it dates, and a statement with a
    /// <c>script</c> part is about its romanized partner.
    /// </summary>
    public Statement? About { get; set; }

    /// <summary>Has the <see cref="Part.Bit"/> of every part that is present, and perhaps others.</summary>
    public ulong PartBits { get; private set; }

    public ReadOnlySpan<Value> Values
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new ReadOnlySpan<Value>(_values)[.._count];
    }

    /// <summary>True for the form in the original script.</summary>
    public bool IsTwin => Find(Parts.Script) is not null;

    /// <summary>The first value of a part, for looking at; empty if there is none.</summary>
    public Text this[Part part] => Find(part)?.Text ?? default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Value? Find(Part part) => (PartBits & part.Bit) == 0 ? null : Search(part);

    public bool Has(Part part) => Find(part) is not null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Is(Part part, ReadOnlySpan<byte> text) => Find(part) is { } value ? value.Text.Is(text) : text.IsEmpty;

    /// <summary>The first value of a part, for the output; empty if there is none.</summary>
    public Text Take(Part part) => Find(part)?.Take() ?? default;

    /// <summary>Appends a value. An empty text states nothing, and gives null.</summary>
    public Value? Add(Part part, Text text, int origin = Value.Inferred) => text.IsEmpty ? null : Append(part, text, origin);

    /// <summary>The same for a text that is known not to be empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Value Append(Part part, Text text, int origin)
    {
        var value = (uint)_count < (uint)_values.Length ? _values[_count] : Grow();
        _count++;
        PartBits |= part.Bit;
        value.Reset(part, text, origin);
        return value;
    }

    /// <summary>Adds each of the values unless the statement has its part.</summary>
    public void AddMissing(ReadOnlySpan<(Part Part, Text Text)> values)
    {
        foreach (ref readonly var value in values)
        {
            if (!value.Text.IsEmpty && !Has(value.Part))
                Append(value.Part, value.Text, Value.Inferred);
        }
    }

    public void NoteRenamed(Part part) => PartBits |= part.Bit;

    public Value? Add(Part part, ReadOnlySpan<byte> text, int origin = Value.Inferred) => Add(part, owner.Arena.Copy(text), origin);

    /// <summary>Changes the first value of a part, or adds one.</summary>
    public void Set(Part part, ReadOnlySpan<byte> text, int origin = Value.Inferred)
    {
        if (Find(part) is { } value)
            value.Text = owner.Arena.Copy(text);
        else
            Add(part, text, origin);
    }

    public void Remove(Value value)
    {
        var at = Array.IndexOf(_values, value, 0, _count);
        Array.Copy(_values, at + 1, _values, at, --_count - at);
        // The value may still be referred to, so it is not used again.
        _values[_count] = new Value(this);
    }

    /// <summary>Makes it state nothing.</summary>
    public void Clear() => Reset(Element);

    /// <summary>For its description, which uses the statement anew.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset(Element element) => (Element, About, PartBits, _count) = (element, null, 0, 0);

    public override string ToString() => $"{Element}: {string.Join(" | ", Values.ToArray().Select(value => $"{value.Part}={value.Text}"))}";

    private Value Grow()
    {
        Array.Resize(ref _values, Math.Max(8, _count * 2));
        for (var i = _count; i < _values.Length; i++)
            _values[i] = new Value(this);
        return _values[_count];
    }

    private Value? Search(Part part)
    {
        foreach (var value in Values)
        {
            if (value.Part == part)
                return value;
        }

        return null;
    }
}
