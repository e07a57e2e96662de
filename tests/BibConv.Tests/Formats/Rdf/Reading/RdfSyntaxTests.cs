using System.Text;
using System.Text.RegularExpressions;
using CsCheck;

namespace BibConv.Tests.Formats.Rdf.Reading;

public class RdfSyntaxTests
{
    private const string Title = "http://purl.org/dc/elements/1.1/title";
    private const string RdfStart = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:dc='http://purl.org/dc/elements/1.1/'>";

    private static readonly Conversion Sample = Conversion.OfFile(Repository.Fixture("linked-data.ttl"), "ntriples");

    public static TheoryData<string> Syntaxes => ["rdfxml", "turtle", "ntriples", "jsonld"];

    [Theory]
    [MemberData(nameof(Syntaxes))]
    public void WriteThenRead_IsTheIdentity(string syntax)
    {
        var marc = Conversion.OfFile(Repository.Fixture("delivery.xml"), "ntriples", new() { Provenance = true });
        foreach (var graph in (Conversion[])[Sample, marc])
            Assert.Equal(graph.Lines.Order(), graph.To(syntax).To("ntriples", new() { From = "rdf" }).Lines.Order());
    }

    [Theory]
    [MemberData(nameof(Syntaxes))]
    public void AnyLiteral_ComesBack(string syntax)
    {
        var words = Gen.OneOfConst("a", " ", "\\n", "\\r", "\\t", "\\\"", "'", "\\\\", "%", "%41", "<http://x>", "about=\\\"a:", "&amp;", "]]>", "ü", "e\u0301", "😀", " .", "#", "_:b", "2001-02-03T04:05:06Z");
        var texts = words.Array[0, 6].Select(parts => string.Concat(parts)).Where(text => syntax != "rdfxml" || !Regex.IsMatch(text, @"^( |\\[nrt])+$"));
        foreach (var (text, suffix) in Gen.Select(texts, Gen.OneOfConst("", "@sr-cyrl", "^^<http://www.w3.org/2001/XMLSchema#double>")).Cases(200))
        {
            var (line, keep) = ($"<http://a.example> <{Title}> \"{text}\"{suffix} .\n", new ConversionOptions { Unicode = UnicodeForm.Keep });
            Assert.Equal(line, Conversion.Of(line, syntax, keep).To("ntriples", keep).Text);
        }
    }

    [Theory]
    [MemberData(nameof(Syntaxes))]
    public void Iri_StaysAsWritten(string syntax)
    {
        var lines = string.Concat(((string[])["http://Example.org", "http://example.org:80/a/../%7Eb%2f", "urn:x:%41"]).Select(iri => $"<{iri}> <{Title}> <{iri}> .\n"));
        Assert.Equal(lines, Conversion.Of(lines, syntax).To("ntriples").Text);
    }

    [SkippableTheory]
    [InlineData("rdf-zdb/zdb-2022.rdf", "rdfxml")]
    [InlineData("rdf-2015/dnb__1022176307_lds.rdf", "rdfxml")]
    [InlineData("rdf-current/wapmh__more_data.ttl", "turtle")]
    [InlineData("rdf-2016-2018/verbannte__dump-excerpt.nt", "ntriples")]
    public void RealFile_GivesTheTriplesThatRaptorFinds(string name, string syntax)
    {
        using var temp = new TempFolder();
        var file = Repository.Shared($"data/dnb/{name}");
        var ours = temp.Write("ours.nt", Conversion.OfFile(file, "ntriples", new() { Unicode = UnicodeForm.Keep }).Bytes);
        Assert.Equal(Raptor(file, syntax), Raptor(ours, "ntriples"));

        static string[] Raptor(string path, string syntax) =>
            [.. Regex.Replace(Shell.Tool("rapper", "-q", "-i", syntax, path).Output.Replace("^^<http://www.w3.org/2001/XMLSchema#string>", ""), @"_:\S+", "_:").Split('\n').Distinct().Order()];
    }

