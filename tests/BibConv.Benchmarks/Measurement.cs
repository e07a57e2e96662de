using System.Diagnostics;
using System.Globalization;

namespace BibConv.Benchmarks;

/// <summary>What one run of the binary cost. On a busy machine the CPU time says more than the wall time.</summary>
internal sealed record Measurement(double Wall, double Cpu, double PeakMegabytes, string Said)
{
    public static Measurement Of(params string[] arguments) => OfCommand([Path.Join(AppContext.BaseDirectory, "bibconv"), .. arguments]);

    /// <summary>Runs a program with its output thrown away. GNU time's wall clock is too coarse for a start, so that is taken here.</summary>
    public static Measurement OfCommand(string[] command)
    {
        var start = new ProcessStartInfo("sh", ["-c", "exec time -f '%U %S %M' \"$@\" >/dev/null", "sh", .. command]) { RedirectStandardError = true };
        using var process = Process.Start(start)!;
        var clock = Stopwatch.StartNew();
        var said = process.StandardError.ReadToEnd().TrimEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{string.Join(' ', command)} failed: {said}");
        var figures = said.Split('\n')[^1].Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture)).ToArray();
        return new Measurement(clock.Elapsed.TotalSeconds, figures[0] + figures[1], figures[2] * 1024 / 1e6, said);
    }

    public static Measurement Median(IReadOnlyCollection<Measurement> runs)
    {
        double Of(Func<Measurement, double> figure) => runs.Select(figure).Order().ElementAt(runs.Count / 2);

        return new Measurement(Of(run => run.Wall), Of(run => run.Cpu), Of(run => run.PeakMegabytes), "");
    }

    /// <summary>Makes sure that the run did the work that it is timed for.</summary>
    public Measurement Saying(string words) => Said.Contains(words, StringComparison.Ordinal) ? this : throw new InvalidOperationException($"expected '{words}' in: {Said}");

    public override string ToString() => $"{Wall,7:F2} s wall {Cpu,7:F2} s CPU {PeakMegabytes,5:F0} MB";
}
