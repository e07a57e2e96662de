using System.CommandLine;
using BibConv.Benchmarks;

return new RootCommand("Measures the real bibconv binary, and prints figures and ratios. Needs GNU time (Debian: time).")
{
    ConvertBenchmark.Create(),
    StoreBenchmark.Create(),
    BareParse.Create(),
}.Parse(args).Invoke();
