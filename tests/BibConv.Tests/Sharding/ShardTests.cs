using System.IO.Compression;
using System.Text;
using BibConv.Formats;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Sharding;
using BibConv.Tests.Xslt;

namespace BibConv.Tests.Sharding;

public sealed class ShardTests : IDisposable
{
    private readonly Bench _bench = new();

    public static TheoryData<string> Readers => [.. FormatRegistry.All.Where(format => format.CanRead).Select(format => format.Name)];

    public static TheoryData<string> Writers => [.. FormatRegistry.All.Select(format => format.Name)];

    public void Dispose() => _bench.Dispose();

    [Theory]
    [MemberData(nameof(Readers))]
    public void EveryReader_GivesEachRecordToOneShard(string format)
    {
        var input = _bench.Folder.Write("input", Conversion.OfFile(_bench.Records(12), format).Bytes);

        var reports = AssertMergedEqualsSingle(new FileJob(new() { To = "marc-line" }, [input]), 3);

        Assert.All(reports, report => Assert.InRange(report.Records.Read, 2, 6));
    }

    [Theory]
    [MemberData(nameof(Writers))]
    public void EveryWriter_MergesEvenWithEmptyShards(string format) =>
        AssertMergedEqualsSingle(new FileJob(new() { To = format }, [Repository.Fixture("delivery.xml")]), 8);

    [Theory]
    [InlineData("marc")]
    [InlineData("marcxml")]
    public void DamagedFile_GivesTheSameProblemsAtTheSamePlaces(string format)
    {
        var text = Conversion.OfFile(_bench.Records(20), format).Text;
        var damaged = format == "marc"
            ? text.Replace("7 für <&>\u001E\u001D", "7 f").Replace("\u001D", "\u001D\r\n")[..^20]
            : "\uFEFF" + text.Replace("7 für &lt;", "7 für <")[..^60];
        var job = new FileJob(new() { To = "turtle" }, [_bench.File(damaged)]);

        foreach (var count in new[] { 1, 2, 7, 45 })
            Assert.Equal(3, AssertMergedEqualsSingle(job, count).Sum(report => report.Records.Rejected));
    }

    [Fact]
    public void RecordsInAComment_StayThere()
    {
        var records = Conversion.OfFile(_bench.Records(9), "marcxml").Text.Split("<record>");
        var xml = string.Join("<record>", records[..3]) + "<!--<record>" + string.Join("<record>", records[3..7]) + "--><record>" + string.Join("<record>", records[7..]);

        Assert.Equal(5, AssertMergedEqualsSingle(new FileJob(new() { To = "mrk" }, [_bench.File(xml)]), 12).Sum(report => report.Records.Read));
    }

    [Fact]
    public void MixedInputs_AreSharedOutInOrder()
    {
        var marc = Conversion.OfFile(_bench.Records(30), "marc").Bytes;
        using (var gzip = new GZipStream(File.Create(_bench.Folder.Write("in/a.gz", "")), CompressionLevel.NoCompression))
            gzip.Write(marc);
        _bench.Folder.Write("in/b-empty", "");
        _bench.Folder.Write("in/c-stray", new string('?', 5000));
        using (var zip = ZipFile.Open(_bench.Folder["in/d.zip"], ZipArchiveMode.Create))
        {
            foreach (var name in new[] { "oai-page.xml", "marc8.mrc", "other-library.mrk" })
                zip.CreateEntryFromFile(Repository.Fixture(name), name, CompressionLevel.NoCompression);
        }

        File.Copy(Repository.Fixture("oai-page.xml"), _bench.Folder["in/e.xml"]);
        _bench.Folder.Write("in/f.xml", Encoding.Unicode.GetBytes("\uFEFF" + Conversion.OfFile(_bench.Records(5), "marcxml").Text));

        AssertMergedEqualsSingle(new FileJob(new() { To = "jsonld" }, [_bench.Folder["in"]]), 17, ".gz");
    }

    [Theory]
    [InlineData("marcxml-to-mods.xsl")]
    [InlineData("marcxml-to-html.xsl")]
    public void Stylesheet_ResultsMerge(string sheet) =>
        AssertMergedEqualsSingle(new FileJob(new(), [Repository.Fixture("delivery.xml")]) { Xslt = new() { Output = [Bench.Shipped(sheet)] } }, 7);

    [Fact]
    public void InputStylesheet_TransformsEachElementInOneShard()
    {
        var input = _bench.File($"<list><Header>H</Header>{string.Concat(Enumerable.Range(1, 20).Select(id => $"<book id='{id}'>{(id == 11 ? "" : "t")}</book>"))}<");

        var reports = AssertMergedEqualsSingle(new FileJob(new() { To = "mrk" }, [input]) { Xslt = new() { Input = [_bench.Sheet(InputTests.Books)], BatchSize = 3 } }, 3);

        Assert.Equal([9, 6, 5], reports.Select(report => report.Records.Read));
    }

