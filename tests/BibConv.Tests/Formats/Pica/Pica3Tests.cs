using System.Text.Json;
using CsCheck;

namespace BibConv.Tests.Formats.Pica;

public class Pica3Tests
{
    public static TheoryData<string> Dialects => ["dnb", "k10plus", "gbv-2008"];

    /// <summary>The markers are those of the field directories.</summary>
    [Theory]
    [InlineData("dnb", "4000 Das @Meer // Institut [[Tonträger]] : Lieder = The sea / von A : B", "021A $aDas @Meer$eInstitut$nTonträger$dLieder$fThe sea$hvon A : B")]
    [InlineData("dnb", "4000 #12#!900000104!Werke : Auswahl", "021A $x12$9900000104$8Werke : Auswahl")]
    [InlineData("dnb", "3011 Moor, Anna /von <Gräfin> [Hrsg.]", "028C/01 $dAnna$cvon$aMoor$lGräfin$BHrsg.")]
    [InlineData("dnb", "3010 !900000201!Moor, Anna [Tp1] [Übers.]", "028C $9900000201$8Moor, Anna [Tp1]$BÜbers.")]
    [InlineData("dnb", "2000 3-00-000070-4*(Band 1)kart.", "004A $03-00-000070-4$cBand 1$fkart.")]
    [InlineData("dnb", "4024 /v1/b1950/V4/E1953; /v9/b1960-", "031N $d1$j1950$n4$k1953$0$d9$j1960$6")]
    [InlineData("dnb", "4181 #17#!900000120!Reihe ; ZDB-ID: 9-1 ; Bd. 7", "036F/01 $x17$9900000120$8Reihe ; ZDB-ID: 9-1$lBd. 7")]
    [InlineData("k10plus", "4070 $v59$j2017$a4$p334-338", "031A $d59$j2017$e4$h334-338")]
    [InlineData("k10plus", "4030 Kiel$pRostock$nFördeverlag", "033A $pKiel$pRostock$nFördeverlag")]
    [InlineData("k10plus", "2240 GBV: 900000406", "007G $iGBV$0900000406")]
    [InlineData("k10plus", "5301 !900000406!35.01$jChemie$ADE-7", "045Q/01 $9900000406$835.01$$jChemie$ADE-7")]
    [InlineData("k10plus", "4000 $T01$UCyrl%%Мир : труд$dпоэма", "021A $T01$UCyrl$aМир : труд$dпоэма")]
    [InlineData("gbv-2008", "3000 Anna/von@Moor!900000805!Anna/von@Moor", "028A $dAnna$cvon$aMoor$9900000805$8Anna/von@Moor")]
    [InlineData("gbv-2008", "4065 XA-DE#SUB <8 POL III, 7>", "009A $bXA-DE$cSUB$a8 POL III, 7")]
    [InlineData("gbv-2008", "1100 1993 $ 1993-", "011@ $a1993$n1993-")]
    public void Line_IsItsFieldInBothDirections(string dialect, string pica3, string plus)
    {
        Assert.Equal([plus], Conversion.Of(pica3, "pica-plain", new() { From = "pica3", Dialect = dialect }).Lines);
        Assert.Equal([pica3], Conversion.Of(plus, "pica3", new() { Dialect = dialect }).Lines);
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public void Fixture_IsDetectedAndSurvivesPicaPlus(string dialect)
    {
        var text = PicaText.Fixture($"{dialect}.pica3");

        var plus = Conversion.Of(text, "pica-plain");

        Assert.Empty(plus.Codes);
        Assert.Contains($"dialect {dialect} ", Assert.Single(plus.Report.Notes), StringComparison.Ordinal);
        Assert.Equal(text.Replace("\nund ", " und ").Replace("\n00708", "00708"), plus.To("pica3").Text);
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public void ValueWithMarkers_ComesBackAsItWas(string dialect)
    {
        var value = Gen.OneOfConst(" : ", " / ", " ; ", " = ", "$", "$a", "#1#", "|a|", ", ", " <x>", "*", "@", "[", "]", "word").Array[1, 4].Select(pieces => string.Concat(pieces) + "z");
        Gen.Select(Gen.OneOfConst(("021A", "adh"), ("033A", "ppn"), ("036E", "al"), ("028A", "daB"), ("004A", "0f")), value.Array[3]).Check(120, sample =>
        {
            var ((tag, codes), values) = sample;
            var json = JsonSerializer.Serialize<string[][]>([["003@", null, "0", "1"], [tag, null, .. codes.SelectMany((code, i) => new[] { $"{code}", values[i] })]]);

            var back = Conversion.Of(json, "pica3", new() { Dialect = dialect }).To("pica-json", new() { Dialect = dialect });

            Assert.Empty(PicaText.Missing(PicaText.FromJson(Conversion.Of(json, "pica-json"))[0], PicaText.FromJson(back)[0]));
        });
    }

    [Theory]
    [InlineData("Titel : mit Zeichen", "4000 $aTitel : mit Zeichen$hA")]
    [InlineData("Siehe !900000104! dort", "4000 Siehe !900000104! dort / A")]
    public void ValueWithAMarker_IsReported(string title, string line)
    {
        var result = Conversion.Of($"021A $a{title}$hA", "pica3", new() { Dialect = "dnb" });

        Assert.Equal([line], result.Lines);
        Assert.Equal(["ambiguous-marker"], result.Codes);
    }

    [Fact]
    public void UnknownField_IsReportedAndSurvivesOnlyInPica3()
    {
        const string Record = "0500 Aau\n4000 Titel$dZusatz\n4999 Eigenes $x Feld\n\n";

        var (same, plus) = (Conversion.Of(Record, "pica3"), Conversion.Of(Record, "pica-plain"));

        Assert.Equal((Record, "unknown-field"), (same.Text, Assert.Single(same.Codes)));
        Assert.Equal(("4999", "dropped"), Assert.Single(plus.Report.Losses) is var loss ? (loss.Source, loss.Outcome) : default);
    }

    [Fact]
    public void DollarBeforeADigit_IsText() =>
        Assert.Equal(["002@ $0Aau", "209G/01 $a27$$0080"], Conversion.Of("0500 Aau\n8200 27$0080\n", "pica-plain", new() { Dialect = "k10plus" }).Lines);

    [Fact]
    public void UnclearDialect_NamesTheOption()
    {
        var problem = Assert.Single(Conversion.Of("0100 900000104\n4000 Titel\n", "marcxml").Report.Problems);

        Assert.Equal("unclear-dialect", problem.Code);
        Assert.Contains("--dialect", problem.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("4201 Auch im Netz unter der Adresse http://example.org/ein/langer/\nweg.html zu lesen", "langer/weg.html zu lesen")]
    [InlineData("4201 Auch im Netz unter der Adresse http://example.org/ein/langer/weg\nund im Lesesaal", "weg und im Lesesaal")]
    [InlineData("4201 Der erste Druck, von dem sich kein Exemplar erhalten hat, erschien\n1886 in Wien\n4221 In Fraktur", "erschien 1886 in Wien")]
    public void WrappedLine_IsJoined(string lines, string end) =>
        Assert.EndsWith(end, Conversion.Of($"0500 Aau\n{lines}", "pica-plain", new() { Dialect = "gbv-2008" }).Lines[1], StringComparison.Ordinal);

    [Fact]
    public void Copies_KeepTheirLibraryAndNumber()
    {
        const string Plus = "002@ $0Aau\n101@ $a20\n208@/01 $a01-02-03$bz\n209A/01 $aX 1$x00\n209A/02 $aX 2$x09\n101@ $a21\n203@/01 $07\n\n";

        var pica3 = Conversion.Of(Plus, "pica3", new() { Dialect = "gbv-2008" });

        Assert.Equal(["0500 Aau", "101@ $a20", "7001 01-02-03 : z", "7100 X 1", "7002", "7109 X 2", "101@ $a21", "7001", "7800 7"], pica3.Lines);
        Assert.Equal(Plus, pica3.To("pica-plain", new() { Dialect = "gbv-2008" }).Text);
    }
}
