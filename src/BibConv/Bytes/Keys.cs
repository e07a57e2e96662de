namespace BibConv.Bytes;

/// <summary>Sorts numbers that stand for the fields or triples of a record.</summary>
internal static class Keys
{
    /// <summary>They are mostly few and come in long runs, which suits insertion.</summary>
    public static void Sort(Span<long> keys)
    {
        if (keys.Length > 128)
        {
            keys.Sort();
            return;
        }

        for (var i = 1; i < keys.Length; i++)
        {
            var (key, at) = (keys[i], i);
            for (; at > 0 && keys[at - 1] > key; at--)
                keys[at] = keys[at - 1];
            keys[at] = key;
        }
    }
}
