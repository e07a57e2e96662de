using System.IO.Compression;
using System.Text;
using System.Text.Json;
using BibConv.Formats;

namespace BibConv.Tests.Web;

[Collection(nameof(Shelf))]
public class UploadTests(Shelf shelf)
{
    private const string Good = "00000nam a2200000 c 4500\n001 1\n003 DE-101\n245 00 $a Titel\n599    $x Notiz\n049    $a UFER\n";
    private const string OneGoodOneBad = "<collection><record><leader>00000nam a2200000 c 4500</leader><controlfield tag=\"001\">1</controlfield></record>"
        + "<record><controlfield tag=\"001\">2</datafield></record></collection>";

    private readonly Served _server = shelf.Server;

    public static TheoryData<string> Readable => [.. FormatRegistry.All.Where(format => format.CanRead).Select(format => format.Name)];

    [Fact]
    public async Task Convert_GivesTheBytesAndCountsOfTheLibrary()
    {
        var input = File.ReadAllBytes(Repository.Fixture("delivery.xml"));
        var expected = Conversion.Of(input, "turtle", new() { RdfProfile = "dnb-classic", Provenance = true });

        var answer = await _server.Post("convert?from=marcxml&to=turtle&rdf-profile=dnb-classic&provenance", Gzip(input));
        var report = await _server.Post("convert?to=turtle&rdf-profile=dnb-classic&provenance&report=json", input);

        Assert.Equal((200, "text/turtle", expected.Text), (answer.Status, answer.Type, answer.Text));
        Assert.EndsWith($"dropped={expected.Report.Values.Dropped}", answer.Headers["Bibconv-Values"]);
        Assert.Equal(expected.Report.Losses.Count, JsonDocument.Parse(report.Bytes).RootElement.GetProperty("losses").GetArrayLength());
    }

    [Fact]
    public async Task Convert_WithRejectedRecord_GivesTheRestOnlyOnRequest()
    {
        var whole = await _server.Post("convert?from=marcxml&to=marc-line", OneGoodOneBad);
        var partial = await _server.Post("convert?from=marcxml&to=marc-line&partial", OneGoodOneBad);

        Assert.Equal((422, 2), (whole.Status, JsonDocument.Parse(whole.Bytes).RootElement.GetProperty("problems")[0].GetProperty("record").GetInt32()));
        Assert.Equal((200, "read=2, written=1, rejected=1, skipped=0, deleted=0"), (partial.Status, partial.Headers["Bibconv-Records"]));
        Assert.Contains("001 1\n", partial.Text);
    }

    [Theory]
    [InlineData("", Good, 400, "?to=")]
    [InlineData("to=mods", Good, 400, "'mods' is no format")]
    [InlineData("to=turtle&from=csv", Good, 400, "can only be written")]
    [InlineData("to=turtle&to=marc", Good, 400, "given twice")]
    [InlineData("to=turtle&rejects=x", Good, 400, "'rejects' is no parameter")]
    [InlineData("to=turtle&rdf-profile=x", Good, 400, "no profile")]
    [InlineData("to=pica3&dialect=x", Good, 400, "no dialect")]
    [InlineData("to=turtle&strict=ja", Good, 400, "neither true nor false")]
    [InlineData("to=turtle", "", 400, "empty")]
    [InlineData("to=turtle", "Sehr geehrte Damen und Herren", 422, "the format is unknown")]
    [InlineData("to=turtle&from=marcxml", Good, 422, "looks like marc-line")]
    public async Task Convert_WrongRequest_HasStatusAndCause(string query, string body, int status, string cause)
    {
        var answer = await _server.Post($"convert?{query}", body);

        Assert.Equal((status, "text/plain"), (answer.Status, answer.Type));
        Assert.Contains(cause, answer.Text);
    }

    [Theory]
    [InlineData(0, 200)]
    [InlineData(1, 413)]
    public async Task SizeLimit_HoldsForPlainChunkedAndPackedUploads(int excess, int status)
    {
        var body = Encoding.UTF8.GetBytes(Good.PadRight((1 << 20) + excess, '\n'));
        using var unknownLength = new GZipStream(new MemoryStream(Gzip(body)), CompressionMode.Decompress);

        Assert.Equal(status, (await _server.Post("convert?to=marc", body)).Status);
        Assert.Equal(status, (await _server.Send(HttpMethod.Post, "convert?to=marc", new StreamContent(unknownLength))).Status);
        Assert.Equal(status, (await _server.Post("convert?to=marc", Gzip(body))).Status);
    }

    [Fact]
    public async Task SizeLimit_HoldsForTheResult()
    {
        var turtle = $"@prefix p: <http://example.org/{new string('x', 1500)}/> .\n" + string.Concat(Enumerable.Range(0, 8000).Select(i => $"p:s{i} p:p p:o .\n"));

        var answer = await _server.Post("convert?from=turtle&to=ntriples", turtle);

        Assert.Equal(413, answer.Status);
        Assert.StartsWith("the result is larger", answer.Text);
    }

    [Fact]
    public async Task Workbench_MarksTheOneValueOfSeveralEqualOnes()
    {
        var answer = await _server.Post("workbench?to=oai_dc", Good.Replace("Notiz", "Titel"));

        Assert.Equal(["599 __"], answer.Texts("tr:has(mark.dropped[title$='no mapping']) th"));
        Assert.Contains("$x Titel", answer.Texts("mark.dropped"));
        Assert.Contains("$a UFER", answer.Texts("mark.ignored"));
        Assert.DoesNotContain("$a Titel", answer.Texts("mark"));
    }

    [Fact]
    public async Task Workbench_MarksPica3InItsOwnSpelling()
    {
        var answer = await _server.Post("workbench?to=oai_dc&dialect=dnb", "0100 9100000053\n0500 Aa\n4700 Rückfrage – offen\n4000 Fähren : ein Führer\n");

        Assert.Equal(["0100", "0500", "4700", "4000"], answer.Texts(".listing th"));
        Assert.Equal("Fähren : ein Führer", answer.Texts(".listing td.text")[3]);
        Assert.Equal(["Rückfrage – offen"], answer.Texts("tr:nth-child(n+3) mark"));
    }

    [Theory]
    [MemberData(nameof(Readable))]
    public async Task Workbench_HasOneMarkForEachLostValue(string format)
    {
        var source = Conversion.OfFile(Repository.Fixture("delivery.xml"), format);
        var values = source.To("csv", new() { From = format }).Report.Values;

        var answer = await _server.Post($"workbench?from={format}&to=csv", source.Bytes);

        Assert.NotEqual(0, values.Dropped);
        Assert.Equal((values.Dropped, values.Ignored), (answer.Texts("mark.dropped").Length, answer.Texts("mark.ignored").Length));
    }

    [Fact]
    public async Task Workbench_WithManyRecords_SaysThatItShowsOnlySome()
    {
        var answer = await _server.Post("workbench?to=marc", string.Join('\n', Enumerable.Repeat(Good, 60)));

        Assert.Equal(50, answer.Texts("#source h3").Length);
        Assert.Equal(["The first 50 of 60 records are shown."], answer.Texts("#source p"));
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }
}
