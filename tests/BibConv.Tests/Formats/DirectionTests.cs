using BibConv.Formats;

namespace BibConv.Tests.Formats;

public class DirectionTests
{
    public static TheoryData<string> Readers => [.. FormatRegistry.All.Where(format => format.CanRead).Select(format => format.Name)];

    [Theory]
    [MemberData(nameof(Readers))]
    public void EveryReader_FeedsEveryWriter(string reader)
    {
        var sample = Conversion.OfFile(Repository.Fixture("multipart.line"), reader);
        foreach (var writer in FormatRegistry.All)
        {
            var result = sample.To(writer.Name, new() { From = reader });
            Assert.True(result.Report is { Errors: 0, Records: { Read: 2, Written: 2 } }, $"{reader} to {writer.Name}: {string.Join('\n', result.Report.Problems)}");
            foreach (var fact in (string[])["1004352115", "1003725309", "1004801661", "176 S.", "30 Minuten Zeitmanagement"])
                Assert.True(result.Text.Contains(fact, StringComparison.Ordinal), $"{reader} to {writer.Name} loses '{fact}'");
        }
    }

    [Theory]
    [MemberData(nameof(Readers))]
    public void EveryReader_IsDetected(string reader)
    {
        var sample = Conversion.OfFile(Repository.Fixture("multipart.line"), reader);
        Assert.Equal(sample.To("csv", new() { From = reader }).Text, sample.To("csv").Text);
    }

    [Theory]
    [InlineData("delivery.xml", "oai_dc")]
    [InlineData("other-library.mrk", "oai_dc")]
    [InlineData("delivery.xml", "csv")]
    [InlineData("linked-data.ttl", "marc-line")]
    [InlineData("linked-data.ttl", "oai_dc")]
    [InlineData("casual.xml", "marc-line")]
    [InlineData("casual.xml", "turtle")]
    public Task Direction_MatchesSnapshot(string fixture, string to) =>
        Verify(Conversion.OfFile(Repository.Fixture(fixture), to).WithReport()).UseTextForParameters($"{Path.GetFileNameWithoutExtension(fixture)}_{to}");

    [SkippableTheory]
    [InlineData("oai_dc")]
    [InlineData("rdf-current")]
    [InlineData("rdf-2015")]
    [InlineData("rdf-2016-2018")]
    [InlineData("rdf-zdb")]
    public void MarcFromRealRecords_IsValid(string folder)
    {
        using var temp = new TempFolder();
        string[] inputs = [Repository.Shared($"data/dnb/{folder}"), Repository.Fixture("casual.xml"), Repository.Fixture("linked-data.ttl")];
        var report = Converter.ConvertFiles(inputs, temp["out.xml"], new() { To = "marcxml" });
        Converter.ConvertFiles(inputs, temp["out.mrc"], new() { To = "marc" });
        MarcChecks.AssertValid(temp["out.xml"], temp["out.mrc"], report.Records.Written);
    }
}
