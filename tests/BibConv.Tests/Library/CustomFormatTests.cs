using BibConv.Tests.Support;

namespace BibConv.Tests.Library;

public class CustomFormatTests
{
    static CustomFormatTests() => Converter.Register(new CustomFormat("cards")
    {
        Read = (line, record) =>
        {
            var cells = line.Split('|') is { Length: 3 } three ? three : throw new FormatException("a card has three cells");
            record.Add("record", ("id", cells[0]), ("catalogue", "DE-101"));
            record.Add("title", ("main", cells[1]));
            record.Add(cells[2], ("text", "a note"));
        },
        Write = record => $"{record.Take("record", "id")[0]}|{string.Concat(record.Take("title", "main"))}",
    });

    [Fact]
    public void RegisteredFormat_IsRead_AndItsBadRecordsAreRejected()
    {
        var conversion = Conversion.Of("1|Fähren|note\r\nbroken\n2|Wehre|nothing\n\n3|Mühlen|note", "marc-line", new() { From = "cards" });

        Assert.Equal(["245 00 $a Fähren", "245 00 $a Mühlen"], conversion.Lines.Where(line => line.StartsWith("245", StringComparison.Ordinal)));
        Assert.Equal([(2L, "a card has three cells"), (3L, "the model has no element 'nothing'")], conversion.Report.Problems.Select(problem => (problem.Record!.Value, problem.Message)));
    }

    [Fact]
    public void RegisteredFormat_IsWritten_AndWhatItLeavesIsReported()
    {
        var conversion = Conversion.OfFile(Repository.Fixture("digitised-set.line"), "cards");

        Assert.Equal("set-17|Chronik der Stadt Auenfurt\n", conversion.Text);
        Assert.Contains(conversion.Report.Losses, loss => loss is { Source: "533$c", Reason: "not in target" });
        Assert.DoesNotContain(conversion.Report.Losses, loss => loss.Source == "245$a");
    }

    [Fact]
    public void TakenName_IsRefused() => Assert.Throws<ArgumentException>(() => Converter.Register(new CustomFormat("MARC") { Write = _ => "" }));

    [Fact]
    public void Read_GivesTheModel_AndTellsOfBadRecords()
    {
        using var input = new MemoryStream([.. Iso2709Bytes.Book("1", "Fähren"), .. Iso2709Bytes.Book("2", "Wehre"), .. Iso2709Bytes.Book("3")[..30]]);
        List<Problem> problems = [];

        var titles = Converter.Read(input, problems.Add).SelectMany(record => record.Take("title", "main")).ToList();

        Assert.Equal(["Fähren", "Wehre"], titles);
        Assert.Equal("truncated-record", Assert.Single(problems).Code);
    }
}
