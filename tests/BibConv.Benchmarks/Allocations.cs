namespace BibConv.Benchmarks;

/// <summary>Counts what the library allocates for a record once its tables and buffers are there: a corpus less a sample of it.</summary>
internal static class Allocations
{
    public static void Print(ConvertInputs files)
    {
        Console.WriteLine("\n| Job | Bytes allocated per record |\n|---|---|");
        foreach (var to in (string[])["ntriples", "oai_dc", "marc"])
            Row($"marcxml → {to}", files["sample.xml"], files["corpus.xml"], to);
        Row("marc → marcxml", files["sample.mrc"], files["corpus.mrc"], "marcxml");
        if (files.PicaRecords > 0)
            Row("PICA+ → marcxml", files["sample.pica"], files["corpus.pica"], "marcxml");
    }

    private static void Row(string job, string sample, string corpus, string to)
    {
        Count(sample, to);
        var (few, many) = (Count(sample, to), Count(corpus, to));
        if (many.Records > few.Records)
            Console.WriteLine($"| {job} | {(many.Bytes - few.Bytes) / (many.Records - few.Records):N0} |");
    }

    private static (long Bytes, long Records) Count(string file, string to)
    {
        using var input = File.OpenRead(file);
        var before = GC.GetTotalAllocatedBytes(precise: true);
        var report = Converter.Convert(input, Stream.Null, new ConversionOptions { To = to });
        return (GC.GetTotalAllocatedBytes(precise: true) - before, report.Records.Read);
    }
}
