using System.Globalization;

namespace BibConv.Sharding;

/// <summary>One of <paramref name="Count"/> consecutive parts of the input, numbered from 1.</summary>
internal sealed record Shard(int Index, int Count)
{
    public static Shard Parse(string text) =>
        text.Split('/') is [var left, var right] && int.TryParse(left, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
        && int.TryParse(right, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && index >= 1 && index <= count
            ? new Shard(index, count)
            : throw new ConversionException($"--shard: '{text}' is not I/N with I from 1 to N, such as 3/8");

    /// <summary>The share <paramref name="part"/> of <paramref name="whole"/> in <paramref name="amount"/>, rounded up. Neighbours get the same border from it.</summary>
    public static long Scale(long amount, long part, long whole) => (long)((((Int128)amount * part) + whole - 1) / whole);

    public override string ToString() => $"{Index}/{Count}";
}
