namespace BibConv.Tests.Formats.Rdf;

public class RdfWritingTests
{
    private const string Self = "<https://d-nb.info/1> ";
    private const string Dc = "http://purl.org/dc/elements/1.1/", Terms = "http://purl.org/dc/terms/";

    [Theory]
    [InlineData("dnb")]
    [InlineData("dnb-classic")]
    [InlineData("zdb")]
    public Task Turtle_Delivery(string profile) =>
        Verify(Conversion.OfFile(Repository.Fixture("delivery.xml"), "turtle", new() { RdfProfile = profile }).WithReport()).UseParameters(profile);

    [Theory]
    [InlineData("turtle")]
    [InlineData("rdfxml")]
    [InlineData("ntriples")]
    [InlineData("jsonld")]
    public Task Syntax_MultipartExamples(string syntax) =>
        Verify(Conversion.OfFile(Repository.Fixture("multipart.line"), syntax, new() { RdfProfile = "dnb-classic" }).Text).UseParameters(syntax);

    [Fact]
    public Task Turtle_RecordWithIsbdPunctuation() =>
        Verify(Conversion.OfFile(Repository.Fixture("other-library.mrk"), "turtle", new() { BaseIri = "https://tide.example/record/" }).WithReport());

    [Fact]
    public void Classic_MultipartExamples_HasThePrintedTriples()
    {
        string[] printed =
        [
            $"<http://d-nb.info/1004352115> <{Terms}language> <http://id.loc.gov/vocabulary/iso639-2/eng> .",
            $"<http://d-nb.info/1004352115> <{Terms}isPartOf> <http://d-nb.info/1003725309> .",
            $"<http://d-nb.info/1004352115> <{Dc}title> \"Level crossing\" .",
            "<http://d-nb.info/1004352115> <http://iflastandards.info/ns/isbd/elements/P1053> \"176 S.\" .",
            $"<http://d-nb.info/1004354142> <{Terms}language> <http://id.loc.gov/vocabulary/iso639-2/ger> .",
            $"<http://d-nb.info/1004354142> <{Dc}title> \"30 Minuten Zeitmanagement für Chaoten\" .",
            $"<http://d-nb.info/1004354142> <{Terms}creator> <http://d-nb.info/gnd/121762270> .",
            "<http://d-nb.info/1004354142> <http://iflastandards.info/ns/isbd/elements/P1053> \"80 S.\" .",
            $"<http://d-nb.info/1004354142> <{Terms}isPartOf> <http://d-nb.info/1004801661> .",
            $"<http://d-nb.info/1004354142> <{Terms}isPartOf> \"30-Minuten-Reihe\" .",
        ];

        var result = Conversion.OfFile(Repository.Fixture("multipart.line"), "ntriples", new() { RdfProfile = "dnb-classic" });

        Assert.Empty(printed.Except(result.Lines));
        Assert.DoesNotContain("https://d-nb.info", result.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("turtle")]
    [InlineData("rdfxml")]
    [InlineData("jsonld")]
    public void Syntax_AwkwardText_ParsesToTheSameGraph(string syntax)
    {
        const string Title = "\"a\" \\ <b> & ]]> } \t x\ny\r 𝔘 \u0085.";
        var source = Conversion.OfFields("245 00 $a \"a\" \\ <b> & ]]> } {U+0009} x{U+000A}y{U+000D} 𝔘 \u0085.\n100 1  $a O'Brien, \"Ü\"\n856 40 $u http://a.example/?a=1&b='2'", "marcxml");

        var graph = Triples.ByDotNetRdf(source.To(syntax).Text, syntax);

        Assert.Contains(graph.Triples, triple => triple.Object is VDS.RDF.ILiteralNode { Value: Title });
        Assert.Equal(Triples.WithoutLabels(Triples.ByDotNetRdf(source.To("ntriples").Text, "ntriples")), Triples.WithoutLabels(graph));
    }

    [Theory]
    [InlineData("  http://a.example/x  ", "<http://a.example/x>", false)]
    [InlineData("http://a.example/a b[1]<2>", "<http://a.example/a%20b%5B1%5D%3C2%3E>", true)]
    [InlineData("http://a.example/Bücher", "<http://a.example/B%C3%BCcher>", true)]
    [InlineData("http://bücher.example/", "<http://xn--bcher-kva.example/>", true)]
    [InlineData("http://a.example/100%/a%20b#c#d", "<http://a.example/100%25/a%20b#c%23d>", true)]
    [InlineData("http://a.example:8080/?q=1", "<http://a.example:8080/?q=1>", false)]
    [InlineData("www.a.example/x", "\"www.a.example/x\"", true)]
    [InlineData("http://a b.example/", "\"http://a b.example/\"", true)]
    [InlineData("http://a.example:port/", "\"http://a.example:port/\"", true)]
    [InlineData("Volltext: siehe dort", "\"Volltext: siehe dort\"", true)]
    public void Address_IsTrimmedEncodedOrText(string address, string expected, bool isReported)
    {
        var result = Conversion.OfFields($"856 40 $u {address}", "ntriples");

        Assert.Contains($"{Self}<http://xmlns.com/foaf/0.1/primaryTopic> {expected} .", result.Lines);
        Assert.Equal(isReported ? ["bad-iri"] : [], result.Codes);
    }

    [Fact]
    public void Code_UnfitForAnIri_IsTextAndReported()
    {
        var result = Conversion.OfFields("041    $a [ger]", "ntriples");

        Assert.Contains($"{Self}<{Terms}language> \"[ger]\" .", result.Lines);
        Assert.Equal(["bad-iri"], result.Codes);
    }

    [Fact]
    public void BlankNodes_OfTwoFiles_DoNotCollide()
    {
        static string[] Labels(string id, string name) => [.. Conversion.Of($"00000nam a2200000 c 4500\n001 {id}\n003 DE-101\n100 1  $a {name}", "ntriples")
            .Lines.Where(line => line.StartsWith("_:", StringComparison.Ordinal)).Select(line => line.Split(' ')[0])];

        Assert.StartsWith("_:DE-101_7_", Assert.Single(Labels("7", "Alt, Ada")), StringComparison.Ordinal);
        Assert.Equal(Labels("7", "Alt, Ada"), Labels("7", "Alt, Ada"));
        Assert.NotEqual(Labels("7", "Alt, Ada"), Labels("8", "Alt, Ada"));
        Assert.NotEqual(Labels("7", "Alt, Ada"), Labels("7", "Neu, Nia"));
    }

    [Theory]
    [InlineData("245 00 $a {U+0098}Die{U+009C} Räuber")]
    [InlineData("245 04 $a Die Räuber")]
    [InlineData("245 00 $a <<Die>> Räuber")]
    [InlineData("245 00 $a Die Ra\u0308uber")]
    public void Title_HasNoMarksAndIsComposed(string field)
    {
        var result = Conversion.Of($"00000nam a2200000 c 4500\n001 1\n003 AT-OBV\n{field}", "ntriples", new() { BaseIri = "https://o.example/" });

        Assert.Contains($"<https://o.example/1> <{Dc}title> \"Die Räuber\" .", result.Lines);
    }

    [Fact]
    public void ForeignIds_NeverBecomeDnbIris()
    {
        const string Record = "00000nam a2200000 cc4500\n001 1004352115\n003 XX-1\n245 00 $a T\n773 08 $w 1003725309\n830  0 $a R $w (YY-2)55";

        var (without, with) = (Conversion.Of(Record, "ntriples"), Conversion.Of(Record, "ntriples", new() { BaseIri = "https://x.example/" }));

        Assert.Equal(["unknown-catalogue"], without.Codes);
        Assert.DoesNotContain("d-nb.info", without.Text + with.Text, StringComparison.Ordinal);
        Assert.Contains($"<https://x.example/1004352115> <{Terms}isPartOf> <https://x.example/1003725309> .", with.Lines);
        Assert.Contains($"<https://x.example/1004352115> <{Terms}isPartOf> <urn:bibconv:record:YY-2:55> .", with.Lines);
    }

    [Fact]
    public void Isil_NamesTheCatalogueOfRecordsWithout003() =>
        Assert.StartsWith(Self, Conversion.Of("00000nam a2200000 c 4500\n001 1\n245 00 $a T", "ntriples", new() { Isil = "DE-101" }).Text, StringComparison.Ordinal);

    [Fact]
    public void MissingId_IsDerivedFromTheRecord()
    {
        var result = Conversion.Of("00000nam a2200000 c 4500\n245 00 $a A\n\n00000nam a2200000 c 4500\n245 00 $a B", "ntriples", new() { Isil = "DE-101" });

        Assert.Equal(2, result.Lines.Where(line => line.Contains("title>", StringComparison.Ordinal)).Select(line => line.Split(' ')[0]).Distinct().Count());
        Assert.Equal(2, result.Report.ProblemCounts["missing-id"]);
        Assert.DoesNotContain("d-nb.info", result.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("$g DDR")]
    [InlineData("$9 g:DDR")]
    public void Qualifier_InEitherSubfield_IsPartOfTheHeading(string qualifier) =>
        Assert.Contains("\"Deutschland (DDR). Volksarmee\"", Conversion.OfFields($"110 1  $a Deutschland {qualifier} $b Volksarmee", "ntriples").Text, StringComparison.Ordinal);

    [Theory]
    [InlineData("ntriples")]
    [InlineData("marc-line")]
    public void MinConfidence_LeavesOutOnlyWeakSubjects(string format)
    {
        var result = Conversion.OfFile(Repository.Fixture("delivery.xml"), format, new() { MinConfidence = 0.5 });

        Assert.Contains("4002405-2", result.Text, StringComparison.Ordinal);
        Assert.DoesNotContain("4043016-9", result.Text, StringComparison.Ordinal);
        Assert.DoesNotContain("0,204", result.Text, StringComparison.Ordinal);
        // The four subfields of the 650 and the six of its 883.
        Assert.Equal(10, result.Report.Losses.Where(loss => loss.Reason.Contains("--min-confidence", StringComparison.Ordinal)).Sum(loss => loss.Count));
    }

    [Fact]
    public Task Provenance_OnAnyField() => Verify(Conversion.OfFields("""
        082 74 $8 1\p $a 610 $q DE-101 $2 23sdnb
        700 1  $8 2\p $0 (DE-588)9000000100 $a Möwenstein, Irmgard $4 edt
        883 0  $8 1\p $a maschinell gebildet $c 0,997 $d 20140311 $q DE-101
        883 2  $8 2\p $a dnb $d 20240220 $q DE-101 $u https://d-nb.info/provenance/plan#dnb
        883 1  $8 3\p $a verwaist
        """, "turtle", new() { Provenance = true }).WithReport());

    [Theory]
    [InlineData(@"$8 3\p $8 4\p", new string[0])]
    [InlineData(@"$8 3\p", new[] { "broken-field-link" })]
    [InlineData(@"$8 5\p $8 4\p", new[] { "broken-field-link", "broken-field-link" })]
    public void Provenance_MayReachItsFieldThroughAnother(string links, string[] codes) => Assert.Equal(codes, Conversion.OfFields($"""
        650  7 $8 3\p $a Möwe
        883 0  {links} $a emagnd
        883 0  $8 4\p $a emagnd
        """, "ntriples").Codes);

    [Fact]
    public void OtherKindsOfRecord_AreSkippedOrDeleted()
    {
        var result = Conversion.Of(string.Join("\n\n", ((string[])["nam", "nz ", "ny ", "dam"]).Select(kind => $"00000{kind} a2200000 c 4500\n001 1\n003 DE-101")), "ntriples");

        var records = result.Report.Records;
        Assert.Equal((4, 1, 2, 1, 2), (records.Read, records.Written, records.Skipped, records.Deleted, result.Report.Values.Read));
    }
}
