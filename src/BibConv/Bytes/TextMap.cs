namespace BibConv.Bytes;

/// <summary>A dictionary of a table's texts. Its hash looks only at both ends of a key, so it is not for keys that come from records.</summary>
internal sealed class TextMap
{
    private readonly NumberMap<Pair> _pairs = new();

    /// <summary>Empty if the key is unknown.</summary>
    public Text this[Text key] => Find(key, _pairs[HashOf(key)])?.Value ?? default;

    public void TryAdd(Text key, Text value)
    {
        if (_pairs[HashOf(key)] is not { } first)
            _pairs.Add(HashOf(key), new Pair(key, value));
        else if (Find(key, first) is null)
            first.Next = new Pair(key, value) { Next = first.Next };
    }

    private static long HashOf(Text key) => (long)(key.Length <= 7 ? key.Print : (key.Print * 31) + key[^7..].Print);

    private static Pair? Find(Text key, Pair? pair)
    {
        while (pair is not null && pair.Key != key)
            pair = pair.Next;
        return pair;
    }

    private sealed class Pair(Text key, Text value)
    {
        public Text Key { get; } = key;

        public Text Value { get; } = value;

        public Pair? Next { get; set; }
    }
}
