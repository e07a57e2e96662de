using System.Runtime.CompilerServices;

namespace BibConv.Bytes;

/// <summary>
/// A dictionary for a few hundred keys, such as tags, that is asked for every field or value. A search is one multiplication and
/// mostly one cache line, and needs no call.
/// </summary>
internal sealed class NumberMap<T> where T : class
{
    private Slot[] _slots = new Slot[64];
    private int _count;

    public IEnumerable<T> Values
    {
        get
        {
            foreach (var slot in _slots)
            {
                if (slot.Value is not null)
                    yield return slot.Value;
            }
        }
    }

    public T? this[long key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => SlotOf(key).Value;
    }

    /// <summary>Adds a key that the map lacks, and returns the value.</summary>
    public T Add(long key, T value)
    {
        if (++_count * 4 > _slots.Length)
        {
            var old = _slots;
            _slots = new Slot[old.Length * 2];
            foreach (var slot in old)
            {
                if (slot.Value is not null)
                    SlotOf(slot.Key) = slot;
            }
        }

        SlotOf(key) = new Slot { Key = key, Value = value };
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Slot SlotOf(long key)
    {
        var slots = _slots;
        for (var at = (int)(((ulong)key * 0x9E3779B97F4A7C15) >> 40); ; at++)
        {
            ref var slot = ref slots[at & (slots.Length - 1)];
            if (slot.Key == key || slot.Value is null)
                return ref slot;
        }
    }

    private struct Slot
    {
        public long Key;
        public T? Value;
    }
}
