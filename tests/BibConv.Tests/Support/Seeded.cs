using CsCheck;

namespace BibConv.Tests.Support;

public static class Seeded
{
    /// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes only the first.</summary>
    public static void Check<T>(this Gen<T> generator, int cases, Action<T> property)
    {
        for (var i = 0; i < cases; i++)
            generator.Sample(property, seed: new PCG(1, 0x9E3779B97F4A7C15 * (ulong)(i + 1)).ToString(), iter: 1, threads: 1);
    }

    /// <summary>Copies of the bytes with a few places changed, cut out, doubled, or given one of the <paramref name="fragments"/>.</summary>
    public static Gen<byte[]> Mutations(byte[] original, params string[] fragments) =>
        Gen.Select(Gen.UInt.Uniform, Gen.Int[0, 4], Gen.Int[1, 30], Gen.Byte, Gen.OneOfConst(fragments)).Array[1, 4].Select(edits =>
        {
            var bytes = original.ToList();
            foreach (var (place, kind, count, value, fragment) in edits)
            {
                var at = (int)(place % (uint)bytes.Count);
                var length = Math.Min(count, bytes.Count - at - 1);
                if (kind == 0)
                    bytes[at] = value;
                else if (kind == 1)
                    bytes.RemoveRange(at, length);
                else
                    bytes.InsertRange(at, kind == 2 ? bytes.GetRange(at, length) : System.Text.Encoding.UTF8.GetBytes(fragment));
            }

            return bytes.ToArray();
        });
}
