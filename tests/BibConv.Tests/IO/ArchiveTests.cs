using static BibConv.Tests.Support.Iso2709Bytes;

namespace BibConv.Tests.IO;

public class ArchiveTests
{
    private static readonly byte[] Records = [.. Enumerable.Range(0, 3000).SelectMany(id => Book($"{id}"))];

    [Fact]
    public void Gzip_SeveralMembersAndPadding_AreOneFile()
    {
        var result = Conversion.Of([.. Archives.Gzip(Book("1")), .. Archives.Gzip(Book("2")), .. new byte[512]], "marc");

        Assert.Equal([.. Book("1"), .. Book("2")], result.Bytes);
        Assert.Empty(result.Codes);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(2000)]
    public void Gzip_CutOff_KeepsWhatWasReadAndIsAnError(int missing)
    {
        var result = Conversion.Of(Archives.Gzip(Records)[..^missing], "marc");

        Assert.Contains("truncated-input", result.Codes);
        Assert.InRange(result.Report.Records.Written, 1000, 3000);
        Assert.True(Records.AsSpan().StartsWith(result.Bytes));
    }

    [Fact]
    public void Gzip_FollowedByOtherData_IsAnError() => Assert.Equal(["truncated-input"], Conversion.Of([.. Archives.Gzip(Book("1")), .. Book("2")], "marc").Codes);

    [Fact]
    public void Zip_DamagedEntry_IsAnErrorAndTheNextIsRead()
    {
        var zip = Archives.Zip(("a.mrc", Book("1", "Alpha")), ("b.mrc", Book("2")));
        zip[zip.AsSpan().IndexOf("Alpha"u8)] = (byte)'O';

        var result = Conversion.Of(zip, "marc");

        Assert.Equal(("truncated-input", "-/a.mrc"), (result.Codes.Single(), result.Report.Problems[0].File));
        Assert.True(result.Bytes.AsSpan().EndsWith(Book("2")));
    }

    [Fact]
    public void Zip_CutOff_IsRefused() =>
        Assert.Contains("zip archive", Assert.Throws<ConversionException>(() => Conversion.Of(Archives.Zip(("a.mrc", Records))[..^40], "marc")).Message, StringComparison.Ordinal);
}
