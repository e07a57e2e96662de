namespace BibConv.Tests.Catalog;

public sealed class PicaStoreTests : IDisposable
{
    private readonly Library _library = new();

    public void Dispose() => _library.Dispose();

    [Theory]
    [InlineData("pica3", "dnb", false)]
    [InlineData("pica3", "gbv-2008", true)]
    [InlineData("pica-plain", "dnb", false)]
    [InlineData("pica-plain", "k10plus", false)]
    public void Export_StoredPica_IsReadInTheDialectOfItsDelivery(string format, string dialect, bool isNamed)
    {
        var pica = Conversion.OfFile(Repository.Fixture("multipart.line"), format, new() { Dialect = dialect }).Bytes;
        var options = new ConversionOptions { Dialect = isNamed ? dialect : null };

        _library.IngestFiles([_library.Folder.Write("delivery", pica)], options);

        Assert.Equal(Records(Conversion.Of(pica, "marc-line", options).Text), Records(_library.Export()));
        Assert.Equal(Records(Conversion.Of(pica, "pica3", options).Text), Records(_library.Export("pica3")));
    }

    /// <summary>A store exports by id, and in K10plus these records have none of their own.</summary>
    private static string[] Records(string text) => [.. text.Trim('\n').Split("\n\n").Order(StringComparer.Ordinal)];
}
