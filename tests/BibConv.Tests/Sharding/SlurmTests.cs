using BibConv.Tests.Xslt;

namespace BibConv.Tests.Sharding;

public class SlurmTests
{
    private static readonly string Script = Path.Join(Repository.Root, "tools", "slurm-convert");

    [SkippableFact]
    public void Array_RerunsFailedShardsAndMergesToTheSingleRun()
    {
        const string Input = "a $(b) 'c'.mrc", Output = "100% done.html";
        using var cluster = SlurmCluster.Start();
        using var bench = new Bench();
        var folder = bench.Folder;
        folder.Write(Input, Conversion.OfFile(bench.Records(500), "marc").Text.Replace("Titel 400 für <&>\u001E\u001D", ""));
        // Shard 2 is killed in its first try, and shard 4 fails until its obstacle is gone.
        var flaky = folder.Write("flaky", $"""
            #!/bin/sh
            if [ "$SLURM_ARRAY_TASK_ID" = 2 ] && mkdir killed 2>/dev/null; then kill -9 $$; fi
            if [ "$SLURM_ARRAY_TASK_ID" = 4 ] && [ -e obstacle ]; then exit 2; fi
            exec '{Shell.Binary}' "$@"
            """);
        Shell.Tool("chmod", "+x", flaky);
        folder.Write("obstacle", "");
        string[] conversion = ["--xslt", Bench.Shipped("marcxml-to-html.xsl"), "--xslt-param", "title=`x` \"y\"\n$z", Input];
        ProcessResult Run(params string[] more) => Shell.Run(Script,
            ["-n", "4", "-o", Output, "--report", "merged.json", "--tries", "2", "--poll", "1", "--bibconv", "./flaky", "--", .. conversion, .. more], folder: folder.Path, environment: cluster.Environment);

        var failed = Run();
        Assert.True(failed.Status == 2 && failed.Error.Contains("try 2: shards 2,4 ") && failed.Error.Contains("each of 2 tries: 4;"), failed.Error + cluster.Logs);
        Assert.False(File.Exists(folder[Output]));
        Assert.Contains("shards of another command", Run("--strict").Error);

        File.Delete(folder["obstacle"]);
        var resumed = Run();
        var single = Shell.Run(Shell.Binary, ["convert", "-o", "single.html", "--report", "single.json", .. conversion], folder: folder.Path);

        Assert.Contains("try 1: shards 4 ", resumed.Error);
        Assert.Equal((1, 1), (single.Status, resumed.Status));
        Assert.Equal(File.ReadAllBytes(folder["single.html"]), File.ReadAllBytes(folder[Output]));
        Assert.Equal(File.ReadAllText(folder["single.json"]), File.ReadAllText(folder["merged.json"]));
        Assert.Contains("400", File.ReadAllText(Assert.Single(Directory.GetFiles(folder[$"{Output}.shards"], "*.rejects"))));
        var logs = string.Concat(Directory.GetFiles(folder[$"{Output}.shards"], "*.log").Select(File.ReadAllText));
        Assert.True(logs.Contains("on one\n") && logs.Contains("on two\n"), logs);
    }

    [SkippableTheory]
    [InlineData("-n 2 -- in.mrc", "give -n, a file in -o")]
    [InlineData("-n 0 -o out.ttl -- in.mrc", "no whole number above 0")]
    [InlineData("-n 2 -o out.ttl --to turtle -- in.mrc", "come after --")]
    [InlineData("-n 2 -o out.ttl -- --report=r.json in.mrc", "cannot stand after --")]
    public void Misuse_IsRefusedBeforeAnythingIsSubmitted(string arguments, string cause)
    {
        using var folder = new TempFolder();

        var result = Shell.Run(Repository.Tool("bash"), [Script, .. arguments.Split(' ')], folder: folder.Path, environment: new() { ["SLURM_CONF"] = folder.Write("empty.conf", "") });

        Assert.Equal(2, result.Status);
        Assert.Contains(cause, result.Error);
    }
}
