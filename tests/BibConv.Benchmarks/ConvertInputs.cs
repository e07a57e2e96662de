using System.Diagnostics;

namespace BibConv.Benchmarks;

/// <summary>The files that all programs are timed on: real records, repeated until there are enough.</summary>
internal sealed class ConvertInputs(string folder)
{
    public string this[string name] => Path.Join(folder, name);

    public long Records { get; private set; }

    public long SampleRecords { get; private set; }

    public long PicaRecords { get; private set; }

    public void Make(string binary, string[] marc, string? pica, int wanted)
    {
        SampleRecords = Converter.ConvertFiles(marc, this["sample.mrc"], new ConversionOptions { To = "marc" }).Records.Written;
        Records = Repeat("sample.mrc", SampleRecords, "corpus.mrc", wanted);
        var sample = File.ReadAllBytes(this["sample.mrc"]);
        File.WriteAllBytes(this["one.mrc"], sample.AsSpan(0, Array.IndexOf(sample, (byte)0x1D) + 1));
        foreach (var name in (string[])["sample", "corpus", "one"])
            Into($"{name}.xml", "yaz-marcdump", "-o", "marcxml", this[$"{name}.mrc"]);
        Into("corpus.xml.gz", "gzip", "-c", this["corpus.xml"]);

        // Triples of equal ids would be one record, so this corpus has ids of its own.
        new Corpus(marc, folder).Write(this["distinct.mrc"], Enumerable.Range(0, wanted), new DateTime(2024, 1, 1));
        Into("corpus.nt", binary, "convert", this["distinct.mrc"], "--to", "ntriples");
        if (pica is not null)
            PicaRecords = Repeat("sample.pica", Converter.ConvertFiles([pica], this["sample.pica"], new ConversionOptions { To = "pica-normalized" }).Records.Written, "corpus.pica", wanted);

        Directory.CreateDirectory(this["empty"]);
        File.WriteAllText(this["empty/empty.csproj"], """<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>""");
        File.WriteAllText(this["empty/Program.cs"], "return;");
        Into("build.log", "dotnet", "build", this["empty"], "-c", "Release", "-o", this["empty/out"], "--disable-build-servers");
    }

    private long Repeat(string sample, long records, string corpus, int wanted)
    {
        var (bytes, copies) = (File.ReadAllBytes(this[sample]), (wanted + records - 1) / records);
        using var output = File.Create(this[corpus]);
        for (var i = 0; i < copies; i++)
            output.Write(bytes);
        return copies * records;
    }

    private void Into(string name, string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        using (var output = File.Create(this[name]))
            process.StandardOutput.BaseStream.CopyTo(output);
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} ended with status {process.ExitCode}");
    }
}
