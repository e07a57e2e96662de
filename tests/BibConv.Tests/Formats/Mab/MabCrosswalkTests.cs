namespace BibConv.Tests.Formats.Mab;

public class MabCrosswalkTests
{
    [Fact]
    public Task Titles_ToMarc() => Verifier.Verify(Conversion.OfFile(Repository.Fixture("mab2-titles.ma2"), "marc-line").WithReport());

    [Fact]
    public Task Delivery_ToMab() => Verifier.Verify(Conversion.OfFile(Repository.Fixture("delivery.xml"), "mab2-disk").WithReport().Replace('\u001F', '$'));

    [Fact]
    public void WholePartLinks_SurviveBothDirections()
    {
        var marc = Conversion.OfFile(Repository.Fixture("mab2-titles.ma2"), "marc-line");

        Assert.Equal(8, Links(marc).Count(line => line[3] == ' '));
        Assert.Equal(Links(marc), Links(marc.To("mab2").To("marc-line")));

        static string[] Links(Conversion marc) => [.. marc.Lines.Where(line => line.StartsWith("00000", StringComparison.Ordinal) || line[..3] is "490" or "772" or "773" or "830").Select(line => line[3] == ' ' ? line : line[..20].Remove(5, 1))];
    }

    [Fact]
    public void NamesBeyondTheLastSlot_AreReportedAsDropped()
    {
        var result = Conversion.OfFields(string.Join('\n', Enumerable.Range(1, 27).Select(number => $"700 1  $a Name, {number} $4 aut")), "mab2-disk");

        Assert.Equal(("100bName, 1", "196aName, 25"), (result.Lines.First(line => line[0] == '1'), result.Lines[^1]));
        Assert.Equal(2, result.Report.Losses.Single(loss => loss.Source == "700$a").Count);
    }

    [Theory]
    [InlineData('n', 'p', 0, 1, 0)]
    [InlineData('d', 'h', 0, 0, 1)]
    [InlineData('u', 'h', 0, 0, 1)]
    [InlineData('c', 'h', 1, 0, 0)]
    public void StatusAndType_DecideARecordsFate(char status, char type, int written, int skipped, int deleted)
    {
        var records = Conversion.Of($"### 00000{status}M2.01200024      {type}\n001 1\n025a1\n331 Titel\n", "ntriples").Report.Records;

        Assert.Equal((written, skipped, deleted), (records.Written, records.Skipped, records.Deleted));
    }

    [Theory]
    [InlineData("025a7", "DE-101")]
    [InlineData("025a8\n025z7", "DE-600")]
    [InlineData("026 HBZ7", "DE-605")]
    [InlineData("026 (CH-000001-5)7", "CH-000001-5")]
    [InlineData("025a8\n026 DNB8", null)]
    public void Catalogue_IsTheIssuerOfTheRecordsOwnNumber(string fields, string? isil) => Assert.Equal(
        isil, Conversion.Of($"### 00000nM2.01200024      h\n001 7\n{fields}\n", "marc-line").Lines.SingleOrDefault(line => line.StartsWith("003 ", StringComparison.Ordinal))?[4..]);

    [Fact]
    public void UsersRow_MapsAFieldWithItsIndicator()
    {
        using var tables = new TempFolder();
        tables.Write("mab2/local.csv", "source,when,target,codec,direction,note\n081x,,note.text kind=summary,,read,\n");

        var result = Conversion.Of("### 00000nM2.01200024      h\n001 7\n081xKurz\n081yLang\n", "marc-line", new() { Mappings = tables.Path });

        Assert.Contains("520    $a Kurz", result.Lines);
        Assert.Equal("081y", Assert.Single(result.Report.Losses).Source);
    }
}
