using System.Runtime.InteropServices;

namespace BibConv.Catalog.Publish;

/// <summary>The counts of VoID, taken from sorted triples as they pass.</summary>
internal sealed class Statistics
{
    /// <summary>RDF records may bring any number of terms. Beyond this, no list is kept.</summary>
    private const int MaxTerms = 10_000;

    private readonly ByteBuffer _subject = new();
    private Dictionary<Text, long>? _properties = [], _classes = [];

    public long Subjects { get; private set; }

    /// <summary>Triples by property, which is in angle brackets; null if there are too many.</summary>
    public IReadOnlyDictionary<Text, long>? Properties => _properties;

    /// <summary>Instances by class, likewise.</summary>
    public IReadOnlyDictionary<Text, long>? Classes => _classes;

    public void Add(Text triple)
    {
        triple.Split(" "u8, out var subject, out var rest);
        rest.Split(" "u8, out var predicate, out rest);
        if (subject != _subject.Content)
        {
            _subject.Length = 0;
            _subject.Append(subject);
            Subjects++;
        }

        Count(ref _properties, predicate);
        if (predicate.Is("<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"u8) && rest.StartsWith("<"u8))
            Count(ref _classes, rest[..^2]);
    }

    private static void Count(ref Dictionary<Text, long>? counts, Text term)
    {
        if (counts is null)
            return;
        if (counts.ContainsKey(term))
            CollectionsMarshal.GetValueRefOrNullRef(counts, term)++;
        else if (counts.Count < MaxTerms)
            counts[new Text(term.Span.ToArray())] = 1;
        else
            counts = null;
    }
}
