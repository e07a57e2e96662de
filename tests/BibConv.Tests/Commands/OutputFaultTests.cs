using static BibConv.Tests.Support.Iso2709Bytes;

namespace BibConv.Tests.Commands;

public sealed class OutputFaultTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public OutputFaultTests()
    {
        _folder.Write("in.mrc", [.. Enumerable.Range(0, 5000).SelectMany(id => Book($"{id}"))]);
        _folder.Write("out.nt", "earlier");
    }

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("bibconv convert in.mrc -t marcxml -o /dev/full", "No space left")]
    [InlineData("bibconv convert in.mrc -t marcxml > /dev/full", "No space left")]
    [InlineData("trap '' XFSZ; ulimit -f 64; DOTNET_EnableWriteXorExecute=0 bibconv convert in.mrc -o out.nt", "too large")]
    [InlineData("set -o pipefail; bibconv convert in.mrc -t marcxml | head -c 1 > /dev/null", "Broken pipe")]
    [InlineData("ln -s . here; bibconv convert out.nt -t marc -o here/out.nt; s=$?; rm here; exit $s", "also an input")]
    [InlineData("bibconv convert -f marc -t marc -o . in.mrc", "is a folder")]
    public void Fault_EndsWithOneLineAndNoHalfWrittenFile(string script, string expected)
    {
        Repository.Need(OperatingSystem.IsLinux(), "Linux");

        var result = Shell.Script(script, _folder.Path);

        Assert.Equal(2, result.Status);
        Assert.Matches($"^bibconv: [^\n]*{expected}[^\n]*\n$", result.Error);
        AssertUntouched();
    }

    [SkippableTheory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void Signal_WhileWaitingForInput_CleansUp(string signal)
    {
        Repository.Need(OperatingSystem.IsLinux(), "Linux");
        // A process that is started in the background may inherit an ignored SIGINT.
        using var process = Shell.Start(Repository.Tool("env"), ["--default-signal=INT", Shell.Binary, "convert", "-o", "out.nt"], _folder.Path);
        process.StandardInput.BaseStream.Write(File.ReadAllBytes(_folder["in.mrc"]));
        process.StandardInput.BaseStream.Flush();
        Assert.Equal(3, Directory.GetFileSystemEntries(_folder.Path).Length);

        Shell.Script($"kill -{signal} {process.Id}");

        Assert.True(process.WaitForExit(TimeSpan.FromMinutes(1)));
        Assert.Equal((2, "bibconv: interrupted; no output file was changed\n"), (process.ExitCode, process.StandardError.ReadToEnd()));
        AssertUntouched();
    }

    [SkippableTheory]
    [InlineData("bibconv convert in.mrc -t marc -o /dev/null && test -c /dev/null && cat in.mrc")]
    [InlineData("mkfifo pipe; cat pipe & bibconv convert in.mrc -t marc -o pipe && wait && test -p pipe")]
    [InlineData("bibconv convert <(cat in.mrc) -t marc -o >(cat)")]
    [InlineData("bibconv convert in.mrc -t marc -o /dev/stdout")]
    [InlineData("ln -s out.nt link; bibconv convert in.mrc -t marc -o link && test -L link && cat out.nt")]
    [InlineData("{ printf x; bibconv convert in.mrc -t marc; printf y; } > all; tail -c +2 all | head -c -1")]
    public void DevicesPipesAndLinks_AreWrittenToAndStay(string script)
    {
        Repository.Need(OperatingSystem.IsLinux(), "Linux");

        var result = Shell.Script(script, _folder.Path);

        Assert.Equal(0, result.Status);
        Assert.Equal(File.ReadAllBytes(_folder["in.mrc"]), result.Bytes);
    }

    private void AssertUntouched()
    {
        Assert.Equal("earlier", File.ReadAllText(_folder["out.nt"]));
        Assert.Equal(2, Directory.GetFileSystemEntries(_folder.Path).Length);
    }
}
