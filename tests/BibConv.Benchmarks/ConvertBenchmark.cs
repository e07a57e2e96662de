using System.CommandLine;

namespace BibConv.Benchmarks;

/// <summary>Times bibconv and its peers in turn on the same files, and prints a Markdown table of medians and ratios.</summary>
internal sealed class ConvertBenchmark(string binary, ConvertInputs files, int runs)
{
    private const string Marc4j = "/usr/share/java/marc4j.jar";

    private readonly Dictionary<string, (string[] Command, int Repeats)> _jobs = [];
    private readonly Dictionary<string, List<Measurement>> _taken = [];

    public static Command Create()
    {
        var inputs = new Argument<string[]>("MARC") { Description = "Real MARC 21 records, as files or folders", Arity = ArgumentArity.OneOrMore };
        var pica = new Option<string>("--pica") { Description = "Real PICA+ records" };
        var binary = new Option<string>("--binary") { Description = "The bibconv to measure", DefaultValueFactory = _ => "bibconv" };
        var records = new Option<int>("--records") { Description = "The least size of the corpus", DefaultValueFactory = _ => 100_000 };
        var runs = new Option<int>("--runs") { Description = "How often each job runs; the slow peers, the reading of RDF and the tenfold input run once", DefaultValueFactory = _ => 5 };
        var command = new Command("convert", "Conversions against yaz, marc4j and Catmandu; needs about 3 GB in the temporary folder") { inputs, pica, binary, records, runs };
        command.SetAction(parsed =>
        {
            var folder = Directory.CreateTempSubdirectory("bibconv-benchmark-");
            try
            {
                var files = new ConvertInputs(folder.FullName);
                files.Make(parsed.GetRequiredValue(binary), parsed.GetRequiredValue(inputs), parsed.GetValue(pica), parsed.GetValue(records));
                var benchmark = new ConvertBenchmark(parsed.GetRequiredValue(binary), files, Math.Max(1, parsed.GetValue(runs)));
                benchmark.Measure();
                benchmark.Print();
                Allocations.Print(files);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command;
    }

    private void Measure()
    {
        var (xml, iso) = (files["corpus.xml"], files["corpus.mrc"]);
        Add("yaz to ISO", runs, "yaz-marcdump", "-i", "marcxml", "-o", "marc", xml);
        Add("yaz to XML", runs, "yaz-marcdump", "-i", "marc", "-o", "marcxml", iso);
        Add("gzip -dc", runs, "gzip", "-dc", xml + ".gz");
        Add("dotNetRDF parsing", 1, Environment.ProcessPath!, "parse", files["corpus.nt"]);
        Add("empty program", 5 * runs, files["empty/out/empty"]);
        foreach (var to in (string[])["ntriples", "turtle", "oai_dc", "marc"])
            Convert($"marcxml → {to}", runs, to, xml);
        Convert("marc → marcxml", runs, "marcxml", iso);
        Convert(".xml.gz → ntriples", runs, "ntriples", xml + ".gz");
        Convert("ntriples → marcxml", 1, "marcxml", files["corpus.nt"]);
        Convert("one thread", runs, "ntriples", xml, "--threads", "1");
        // On its own, one thread still has the second core for the compiler.
        Add("one core", runs, "taskset", "-c", "0", binary, "convert", "--to", "ntriples", xml);
        Convert("one record", 5 * runs, "ntriples", files["one.xml"]);
        Convert("ten times the input", 1, "ntriples", [.. Enumerable.Repeat(xml, 10)]);
        Convert("ten times, one thread", 1, "ntriples", [.. Enumerable.Repeat(xml, 10), "--threads", "1"]);
        if (files.PicaRecords > 0)
            Convert("PICA+ → marcxml", runs, "marcxml", files["corpus.pica"]);
        Add("marc4j to XML", 1, "java", "-cp", Marc4j, "org.marc4j.util.MarcXmlDriver", iso);
        Add("Catmandu", 1, "catmandu", "convert", "MARC", "--type", "XML", "--file", files["sample.xml"], "--fix", Path.Join(AppContext.BaseDirectory, "Peers/catmandu.fix"), "to", "RDF", "--type", "NTriples");

        // The jobs take turns, so that a change in the machine's load meets them all.
        foreach (var name in _jobs.Keys)
            _taken[name] = [];
        for (var round = 0; round < 5 * runs; round++)
        {
            foreach (var (name, (command, _)) in _jobs.Where(job => round < job.Value.Repeats))
                _taken[name].Add(Measurement.OfCommand(command));
        }
    }

    private void Print()
    {
        Console.WriteLine($"{files.Records:N0} records, {new FileInfo(files["corpus.xml"]).Length / 1e6:N0} MB of MARCXML, {Environment.ProcessorCount} cores, medians of {runs}\n");
        Console.WriteLine("| Job | Wall | CPU | Peak | Against | Its wall | Times as fast | Target | Fastest runs |\n|---|---|---|---|---|---|---|---|---|");
        foreach (var to in (string[])["ntriples", "turtle", "oai_dc"])
            Row($"marcxml → {to}", "yaz to ISO", 2.5);
        Row("marcxml → marc", "yaz to ISO", 4);
        Row("marc → marcxml", "yaz to XML", 4);
        Row(".xml.gz → ntriples", "gzip -dc", 1);
        if (files.PicaRecords > 0)
            Row("PICA+ → marcxml", "marcxml → ntriples", 1, files.PicaRecords / (double)files.Records);
        Row("ntriples → marcxml", "dotNetRDF parsing", 1 / 1.5);
        Row("marcxml → ntriples", "one thread", 1.7);
        Row("marcxml → ntriples", "one core", null);
        Row("one record", "empty program", 1 / 4.0);
        Row("ten times the input", "marcxml → ntriples", null, 10);
        Row("ten times the input", "ten times, one thread", null);
        Row("marc → marcxml", "marc4j to XML", null);
        Row("marcxml → ntriples", "Catmandu", null, files.Records / (double)files.SampleRecords);
    }

    /// <summary>The ratio is per record; <paramref name="scale"/> says how many times as many the job had.</summary>
    private void Row(string job, string peer, double? target, double scale = 1)
    {
        var (ours, theirs) = (Measurement.Median(_taken[job]), Measurement.Median(_taken[peer]));
        var ratio = theirs.Wall * scale / ours.Wall;
        // Other work on the machine only ever slows a run, so the fastest ones come closest to the ratio without it.
        var undisturbed = _taken[peer].Min(run => run.Wall) * scale / _taken[job].Min(run => run.Wall);
        Console.WriteLine($"| {job} | {Time(ours.Wall)} | {Time(ours.Cpu)} | {ours.PeakMegabytes:F0} MB | {peer} | {Time(theirs.Wall)} | {ratio:F2} | "
            + $"{(target is null ? "" : $"{target:0.##}: {(ratio >= target ? "met" : "missed")}")} | {undisturbed:F2} |");
    }

    private static string Time(double seconds) => seconds < 0.3 ? $"{seconds * 1000:F0} ms" : $"{seconds:F2} s";

    private void Add(string name, int repeats, params string[] command) => _jobs[name] = (command, repeats);

    private void Convert(string name, int repeats, string to, params string[] arguments) => Add(name, repeats, [binary, "convert", "--to", to, .. arguments]);
}