    [Theory]
    [InlineData($$"""{"@graph": [{"@id": "x:1", "t": "A"}], "@context": {"t": "{{Title}}"}, "@id": "x:graph"}""")]
    [InlineData($$"""{"@id": "x:1", "t": "A", "@context": {"t": "{{Title}}"} }""")]
    [InlineData($$"""[{"@id": "x:1", "{{Title}}": [{"@value": "A"}]}]""")]
    [InlineData("PREFIX dc: <http://purl.org/dc/elements/1.1/>\n<x:1> dc:title '''A'''. # the end")]
    [InlineData($"@base <http://purl.org/dc/> . @prefix : <elements/1.1/> . <x:1> :title \"A\"^^<http://www.w3.org/2001/XMLSchema#string>.")]
    [InlineData("<rdf:Description xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:dc='http://purl.org/dc/elements/1.1/' rdf:about='x:1' dc:title='A'/>")]
    [InlineData("<searchRetrieveResponse xmlns:d='http://purl.org/dc/elements/1.1/'><recordData>" + RdfStart + "<rdf:Description rdf:about='x:1'><d:title>A</d:title></rdf:Description></rdf:RDF></recordData></searchRetrieveResponse>")]
    [InlineData("<searchRetrieveResponse><recordData>&lt;rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:dc='http://purl.org/dc/elements/1.1/'>&lt;rdf:Description rdf:about='x:1' dc:title='A'/>&lt;/rdf:RDF></recordData></searchRetrieveResponse>")]
    [InlineData(RdfStart + "<rdf:Description rdf:about='x:1'><dc:title><!-- a --><![CDATA[]]>A<?b?></dc:title></rdf:Description></rdf:RDF>")]
    public void OtherSpellings_GiveTheSameTriple(string input)
    {
        var result = Conversion.Of(input.Replace("x:1", "urn:x:1"), "ntriples");
        Assert.Empty(result.Report.Problems);
        Assert.Equal($"<urn:x:1> <{Title}> \"A\" .\n", result.Text);
    }

    [Theory]
    [InlineData("ntriples", "212 Seiten\"", "212 Seiten")]
    [InlineData("ntriples", "<https://d-nb.info/9000000025> <http://www.w3.org/1999", "https://d-nb.info/9000000025> <http://www.w3.org/1999")]
    [InlineData("turtle", "212 Seiten\"", "212 Seiten")]
    [InlineData("rdfxml", "212 Seiten</isbd:P1053>", "212 Seiten<isbd:P1053>")]
    [InlineData("jsonld", "\"212 Seiten\"", "212 Seiten\"")]
    public void BrokenRecord_CostsOnlyItselfAndCanBeRepaired(string syntax, string good, string bad)
    {
        using var temp = new TempFolder();
        var result = Conversion.Of(Sample.To(syntax).Text.Replace(good, bad), "ntriples", new() { Rejects = temp["rejects"] });

        Assert.Equal(Sample.Lines.Where(line => !line.StartsWith("<https://d-nb.info/9000000025>", StringComparison.Ordinal)), result.Lines);
        Assert.Equal(("bad-rdf", 2L), result.Report.Problems.Select(problem => (problem.Code, problem.Record.Value)).Single());
        var repaired = Conversion.Of(File.ReadAllText(temp["rejects"]).Replace(bad, good), "ntriples");
        Assert.Equal(Sample.Lines.Order(), result.Lines.Concat(repaired.Lines).Order());
    }

    [Theory]
    [MemberData(nameof(Syntaxes))]
    public void InputThatEndsInABlankNode_GivesNoHalfRecord(string syntax)
    {
        var text = Sample.To(syntax).Text;
        var result = Conversion.Of(text[..text.LastIndexOf("Käfer, Jördis", StringComparison.Ordinal)], "ntriples");
        Assert.Equal((2, 1), (result.Report.Records.Written, result.Report.Records.Rejected));
        Assert.DoesNotContain("9000000033", result.Text);
    }

