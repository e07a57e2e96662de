using System.Text;
using static BibConv.Tests.Support.Iso2709Bytes;

namespace BibConv.Tests.Commands;

/// <summary>Each limit with a heap of 512 MB: a clear refusal, and the good record beside it is still converted.</summary>
public sealed class LimitTests : IDisposable
{
    private const string XmlStart = "<record><leader>00000nam a2200000 c 4500</leader><datafield tag='245' ind1='0' ind2='0'><subfield code='a'>";
    private const string XmlEnd = "</subfield></datafield></record>";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("marc")]
    [InlineData("marcxml")]
    [InlineData("marc-json")]
    [InlineData("mrk")]
    [InlineData("marc-line")]
    public void RecordSize(string format) =>
        AssertRefused("record-too-large", Encoding.UTF8.GetBytes(Conversion.Of([.. Book("1", "HUGE"), .. Book("2")], format).Text.Replace("HUGE", new string('x', 40 << 20))));

    [Fact]
    public void RecordSize_CanBeRaisedAndLowered()
    {
        var input = Conversion.Of(Book("1", "HUGE"), "marcxml").Text.Replace("HUGE", new string('x', 17 << 20));

        Assert.Equal(0, Run(Encoding.UTF8.GetBytes(input), "--max-record-size", "20M").Status);
        Assert.Equal(1, Run([.. Book("1", new string('x', 3000)), .. Book("2")], "--max-record-size", "2k").Status);
    }

    [Fact]
    public void XmlDepth() => AssertRefused("limit-exceeded", WithGoodRecord(XmlStart + string.Concat(Enumerable.Repeat("<i>", 1_000_000)) + XmlEnd));

    [Fact]
    public void JsonDepth() =>
        AssertRefused("bad-json", Encoding.UTF8.GetBytes($"{{\"leader\":\"\",\"fields\":[],\"x\":{new string('[', 1_000_000)}}}\n{Conversion.Of(Book("2"), "marc-json").Text}"));

    [Fact]
    public void ValuesInACrosswalk() =>
        AssertRefused("limit-exceeded", WithGoodRecord(XmlStart + string.Concat(Enumerable.Repeat("x</subfield><subfield code='n'>", 400_000)) + XmlEnd));

    [Fact]
    public void EntityExpansion()
    {
        var entities = string.Concat(Enumerable.Range(1, 12).Select(level => $"<!ENTITY e{level} \"{string.Concat(Enumerable.Repeat($"&e{level - 1};", 10))}\">"));

        AssertRefused("bad-xml", WithGoodRecord($"{XmlStart}&e12;{XmlEnd}", $"<!DOCTYPE collection [<!ENTITY e0 \"ha\">{entities}]>"));
    }

    [Fact]
    public void ExternalEntity_IsNotRead()
    {
        var secret = new Uri(_folder.Write("secret.txt", "geheim"));

        var result = AssertRefused("bad-xml", WithGoodRecord($"{XmlStart}&x;{XmlEnd}", $"<!DOCTYPE collection [<!ENTITY x SYSTEM \"{secret}\">]>"));

        Assert.DoesNotContain("geheim", result.Output + result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void NestedArchives() =>
        AssertRefused("limit-exceeded", Archives.Zip(("deep.gz", Archives.Gzip(Archives.Gzip(Archives.Gzip(Book("1"))))), ("good.mrc", Book("2"))));

    /// <summary>Members in a row are one stream: here a record and 64 GB of padding.</summary>
    [Fact]
    public void ExplodingArchive() =>
        AssertRefused("limit-exceeded", [.. Archives.Gzip(Archives.Gzip(Book("2"))), .. Archives.Gzip(Archives.Gzip(new byte[1 << 20], repeats: 16), repeats: 4096)]);

    private static byte[] WithGoodRecord(string xml, string prolog = "") =>
        Encoding.UTF8.GetBytes($"{prolog}<collection>{xml}{Conversion.Of(Book("2"), "marcxml").Text.Split('\n', 3)[2]}");

    private ProcessResult Run(byte[] input, params string[] options) => Shell.Run(
        Shell.Binary, ["convert", "-t", "ntriples", _folder.Write("input", input), .. options], environment: new() { ["DOTNET_GCHeapHardLimit"] = "0x20000000" });

    private ProcessResult AssertRefused(string code, byte[] input)
    {
        var result = Run(input);
        Assert.Matches($"(?m)^error: .*\\[{code}\\]$", result.Error);
        Assert.Equal(1, result.Status);
        Assert.StartsWith("<https://d-nb.info/2> ", result.Output, StringComparison.Ordinal);
        return result;
    }
}
