using System.IO.Hashing;
using System.Runtime.InteropServices;
using BibConv.Formats.Rdf.Reading;
using BibConv.Syntax;

namespace BibConv.Catalog.Publish;

/// <summary>Names the blank nodes of one record by their place in it, so that the labels it was delivered with do not matter.</summary>
internal static class StableLabels
{
    private const int MaxRounds = 32;

    /// <summary>From each label, with its <c>_:</c>, to the new one. Different nodes never get the same.</summary>
    public static Dictionary<Text, Text> Of(Text record, string id)
    {
        var seed = XxHash3.HashToUInt64(Text.From(id));
        List<TripleLine> triples = [];
        Dictionary<Text, ulong> colours = [];
        while (Lines.TryTake(ref record, out var line) && TripleLine.TryParse(line, out var triple))
        {
            triples.Add(triple);
            foreach (var node in (ReadOnlySpan<Text>)[triple.Subject, triple.Object])
            {
                if (node.StartsWith("_:"u8))
                    colours[node] = seed;
            }
        }

        // Each round mixes a node's neighbours into its colour, until that tells no more nodes apart.
        for (int round = 0, before = 0, distinct; round < MaxRounds; round++, before = distinct)
        {
            colours = Refine(triples, colours);
            distinct = colours.Values.Distinct().Count();
            if (distinct == before || distinct == colours.Count)
                break;
        }

        Dictionary<ulong, ulong> twins = [];
        return colours.ToDictionary(
            node => node.Key, node => Text.From($"{seed:X16}_{Mix(node.Value, CollectionsMarshal.GetValueRefOrAddDefault(twins, node.Value, out _)++):X16}"));
    }

    private static Dictionary<Text, ulong> Refine(List<TripleLine> triples, Dictionary<Text, ulong> colours)
    {
        var next = new Dictionary<Text, ulong>(colours);
        foreach (var (subject, predicate, value, suffix) in triples)
        {
            if (next.ContainsKey(subject))
                next[subject] += Mix(0, ColourOf(predicate), ColourOf(value), ColourOf(suffix));
            if (next.ContainsKey(value))
                next[value] += Mix(1, ColourOf(predicate), ColourOf(subject));
        }

        return next;

        ulong ColourOf(Text node) => colours.TryGetValue(node, out var colour) ? colour : XxHash3.HashToUInt64(node);
    }

    private static ulong Mix(params ReadOnlySpan<ulong> parts) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(parts));
}
