using System.CommandLine;

namespace BibConv.Benchmarks;

/// <summary>How fast a store is filled and exported, and whether a small delivery gets dearer as the store grows.</summary>
internal static class StoreBenchmark
{
    private const int DeliverySize = 1000, Deliveries = 7;

    private static readonly DateTime Start = new(2024, 1, 1);

    public static Command Create()
    {
        var inputs = new Argument<string[]>("MARC") { Description = "Real MARC 21 records, which are repeated under new ids", Arity = ArgumentArity.OneOrMore };
        var records = new Option<int>("--records") { Description = "The size of the large store; the small one has a tenth", DefaultValueFactory = _ => 1_000_000 };
        var command = new Command("store", "Ingest and export; a million records need about 6 GB in the temporary folder") { inputs, records };
        command.SetAction(parsed =>
        {
            var folder = Directory.CreateTempSubdirectory("bibconv-benchmark-");
            try
            {
                Run(new Corpus(parsed.GetRequiredValue(inputs), folder.FullName), Math.Max(10 * DeliverySize, parsed.GetValue(records)), folder.FullName);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command;
    }

    private static void Run(Corpus corpus, int records, string folder)
    {
        int[] sizes = [records / 10, records];
        var file = Path.Join(folder, "delivery.mrc");
        string StoreOf(int size) => Path.Join(folder, $"{size}.db");

        foreach (var size in sizes)
        {
            corpus.Write(file, Enumerable.Range(0, size), Start);
            var ingest = Measurement.Of("ingest", "--store", StoreOf(size), file).Saying($": {size} added");
            Console.WriteLine($"ingest {size,9:N0}            {ingest} {size / ingest.Wall,8:N0} records/s, {size / ingest.Cpu:N0} per CPU second; "
                + $"{new FileInfo(file).Length / 1e6:N0} MB in, {new FileInfo(StoreOf(size)).Length / 1e6:N0} MB stored");
        }

        // The stores take turns, so that a change in the machine's load meets both.
        List<Measurement>[] runs = [[], []];
        for (var night = 1; night <= Deliveries; night++)
        {
            foreach (var (i, size) in sizes.Index())
            {
                const int Half = DeliverySize / 2;
                var changed = Enumerable.Range(0, Half).Select(n => (n * (size / Half)) + night);
                corpus.Write(file, changed.Concat(Enumerable.Range(size + (night * Half), Half)), Start.AddDays(night));
                runs[i].Add(Measurement.Of("ingest", "--store", StoreOf(size), file).Saying($": {Half} added, {Half} changed"));
            }
        }

        var (small, large) = (Measurement.Median(runs[0]), Measurement.Median(runs[1]));
        Console.WriteLine($"{DeliverySize:N0} more on {sizes[0],9:N0}     {small} (median of {Deliveries})");
        Console.WriteLine($"{DeliverySize:N0} more on {sizes[1],9:N0}     {large} ratio {large.Wall / small.Wall:F2} wall, {large.Cpu / small.Cpu:F2} CPU");

        var total = records + (Deliveries * DeliverySize / 2);
        var export = Measurement.Of("export", "--store", StoreOf(records), "--to", "ntriples", "-o", "/dev/null").Saying($" {total} written");
        Console.WriteLine($"export {total,9:N0} to RDF     {export} {total / export.Wall,8:N0} records/s");
    }
}
