using BibConv.Bytes;
using BibConv.Mapping;

namespace BibConv.Tests.Mapping;

public class CsvRowsTests
{
    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void OfBuiltIn_ReadsEveryTableAsCsvHelperDoes(string lineEnd)
    {
        Assert.NotEmpty(MappingSet.BuiltIn.Files);
        Assert.All(MappingSet.BuiltIn.Files, file =>
        {
            var text = Charsets.DecodeFile(file.Load()).ReplaceLineEndings(lineEnd);
            Assert.Equal(Show(CsvRows.OfAny(text, ",")), Show(CsvRows.OfBuiltIn(text)));
        });
    }

    private static List<string> Show(IEnumerable<CsvRow> rows) => [.. rows.Select(row => $"{row.Number} {row.HasOpenQuote} {string.Join('\u001F', row.Cells)}")];
}
