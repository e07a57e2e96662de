using BibConv.Pipeline;

namespace BibConv.Tests.Formats;

public sealed class SplitTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Theory]
    [InlineData("97609228X", "97609228X")]
    [InlineData("https://d-nb.info/123", "123")]
    [InlineData("../../up", "_._.._up")]
    [InlineData("-rf", "_rf")]
    [InlineData("nul.1", "_nul.1")]
    [InlineData("a\\b:c ü~2", "a_b_c___2")]
    [InlineData("", "_")]
    public void NameOf_IsHarmless(string id, string name) => Assert.Equal(name, SplitSink.NameOf(id));

    [Theory]
    [InlineData("marcxml", ".xml")]
    [InlineData("oai_dc", ".xml")]
    [InlineData("jsonld", ".jsonld")]
    [InlineData("rdf", ".rdf")]
    public void Split_GivesAWholeDocumentPerRecord(string to, string extension)
    {
        var input = Repository.Fixture("multipart.line");
        var run = Shell.Bibconv("convert", "--to", to, "--split", _temp["out"], input, _temp.Write("again.line", File.ReadAllBytes(input)));

        Assert.Equal((0, ""), (run.Status, run.Output));
        string[] names = ["1004352115", "1004352115~2", "1004354142", "1004354142~2"];
        Assert.Equal(names.Select(name => name + extension), Directory.GetFileSystemEntries(_temp["out"]).Select(Path.GetFileName).Order(StringComparer.Ordinal));
        Assert.All(names, name => Assert.Equal(name[..10], Conversion.OfFile(_temp[$"out/{name}{extension}"], "csv", new() { Columns = "record.id" }).Lines[1..].Single().Trim()));
    }

    [Fact]
    public void Split_ReplacesNothing()
    {
        var kept = _temp.Write("out/1004352115.xml", "mine");
        var run = Shell.Bibconv("convert", "--to", "oai_dc", "--split", _temp["out"], Repository.Fixture("multipart.line"));
        Assert.Equal((2, "mine"), (run.Status, File.ReadAllText(kept)));
        Assert.Contains("no new or empty folder", run.Error);
    }

    [Fact]
    public void Split_LeavesNothingOfAFailedRun()
    {
        Assert.Equal(2, Shell.Bibconv("convert", "--to", "oai_dc", "--split", _temp["out"], _temp.Write("letter.txt", "Dear reader")).Status);
        Assert.False(Path.Exists(_temp["out"]));
    }
}
