using System.Xml.Linq;
using CsCheck;

namespace BibConv.Tests.Formats;

/// <summary>Damages a sample of a text format.</summary>
internal static class Mutations
{
    /// <summary>The same cases in every run; a seed given to <c>Sample</c> would fix only the first.</summary>
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 2026);
        return [.. Enumerable.Range(0, count).Select(number => generator.Generate(random, null, out _))];
    }

    /// <summary>A few stretches of the sample are cut out, and something that a parser cares about is put in their place.</summary>
    public static Gen<byte[]> Of(byte[] sample) =>
        Gen.Select(Gen.Int[0, sample.Length - 1], Gen.Int[0, 12], Gen.OneOfConst([.. "<>\"'\\/&;:.,#@_[]{}() \n\0x%"u8, (byte)0xC3]).Array[0, 2]).Array[1, 4].Select(edits =>
            edits.Aggregate(sample, (bytes, edit) => [.. bytes.Take(edit.Item1), .. edit.Item3, .. bytes.Skip(edit.Item1 + edit.Item2)]));

    /// <summary>The conversion ends, without an internal error, in well-formed XML or in the refusal of the whole input.</summary>
    public static void Survives(byte[] input, string from)
    {
        try
        {
            foreach (var to in (string[])["marcxml", "rdfxml", "oai_dc"])
                XDocument.Parse(Conversion.Of(input, to, new() { From = from, Threads = 1 }).Text);
        }
        catch (ConversionException refusal)
        {
            Assert.DoesNotContain("Exception", refusal.Message);
        }
    }
}
