using System.Globalization;
using System.Text;

namespace BibConv.Benchmarks;

/// <summary>Any number of records with distinct ids, made from real ones by overwriting 001 and 005 in their ISO 2709 form.</summary>
internal sealed class Corpus
{
    private const int IdDigits = 9;

    private readonly List<(byte[] Bytes, int Id, int IdLength, int Changed)> _models = [];

    public Corpus(IEnumerable<string> inputs, string folder)
    {
        var file = Path.Join(folder, "models.mrc");
        Converter.ConvertFiles(inputs, file, new ConversionOptions { To = "marc" });
        var all = File.ReadAllBytes(file);
        foreach (var range in all.AsSpan().Split((byte)0x1D))
        {
            byte[] record = [.. all[range], 0x1D];
            if (record.Length > 24 && record[5] != 'd' && Field(record, "001") is (var id, >= IdDigits and var length) && Field(record, "005") is (var changed, 16))
                _models.Add((record, id, length, changed));
        }

        if (_models.Count == 0)
            throw new InvalidOperationException($"no record has a 005 and an id of {IdDigits} characters or more");
    }

    /// <summary>Writes the records with the given numbers. Their ids are scattered, which is the hard case for an index.</summary>
    public void Write(string path, IEnumerable<int> numbers, DateTime changed)
    {
        using var output = new BufferedStream(File.Create(path), 1 << 20);
        var stamp = changed.ToString("yyyyMMddHHmmss'.0'", CultureInfo.InvariantCulture);
        foreach (var number in numbers)
        {
            var model = _models[number % _models.Count];
            // The factor shares no divisor with a billion, so no two numbers get the same id.
            var id = (number * 618_033_989L % 1_000_000_000).ToString("D9", CultureInfo.InvariantCulture).PadLeft(model.IdLength, '1');
            Encoding.ASCII.GetBytes(id, model.Bytes.AsSpan(model.Id));
            Encoding.ASCII.GetBytes(stamp, model.Bytes.AsSpan(model.Changed));
            output.Write(model.Bytes);
        }
    }

    private static (int Start, int Length) Field(byte[] record, string tag)
    {
        int Number(int at, int digits) => int.Parse(record.AsSpan(at, digits), CultureInfo.InvariantCulture);

        for (var at = 24; record[at] != 0x1E; at += 12)
        {
            if (Ascii.Equals(record.AsSpan(at, 3), tag))
                return (Number(12, 5) + Number(at + 7, 5), Number(at + 3, 4) - 1);
        }

        return default;
    }
}
