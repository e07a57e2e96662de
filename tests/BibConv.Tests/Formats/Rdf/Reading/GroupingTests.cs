using BibConv.Formats.Rdf.Reading;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Tests.Formats.Rdf.Reading;

public class GroupingTests
{
    private const string SameAs = "<http://www.w3.org/2002/07/owl#sameAs>", DescribedBy = "<http://www.w3.org/2007/05/powder-s#describedby>";

    [Theory]
    [InlineData(1024)]
    [InlineData(1 << 22)]
    public void ShuffledTriples_GiveWholeRecords(int memory)
    {
        var records = Enumerable.Range(0, 500).Select(i => (string[])
        [
            $"<r:{i}> <p:a> _:a{i} .", $"_:a{i} <p:b> _:b{i} .", $"_:b{i} <p:c> \"{i}\" .", $"<r:{i}> <p:d> <r:{(i + 1) % 500}> .", $"<r:{i}> {SameAs} <r:{(i + 2) % 500}> .",
            $"<r:{i}> {DescribedBy} <d:{i}> .", $"<d:{i}> <p:e> \"x\" .", $"<r:{i}> {SameAs} <s:{i}> .", $"<s:{i}> {SameAs} <r:{i}> .",
        ]).ToList();
        var lines = records.SelectMany(record => record).ToArray();
        new Random(1).Shuffle(lines);

        var groups = Group(lines, memory);

        Assert.Equal(records.Select(record => string.Concat(record.Order())).Order(), groups.Select(group => string.Concat(group.Order())).Order());
        Assert.Equal(lines.Where(line => line.StartsWith("<r:", StringComparison.Ordinal)).DistinctBy(line => line.Split(' ')[0]), groups.Select(group => group[0]));
    }

    [Fact]
    public void NodesThatNoRecordClaims_AreNotLost()
    {
        string[] lines = ["_:a <p:a> _:b .", "_:b <p:a> _:a .", $"<s:1> {SameAs} <s:2> .", "<r:1> <p:a> \"x\" ."];
        Assert.Equal([[lines[3]], lines[..2], [lines[2]]], Group(lines, 1024));
    }

    [Fact]
    public void RecordAboveTheLimit_IsRejectedWhole()
    {
        var result = Conversion.Of(string.Concat(Enumerable.Range(0, 100).Select(i => $"<urn:r:1> <urn:p:a> \"{i}\" .\n")) + "<urn:r:2> <urn:p:a> \"x\" .\n", "ntriples", new() { MaxRecordSize = 1024 });
        Assert.Equal("<urn:r:2> <urn:p:a> \"x\" .\n", result.Text);
        Assert.Equal(["record-too-large"], result.Codes);
    }

    [Theory]
    [InlineData(2_000)]
    [InlineData(2_000_000)]
    public void LineAboveTheLimit_RejectsItsOwnRecord(int length)
    {
        var input = $"<urn:r:1> <urn:p:a> \"x\" .\n<urn:r:2> <urn:p:a> \"x\" .\n<urn:r:1> <urn:p:a> \"{new string('x', length)}\" .\n";
        Assert.Equal("<urn:r:2> <urn:p:a> \"x\" .\n", Conversion.Of(input, "ntriples", new() { MaxRecordSize = 1024 }).Text);
    }

    [Theory]
    [InlineData(1, 300_000, "limit-exceeded")]
    [InlineData(100_000, 1_000, "record-too-large")]
    public void StatementThatExplodes_IsRefused(int prefixLength, int objects, string code) => Assert.Equal([code],
        Conversion.Of($"@prefix : <urn:x:{new string('a', prefixLength)}> . :a :b {string.Join(',', Enumerable.Repeat(":c", objects))} .", "ntriples").Codes);

    [Theory]
    [InlineData("turtle")]
    [InlineData("rdfxml")]
    [InlineData("jsonld")]
    public void Pieces_DoNotDependOnChunks(string syntax)
    {
        var bytes = Conversion.OfFile(Repository.Fixture("linked-data.ttl"), syntax).Bytes;
        Assert.All(Enumerable.Range(2, 120), size => Assert.Equal(Pieces(Batch.Size), Pieces(size)));

        List<string> Pieces(int chunkSize)
        {
            var settings = new Settings(new ConversionOptions());
            var input = new OpenInput("-", new MemoryStream(bytes), settings, () => null);
            using Framer framer = syntax switch { "turtle" => new TurtleFramer(input, settings), "rdfxml" => new RdfXmlFramer(input, settings), _ => new JsonLdFramer(input, settings) };
            var (batch, pieces) = (new Batch(), new List<string>());
            framer.ChunkSize = chunkSize;
            for (var hasMore = true; hasMore; batch.Clear())
            {
                hasMore = framer.Fill(batch, default);
                pieces.AddRange(batch.Frames.Select(frame => $"{frame.Offset} {frame.Raw} {frame.Fault}"));
            }

            return pieces;
        }
    }

    private static List<string[]> Group(string[] lines, int memory)
    {
        using var grouper = new Grouper(1 << 20, memory);
        foreach (var line in lines.Select(BibConv.Bytes.Text.From))
        {
            Assert.True(TripleLine.TryParse(line, out var triple));
            grouper.Add(triple, line, default);
        }

        return [.. grouper.Groups(default).Select(group => group.Triples.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries))];
    }
}
