using System.Globalization;
using CsvHelper;

namespace BibConv.Tests.Formats.Csv;

public class CsvTests
{
    [Fact]
    public void Columns_SelectPartsByCondition()
    {
        var result = Conversion.OfFields("020    $a 3000000003\n022    $a 0000-0019\n100 1  $a Käfer, Jördis $4 aut $4 ill\n700 1  $a Roth, Ute $4 ill\n700 1  $a Ott, Jan $4 trl",
            "csv", new() { Columns = "Record.ID, identifier.value kind=issn, agent role=ill, edition.text" });

        Assert.Equal("\uFEFFRecord.ID,identifier.value kind=issn,agent role=ill,edition.text\r\n1,0000-0019,\"Käfer, Jördis | Roth, Ute\",\r\n", result.Text);
        Assert.Contains(result.Report.Losses, loss => loss is { Source: "020$a", Reason: "not in target" });
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+49", "'+49")]
    [InlineData("-1", "'-1")]
    [InlineData("@home", "'@home")]
    [InlineData("＝1", "'＝1")]
    [InlineData("\u0098=\u009C1", "'=1")]
    [InlineData("a;=1+1", "a;'=1+1")]
    [InlineData("a;\"=1", "a;'\"=1")]
    [InlineData("E = mc², \"so\" ; - ja", "E = mc², \"so\" ; - ja")]
    public void Cell_CannotRunAsFormula(string title, string cell)
    {
        using var parser = new CsvParser(new StringReader(Conversion.OfFields($"245 00 $a {title}", "csv", new() { Columns = "record.id,title.main" }).Lines[1]), CultureInfo.InvariantCulture);
        Assert.True(parser.Read());
        Assert.Equal(["1", cell], parser.Record);
    }

    [Theory]
    [InlineData("titel", "no element 'titel'")]
    [InlineData("title.mian", "no part 'mian'")]
    [InlineData("title.main agent.name", "commas between columns")]
    [InlineData(" , ", "at least one")]
    public void Columns_NameTheMistake(string columns, string message) =>
        Assert.Contains(message, Assert.Throws<ConversionException>(() => Conversion.OfFields("245 00 $a x", "csv", new() { Columns = columns })).Message);
}
