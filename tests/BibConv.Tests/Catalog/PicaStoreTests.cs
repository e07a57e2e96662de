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

        Assert.Equal(Conversion.Of(pica, "marc-line", options).Text, _library.Export());
        Assert.Equal(Conversion.Of(pica, "pica3", options).Text, _library.Export("pica3"));
    }
}
