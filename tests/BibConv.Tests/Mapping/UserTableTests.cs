using System.Text;

namespace BibConv.Tests.Mapping;

public sealed class UserTableTests : IDisposable
{
    private const string Header = "source,when,target,codec,direction,note\n";
    private const string Clean = Header + "591$a,,note.text,,both,\"Notiz, intern\"\n590$a,,,,ignore,nur für uns\n001,,record.id,,both,\n";

    private readonly TempFolder _folder = new();

    public static TheoryData<string, string> SavedBySpreadsheets => new()
    {
        { "utf-8", Clean },
        { "utf-8", "\uFEFF" + Clean.Replace("\n", "\r\n") },
        { "utf-8", Clean.Replace('\n', '\r') },
        { "utf-16", "\uFEFF" + Clean.Replace(',', '\t') },
        { "iso-8859-1", Clean.Replace(',', ';').Replace("001", "1") },
        { "utf-8", "sep=;\nUnsere Tabelle;;;;;\n;;;;;\n\n" + Clean.Replace(',', ';').Replace("\n", "\n;;;;;\n") },
        { "utf-8", " Source , WHEN,Target,Codec,DIRECTION,Note,,\n" + Clean[Header.Length..].Replace("both", " Both ") },
        { "utf-8", "note,direction,target,source,Kommentar\n,,note.text,591$a,x\nnur für uns,ignore,,590$a\n" },
    };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(SavedBySpreadsheets))]
    public void Table_AsSpreadsheetsSaveIt_GivesTheSameResult(string encoding, string text)
    {
        _folder.Write("marc/Local.CSV", Encoding.GetEncoding(encoding).GetBytes(text));

        var result = Convert("590    $a x\n591    $a Beleg fehlt");

        Assert.Contains("<https://d-nb.info/1> <http://rdaregistry.info/Elements/u/P60470> \"Beleg fehlt\" .", result.Lines);
        var loss = Assert.Single(result.Report.Losses);
        Assert.Equal(("590$a", "ignored", "nur für uns"), (loss.Source, loss.Outcome, loss.Reason));
    }

    [Fact]
    public void File_WithABuiltInName_ReplacesThatFile()
    {
        _folder.Write("marc/5xx.csv", Header + "501$a,,note.text,,both,\n");

        Assert.Equal(("500$a", "no mapping"), Convert("500    $a x\n501    $a y").Report.Losses.Select(loss => (loss.Source, loss.Reason)).Single());
    }

    [Fact]
    public void NewElement_IsDeclaredAndMappedByTablesAlone()
    {
        _folder.Write("model.local.csv", "element,part\naward,\naward,name\n");
        _folder.Write("prefixes.local.csv", "prefix,iri\nex,https://example.org/ns#\n");
        _folder.Write("marc/local.csv", Header + "586$a,ind1=#,award.name,,both,\n");
        _folder.Write("rdf/local.csv", Header + "ex:award,,award.name,,both,\n");
        _folder.Write("iris.local.csv", "isil,use,iri\nDE-101,record,https://mirror.example/{id}#it\n");

        Assert.Contains("<https://mirror.example/1#it> <https://example.org/ns#award> \"Preis\" .", Convert("586    $a Preis").Lines);
    }

    [Fact]
    public void Hierarchy_DrivesTheLinks()
    {
        _folder.Write("hierarchy.csv", File.ReadAllText(Path.Join(Repository.Root, "mappings", "hierarchy.csv")).Replace("dcterms:isPartOf", "schema:isPartOf"));

        Assert.Contains("<https://d-nb.info/1> <http://schema.org/isPartOf> <https://d-nb.info/2> .", Convert("773 08 $w (DE-101)2").Lines);
    }

    [Theory]
    [InlineData("marc/x.csv", "591$a,,notiz.text,,both,", "row 3: model.csv declares no element 'notiz'")]
    [InlineData("marc/x.csv", "591$a,,note.txt,,both,", "row 3: the element 'note' has no part 'txt'")]
    [InlineData("marc/x.csv", "591$a,,note.text,rot13,both,", "row 3: 'rot13' is neither a codec")]
    [InlineData("marc/x.csv", "591$a,,note.text,,sideways,", "row 3: 'sideways' is no direction")]
    [InlineData("marc/x.csv", "591$a,,,,ignore,", "row 3: an ignored value needs its reason")]
    [InlineData("marc/x.csv", "5911$a,,note.text,,both,", "row 3: '5911' is no tag")]
    [InlineData("marc/x.csv", "591$,,note.text,,both,", "row 3: '591$' is no source")]
    [InlineData("marc/x.csv", "591,,note.text,,both,", "row 3: a whole field maps to an element")]
    [InlineData("marc/x.csv", "591$a,indicator=1,note.text,,both,", "row 3: 'indicator=1' is no condition")]
    [InlineData("marc/x.csv", "591$a,,note.text,,both,one, two", "row 3: the row has more cells than the header")]
    [InlineData("marc/x.csv", "591$a,,note.text,,both,\"open\n592$a,,note.text,,both,", "row 3: a quotation mark is opened")]
    [InlineData("rdf/x.csv", "nope:x,,note.text,,both,", "row 3: 'nope:x' is neither a name with a prefix")]
    [InlineData("rdf/x.csv", "dc:x,level=big,note.text,,both,", "row 3: 'level=big' is no condition")]
    [InlineData("rdf/x.csv", "dc:x,,note,,both,", "row 3: '' is no codec for a whole element")]
    [InlineData("marc21.csv", "591$a,,note.text,,both,", "the file belongs to no table")]
    public void Mistake_NamesFileRowAndCause(string name, string row, string expected)
    {
        var path = _folder.Write(name, $"{Header}\n{row}\n");

        var message = Assert.Throws<ConversionException>(() => Convert("245 00 $a T")).Message;

        Assert.StartsWith(path, message, StringComparison.Ordinal);
        Assert.Contains(expected, message, StringComparison.Ordinal);
    }

    private Conversion Convert(string fields) => Conversion.OfFields(fields, "ntriples", new() { Mappings = _folder.Path });
}