    [Theory]
    [MemberData(nameof(Syntaxes))]
    public void OtherEncodingsAndLineEnds_GiveTheSameRecords(string syntax)
    {
        var (text, expected) = (Sample.To(syntax).Text, Sample.To("marc-line").Text);
        Assert.Equal(expected, Conversion.Of([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text.ReplaceLineEndings("\r\n"))], "marc-line").Text);
        var latin = Conversion.Of(Encoding.Latin1.GetBytes(text.ReplaceLineEndings("\r")), "marc-line");
        Assert.Equal(expected, latin.Text);
        Assert.Contains("encoding-mismatch", latin.Codes);
    }

    [Fact]
    public void EnvelopeRecords_StayApartAndDeletionsAreKept()
    {
        var result = Conversion.Of($"<OAI-PMH><ListRecords>{Record("", "Old")}{Record("", "New")}{Record("status='deleted'", "Gone")}"
            + "<record><header status='deleted'><identifier>oai:dnb.de/x/2</identifier></header></record></ListRecords></OAI-PMH>", "marc-line");

        Assert.Equal("nndd", string.Concat(result.Lines.Where(line => line.EndsWith("4500", StringComparison.Ordinal)).Select(leader => leader[5])));
        Assert.Equal(["110 2  $a Old", "110 2  $a New", "110 2  $a Gone"], result.Lines.Where(line => line.StartsWith("110", StringComparison.Ordinal)));

        static string Record(string status, string name) =>
            $"<record><header {status}><identifier>oai:dnb.de/x/1</identifier></header><metadata>{RdfStart}<rdf:Description rdf:about='https://d-nb.info/1' dc:title='T'><dc:creator rdf:nodeID='a'/></rdf:Description>"
            + $"<rdf:Description rdf:nodeID='a' xmlns:f='http://xmlns.com/foaf/0.1/' f:name='{name}'/></rdf:RDF></metadata></record>";
    }

    [Fact]
    public void BlankLabels_DifferBetweenFiles() =>
        Assert.NotEqual(Conversion.Of($"_:a <{Title}> \"A\" .", "ntriples").Text.Split(' ')[0], Conversion.Of($"_:a <{Title}> \"B\" .", "ntriples").Text.Split(' ')[0]);

    [Theory]
    [InlineData("@prefix : <urn:x:> . :a :b :c . :d :e ", "[ :e ", ":f", "]", " .")]
    [InlineData(RdfStart + "<rdf:Description rdf:about='urn:x:a' dc:title='A'/>", "<dc:a>", "", "</dc:a>", "</rdf:RDF>")]
    [InlineData("[{\"@id\": \"urn:x:a\", \"urn:x:b\": 1}, ", "{\"urn:x:e\": ", "1", "}", "]")]
    public void DeepNesting_IsRefused(string start, string open, string core, string close, string end)
    {
        var result = Conversion.Of(start + string.Concat(Enumerable.Repeat(open, 50_000)) + core + string.Concat(Enumerable.Repeat(close, 50_000)) + end, "ntriples");
        Assert.Equal(1, result.Report.Records.Written);
        Assert.Equal(["limit-exceeded"], result.Codes);
    }

    [Fact]
    public void ContextsAndEntities_AreNeverFetched()
    {
        using var temp = new TempFolder();
        var address = new Uri(temp.Write("outside", $$"""{"@context": {"t": "{{Title}}"} }""")).AbsoluteUri;
        var json = Conversion.Of($$"""{"@context": "{{address}}", "@id": "urn:x:1", "t": "A"}""", "ntriples");
        var xml = Conversion.Of($"<!DOCTYPE r [<!ENTITY e SYSTEM '{address}'>]>{RdfStart}<rdf:Description rdf:about='urn:x:1'><dc:title>&e;</dc:title></rdf:Description></rdf:RDF>", "ntriples");

        Assert.Equal("", json.Text + xml.Text);
        Assert.Contains("never fetched", json.Report.Problems.Single().Message);
        Assert.Contains("undeclared entity", xml.Report.Problems.Single().Message);
    }

    [Theory]
    [MemberData(nameof(Syntaxes))]
    public void RelativeIri_BecomesTextWithAWarning(string syntax)
    {
        var result = Conversion.Of(Conversion.Of($"<urn:x:1> <{Title}> <urn:x:2> .", syntax).Text.Replace("urn:x:2", "www.example.org"), "ntriples");
        Assert.Equal($"<urn:x:1> <{Title}> \"www.example.org\" .\n", result.Text);
        Assert.Equal(["bad-iri"], result.Codes);
    }

    [Fact]
    public void JsonKeyWithoutMeaning_IsReported() =>
        Assert.Contains("colour", Conversion.Of($$"""{"@id": "urn:x:1", "{{Title}}": "A", "colour": "red"}""", "ntriples").Report.Problems.Single().Message);

    [Theory]
    [MemberData(nameof(Syntaxes))]
    public void NoMutation_BreaksTheReader(string syntax) =>
        Assert.All(Mutations.Of(Sample.To(syntax).Bytes).Cases(120), input => Mutations.Survives(input, syntax));
}
