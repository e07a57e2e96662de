using System.IO.Compression;
using System.Text.Json;
using static BibConv.Tests.Support.Iso2709Bytes;

namespace BibConv.Tests.Commands;

public sealed class ConvertCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Pipe_ConvertsAndSummarises()
    {
        var result = Shell.Run(Shell.Binary, ["convert", "-f", "MARC", "-t", "Mrk"], Book("1", "Möwe"));

        Assert.Equal((0, "=LDR  00081nam a2200061 c 4500\n=001  1\n=003  DE-101\n=245  00$aMöwe\n\n"), (result.Status, result.Output));
        Assert.Equal("1 record read: 1 written, 0 rejected, 0 skipped, 0 deleted; 3 values: 3 carried, 0 ignored, 0 dropped\n", result.Error);
    }

    [Theory]
    [InlineData(null, "out.TTL", "@prefix")]
    [InlineData(null, "out.xml", "<collection")]
    [InlineData("rdf", "out.nt", "<https://d-nb.info/1> <")]
    [InlineData("rdf", "out.xml", "<rdf:RDF")]
    [InlineData("rdf", "out.dat", "<rdf:RDF")]
    [InlineData("turtle", "out.nt", "@prefix")]
    public void OutputFormat_FollowsTheExtension(string? format, string name, string expected)
    {
        var result = Shell.Bibconv(["convert", _folder.Write("in", Book("1")), "-o", _folder[name], .. format is null ? (string[])[] : ["--to", format]]);

        Assert.Equal((0, ""), (result.Status, result.Output));
        Assert.Contains(expected, File.ReadAllText(_folder[name]), StringComparison.Ordinal);
    }

    [Fact]
    public void Inputs_FoldersArchivesAndStandardInput_AreReadInOrder()
    {
        _folder.Write("in/b/2.XML.GZ", Archives.Gzip(Conversion.Of(Book("2"), "marcxml").Bytes));
        _folder.Write("in/a.mrc", Book("1"));
        _folder.Write("in/.hidden", "not a record");
        var zip = _folder.Write("more.zip", Archives.Zip(("x/4.mrc.gz", Archives.Gzip(Book("4"))), ("5.mrk", Conversion.Of(Book("5"), "mrk").Bytes)));

        var result = Shell.Run(Shell.Binary, ["convert", _folder["in"], "-", zip, "-o", _folder["out.mrc.gz"]], Archives.Zip(("3.mrc", Book("3"))));

        Assert.Equal(0, result.Status);
        using var unpacked = new MemoryStream();
        using (var gzip = new GZipStream(File.OpenRead(_folder["out.mrc.gz"]), CompressionMode.Decompress))
            gzip.CopyTo(unpacked);
        Assert.Equal("12345".SelectMany(id => Book($"{id}")), unpacked.ToArray());
    }

    [Fact]
    public void RejectedRecord_GivesStatus1AReportAndRejects()
    {
        var good = Record(System.Text.Encoding.UTF8, 'a', "0011", "003DE-101", "040  $a9", "049  $aXY1", "591  $ax");
        byte[] broken = [.. Book("2")[..30], 0x1E, .. Book("2")[31..]];
        _folder.Write("a.mrc", [.. good, .. broken]);

        var result = Shell.Run(Shell.Binary, ["convert", "a.mrc", "-t", "ntriples", "--report", "r.json", "--rejects", "bad.mrc"], folder: _folder.Path);

        Assert.Equal(1, result.Status);
        Assert.Matches($"^error: a.mrc, record 2.*, byte {good.Length}: the directory has 6 bytes", result.Error);
        Assert.Equal(broken, File.ReadAllBytes(_folder["bad.mrc"]));
        var expected = JsonElement.Parse($$"""
            { "records": { "read": 2, "written": 1, "rejected": 1, "skipped": 0, "deleted": 0 },
              "values": { "read": 5, "carried": 2, "ignored": 1, "dropped": 2 },
              "losses": [
                { "source": "040$a", "outcome": "dropped", "reason": "not in target", "count": 1, "example": "1" },
                { "source": "591$a", "outcome": "dropped", "reason": "no mapping", "count": 1, "example": "1" },
                { "source": "049$a", "outcome": "ignored", "reason": "OCLC's code for a local holding, not descriptive", "count": 1, "example": "1" } ],
              "problems": [ { "code": "bad-directory", "severity": "error", "file": "a.mrc", "record": 2, "offset": {{good.Length}}, "id": null,
                              "message": "the directory has 6 bytes, which is no multiple of 12" } ],
              "problemCounts": { "bad-directory": 1 }, "notes": [] }
            """);
        Assert.Equal(JsonSerializer.Serialize(expected), JsonSerializer.Serialize(JsonElement.Parse(File.ReadAllText(_folder["r.json"]))));
    }

    [Fact]
    public void UnreadableFileAmongOthers_GivesStatus1()
    {
        var result = Shell.Bibconv("convert", "-t", "marc", _folder.Write("notes.txt", "Lieferung 3"), _folder.Write("a.mrc", Book("1")));

        Assert.Equal(1, result.Status);
        Assert.Equal(Book("1"), result.Bytes);
        Assert.Contains("notes.txt: the format is unknown", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("no such file", "missing.mrc")]
    [InlineData("looks like text", "notes.txt")]
    [InlineData("'mods' is no format", "a.mrc", "--to", "mods")]
    [InlineData("--frobnicate is no option", "a.mrc", "--frobnicate")]
    [InlineData("--threads", "a.mrc", "--threads", "0")]
    [InlineData("--threads", "a.mrc", "--threads")]
    [InlineData("'bibframe' is no profile", "a.mrc", "--rdf-profile", "bibframe")]
    [InlineData("--base-iri", "a.mrc", "--base-iri", "records/")]
    [InlineData("--encoding", "a.mrc", "--encoding", "klingon")]
    [InlineData("--min-confidence", "a.mrc", "--min-confidence", "50")]
    [InlineData("does not exist", "a.mrc", "--report", "nowhere/r.json")]
    [InlineData("out.nt is also an input", "a.mrc", "./out.nt")]
    [InlineData("a.mrc is also an input", "a.mrc", "--rejects", "a.mrc")]
    public void JobThatCannotBeDone_GivesStatus2AndLeavesTheOutputAlone(string expected, params string[] arguments)
    {
        string[] files = [_folder.Write("a.mrc", Book("1")), _folder.Write("notes.txt", "Lieferung 3"), _folder.Write("out.nt", "earlier")];

        var result = Shell.Run(Shell.Binary, ["convert", "-o", "out.nt", .. arguments], folder: _folder.Path);

        Assert.Equal((2, "", "earlier"), (result.Status, result.Output, File.ReadAllText(_folder["out.nt"])));
        Assert.Matches("^bibconv: [^\n]*\n$", result.Error);
        Assert.Contains(expected, result.Error, StringComparison.Ordinal);
        Assert.Equal(files, Directory.GetFileSystemEntries(_folder.Path).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Output_DoesNotDependOnLocaleOrTimeZone()
    {
        string[] arguments = ["convert", "fixtures/delivery.xml", "fixtures/marc8.mrc", "-t", "turtle", "--provenance", "--min-confidence", "0,5"];

        var plain = Shell.Run(Shell.Binary, arguments, environment: new() { ["LC_ALL"] = "C", ["TZ"] = "UTC", ["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1" });
        var turkish = Shell.Run(Shell.Binary, arguments, environment: new() { ["LC_ALL"] = "tr_TR.ISO-8859-9", ["TZ"] = "Pacific/Kiritimati" });

        Assert.Contains("\"M\u00F6wen, \u0141\u00F3d\u017A", plain.Output, StringComparison.Ordinal);
        Assert.Equal((0, plain.Output, plain.Error), (turkish.Status, turkish.Output, turkish.Error));
    }

    [Fact]
    public void Formats_ListsTheNames()
    {
        var result = Shell.Bibconv("formats");

        Assert.Equal((0, ""), (result.Status, result.Error));
        Assert.Empty("marcxml marc marc-json mrk marc-line rdf rdfxml turtle ntriples jsonld".Split(' ').Except(result.Output.Split('\n').Select(line => line.Split(' ')[0])));
    }

    [Fact]
    public void Mappings_AreExportedEditedCheckedAndUsed()
    {
        Assert.Equal(0, Shell.Bibconv("mappings", "export", _folder["m"]).Status);
        Assert.Equal(2, Shell.Bibconv("mappings", "export", _folder["m"]).Status);
        var table = _folder["m/rdf/description.csv"];
        File.WriteAllText(table, File.ReadAllText(table).Replace("\ndc:title,", "\ndcterms:title,"));

        Assert.Equal(0, Shell.Bibconv("mappings", "check", _folder["m"]).Status);
        Assert.Contains("\ndcterms:title,", Shell.Bibconv("mappings", "show", "rdf", "--mappings", _folder["m"]).Output, StringComparison.Ordinal);
        Assert.Contains("dcterms:title \"Titel\"", Shell.Run(Shell.Binary, ["convert", "-t", "turtle", "--mappings", _folder["m"]], Book("1")).Output, StringComparison.Ordinal);
    }
}
