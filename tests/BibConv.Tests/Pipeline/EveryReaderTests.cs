using BibConv.Formats;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Syntax;
using CsCheck;

namespace BibConv.Tests.Pipeline;

/// <summary>Properties that hold for every registered reader, on the sample delivery written in its format.</summary>
public class EveryReaderTests
{
    private static readonly string[] Fragments = ["\n", "\r\n", "\n\n", "\u001D", "\u001E", "\u001F", "\u001B$1", "$", "<", ">", "&", "\"", "{", "}", "[", "\\", "<!--", "</record>", "ä", "99999", " "];

    public static TheoryData<string> Formats => [.. FormatRegistry.All.Where(format => format.CanRead).Select(format => format.Name)];

    public static TheoryData<string> FramedFormats => [.. FormatRegistry.All.Where(format => format.CanRead && Open(format.Name, Sample(format.Name)) is Framer).Select(format => format.Name)];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Mutation_NeverThrowsAndEveryRejectionHasAnError(string format) => Seeded.Mutations(Sample(format), Fragments).Check(100, bytes =>
    {
        try
        {
            var report = Conversion.Of(bytes, FormatRegistry.Reader(format).Family.Name == "RDF" ? "marcxml" : "ntriples", new() { From = format, Threads = 1 }).Report;
            Assert.True(report.Errors >= report.Records.Rejected);
        }
        catch (ConversionException refusal)
        {
            Assert.StartsWith("-: ", refusal.Message, StringComparison.Ordinal);
        }
    });

    [Theory]
    [MemberData(nameof(FramedFormats))]
    public void ChunkBoundaries_NeverChangeTheFrames(string format) => Gen.Select(Seeded.Mutations(Sample(format), Fragments), Gen.Int[2, 700])
        .Check(100, sample => Assert.Equal(Frames(format, sample.Item1, Batch.Size), Frames(format, sample.Item1, sample.Item2)));

    [Theory]
    [MemberData(nameof(Formats))]
    public void ThreadCount_NeverChangesOutputOrReport(string format)
    {
        var lines = Conversion.OfFile(Repository.Fixture("delivery.xml"), "marc-line").Text;
        var input = Conversion.Of(string.Concat(Enumerable.Range(100, 100).Select(copy => lines.Replace("001 900", $"001 {copy}"))), format).Bytes;

        var (one, many) = (Conversion.Of(input, "jsonld", new() { Threads = 1 }), Conversion.Of(input, "jsonld", new() { Threads = 5 }));

        Assert.Equal(600, one.Report.Records.Written);
        Assert.Equal((one.Text, Json(one.Report)), (many.Text, Json(many.Report)));
    }

    [Fact]
    public void Problems_AreCappedButCountedExactly()
    {
        var report = Conversion.Of(string.Concat(Enumerable.Repeat("00000nam a2200000 c 4500\n001 1\n245 00 $a T\n\n", 250)), "ntriples").Report;

        Assert.Equal((100, 250, 250), (report.Problems.Count, report.ProblemCounts["unknown-catalogue"], report.Warnings));
    }

    private static byte[] Sample(string format) => Conversion.OfFile(Repository.Fixture("delivery.xml"), format).Bytes;

    private static RecordSource Open(string format, byte[] bytes)
    {
        var settings = new Settings(new());
        return FormatRegistry.Reader(format).Open(new OpenInput("-", new MemoryStream(bytes), settings, () => null), settings);
    }

    private static List<string> Frames(string format, byte[] bytes, int chunkSize)
    {
        using var framer = (Framer)Open(format, bytes);
        framer.ChunkSize = chunkSize;
        var (frames, batch) = (new List<string>(), new Batch());
        for (var hasMore = true; hasMore; batch.Clear())
        {
            hasMore = framer.Fill(batch, CancellationToken.None);
            frames.AddRange(batch.Frames.Select(frame => $"{frame.Offset} {frame.Raw.Length} {frame.Fault} {frame.Envelope}"));
        }

        return frames;
    }

    private static string Json(Report report)
    {
        using var json = new MemoryStream();
        report.WriteJson(json);
        return System.Text.Encoding.UTF8.GetString(json.ToArray());
    }
}