    [Theory]
    [InlineData("marc")]
    [InlineData("marcxml")]
    public void PlainFile_IsNotReadOutsideTheShard(string format)
    {
        var input = Input.File(_bench.Folder.Write("input", Conversion.OfFile(_bench.Records(60_000), format).Bytes));
        using var reader = new ShardReader(new Shard(9, 10), [input], new Settings(new()), null, CancellationToken.None);

        for (var batch = new Batch(); reader.Fill(batch, CancellationToken.None); batch.Clear())
        {
        }

        Assert.InRange(reader.RecordsOfLastFile, 5_800, 6_200);
        Assert.InRange(input.BytesRead, input.Size!.Value / 10, (input.Size.Value / 10) + (9 << 19));
    }

    [SkippableFact]
    public void RealDeliveries_MergeToTheSingleRun() =>
        AssertMergedEqualsSingle(new FileJob(new() { To = "turtle" }, [Repository.Shared("data/dnb/deliveries")]), 5);

    [Fact]
    public void StandardInput_IsSharedOutToo()
    {
        var input = Conversion.OfFile(_bench.Records(5), "marc").Bytes;

        Assert.Equal(input, Enumerable.Range(1, 2).SelectMany(index => Shell.Run(Shell.Binary, ["convert", "-t", "marc", "--shard", $"{index}/2"], input).Bytes));
    }

    [Theory]
    [InlineData("0/2")]
    [InlineData("3/2")]
    [InlineData("1")]
    [InlineData("-1/-1")]
    public void Parse_RefusesWhatIsNoShard(string text) => Assert.Throws<ConversionException>(() => Shard.Parse(text));

    [Fact]
    public void Merge_RefusesWhatWouldLoseOrRepeatRecords()
    {
        var job = new FileJob(new() { To = "marcxml" }, [_bench.Records(6)]);
        var (one, two) = (RunShard(job, 1, 2, "a").Manifest, RunShard(job, 2, 2, "a").Manifest);
        var other = RunShard(job with { Inputs = [_bench.Records(7)] }, 2, 2, "b").Manifest;
        var output = _bench.File("earlier");
        string Refusal(params string[] manifests) => Assert.Throws<ConversionException>(() => new MergeJob(manifests, output, null).Run(CancellationToken.None)).Message;

        Assert.Contains("missing: 2", Refusal(one));
        Assert.Contains("1/2 is given twice", Refusal(one, one, two));
        Assert.Contains("differ in their inputs", Refusal(one, other));
        Assert.Contains("differ in their inputs", Refusal(one, RunShard(job with { Options = job.Options with { Apply = ["dnb-2015"] } }, 2, 2, "c").Manifest));
        Assert.Contains("no file that --manifest wrote", Refusal(one, _bench.File("{}")));
        File.WriteAllText(_bench.Folder["2a"], "cut");
        Assert.Contains("run shard 2/2 again", Refusal(one, two));
        Assert.Equal("earlier", File.ReadAllText(output));
    }

    [Fact]
    public void Merge_OfNothingReadable_FailsAsASingleRunDoes()
    {
        var job = new FileJob(new() { To = "marcxml" }, [_bench.File("no records")]);
        var merge = new MergeJob([RunShard(job, 1, 2, "").Manifest, RunShard(job, 2, 2, "").Manifest], _bench.Folder["merged"], null);

        Assert.Contains("the format is unknown", Assert.Throws<ConversionException>(() => merge.Run(CancellationToken.None)).Message);
        Assert.False(File.Exists(merge.Output));
    }

    private (string Manifest, Report Report) RunShard(FileJob job, int index, int count, string suffix)
    {
        var shard = job with { Shard = new Shard(index, count), Output = _bench.Folder[$"{index}{suffix}"], ManifestFile = _bench.Folder[$"{index}{suffix}.manifest"] };
        return (shard.ManifestFile, shard.Run(CancellationToken.None));
    }

    private List<Report> AssertMergedEqualsSingle(FileJob job, int count, string suffix = "")
    {
        var folder = _bench.Folder;
        var single = (job with { Output = folder["single"], ReportFile = folder["single.json"] }).Run(CancellationToken.None);
        var shards = Enumerable.Range(1, count).Select(index => RunShard(job, index, count, suffix)).ToList();

        var merged = new MergeJob([.. shards.Select(shard => shard.Manifest).Reverse()], folder["merged"], folder["merged.json"]).Run(CancellationToken.None);

        Assert.True(single.Records.Written > 0);
        Assert.Equal(File.ReadAllText(folder["single"], Encoding.Latin1), File.ReadAllText(folder["merged"], Encoding.Latin1));
        Assert.Equal(File.ReadAllText(folder["single.json"]), File.ReadAllText(folder["merged.json"]));
        Assert.Equal((single.Errors, single.Warnings), (merged.Errors, merged.Warnings));
        return [.. shards.Select(shard => shard.Report)];
    }
}
