using System.Text.RegularExpressions;
using BibConv.Tests.Support;

namespace BibConv.Tests.Profiles;

/// <summary>Records that meet a profile, and changes that each break one rule: <c>-TAG</c>, <c>+LINE</c>, <c>*TAG</c> to double, or <c>old=>new</c>.</summary>
public static class RuleCases
{
    private const string Head = "003 DE-Xy1\n005 20260312101500.0\n";

    private static readonly string Set = File.ReadAllText(Repository.Fixture("digitised-set.line"));

    private static readonly Dictionary<string, (string Profile, string Text)> Samples = new()
    {
        ["set"] = ("ddb", Set),
        ["open set"] = ("ddb", Set.Replace("d18411843", "c1841    ")),
        ["volume"] = ("ddb", Set + "00000nam a2200000 cc4500\n001 v1\n" + Head + "020   $a3000000011\n245 00$aChronik\n518   $aTagung\n540   $uhttp://rightsstatements.org/vocab/InC/1.0/\n852   $aDE-Xy1\n773 08$wset-17\n"),
        ["part"] = ("ddb", Set + "00000nam a2200000 cb4500\n001 p1\n" + Head + "245 00$aDie Kirchen\n830  0$aChronik$w(DE-Xy1)set-17\n"),
        ["picture"] = ("ddb", "00000nkm a2200000 c 4500\n001 k1\n" + Head + "007 kh\n008 260312s1900    gw |||||o|||| 00||||ger  \n245 00$aMarktplatz\n"),
        ["article"] = ("ddb", "00000naa a2200000 c 4500\n001 a1\n" + Head + "245 00$aVom Markt\n773 08$tHeimatblätter\n"),
        ["release"] = ("dnb", """
            00000nam a2200000 c 4500
            001 d1
            082 74$81\p$a630$qDE-101
            110 2 $aAmt für Wege$gAuenfurt
            366   $cIP 20150128$2onixas
            883 0 $81\p$amaschinell gebildet$c0,998$d20150127$qDE-101

            """),
        ["master"] = ("eromm", """
            00000nas a2200000 c 4500
            001 m1
            007 cr gn|008maabp
            020   $a3000000011$qSekundärausgabe
            022   $a1234-5679$9Sekundärausgabe
            042   $adlr
            533   $a[Digitaler Master]$m1.1901 - 4.1904$cStadtbibliothek$d2026$e2 DVD
            534   $lStadtbibliothek <Z 17>
            538   $aTIFF, 400 dpi
            583   $aLangzeitarchivierung im Stadtarchiv
            852   $aStadtbibliothek$jDM 5

            """),
        ["planned"] = ("eromm", "00000nam a2200000 c 4500\n001 m2\n042   $adlr\n533   $a[Digitaler Master]$cStadtbibliothek\n534   $lStadtbibliothek <Z 17>\n583   $aDigitalisierung geplant 2027\n"),
        ["pica master"] = ("eromm", """
            002@ $0Obu
            003@ $0900000015
            004J $03000000011
            005C $01234-5679
            008@ $bee
            009A $bXA-DE$cStadtbibliothek$aZ 17
            009B $bXA-DE$cStadtbibliothek$aDM 5
            011B $a2026
            016D $0crxgnx008maabp
            021A $aHeimatblätter
            031B $a1.1901 - 4.1904
            032C $a[Digitaler Master]
            033P $pAuenfurt$nStadtbibliothek
            033Q $a2 DVD
            037H $aTIFF, 400 dpi
            046X $aLangzeitarchivierung im Stadtarchiv

            """),
        ["family"] = ("hierarchy", """
            00000nam a2200000 ca4500
            001 s1
            245 00$aChronik

            00000nas a2200000 c 4500
            001 r1
            245 00$aReihe

            00000nam a2200000 cc4500
            001 v1
            773 08$q11$ws1

            00000nad a2200000 cc4500
            001 u1
            773 08$q12$ws1

            00000naa a2200000 c 4500
            001 a1
            773 08$iIn:$wr1

            00000nam a2200000 c 4500
            001 b1
            490 1 $aReihe
            830  0$aReihe$wr1$7as

            00000nam a2200000 cb4500
            001 p1
            490 1 $aChronik
            830  0$aChronik$ws1$7am

            """),
    };

    public static readonly (string Sample, string Change, string Field)[] Failing =
    [
        .. Cases("set", "0 ca4500=>0 xa4500|LDR", "nam a22=>nem a22|LDR/06", "nam a22=>nas a22|LDR/07", "m a22=>m  22|LDR/09", "-001|001", "001 set-17=>001 set 17|001", "-003|003", "-005|005",
            "-007|007", "-008|008", "2d1841=>2s1841|008/06", "d1841=>d    |008/07", "18411843=>18419999|008/11", "|o|=>|r||008/23", "|ger=>|   |008/35", "-041|041", "-245|245",
            "Chronik der Stadt Auenfurt=>C|245", "-336|336", "-533|533", "-540|540", "mark/1.0=>mark/9.9|540", "-655|655", "-856|856", "856 40=>856 42|856", "ca4500=>c 4500|LDR/19", "ca4500=>cc4500|773"),
        .. Cases("open set", "c1841    =>c18419999|008/11"),
        .. Cases("volume", "-773|773", "*773|773", "$wset-17=>$wset-18|773", "$a3000000011=>$a3000000011$a3000000029|020", "$a3000000011=>$z3000000011|020", "$aTagung=>$d1900|518",
            "*852|852", "852   $a=>852   $b|852", "InC/1.0=>InC/7.0|540"),
        .. Cases("part", "-830|830", ")set-17=>)set-18|830"),
        .. Cases("picture", "-007|007", "c 4500=>cc4500|LDR/19"),
        .. Cases("article", "-773|773"),
        .. Cases("release", "883 0 =>883 7 |883", "883 0 =>883 01|883", "883 0 $81\\p=>883 0 |883", "-082|883", "-883|082", "$amasch=>$aa$amasch|883", "$c0,998=>$c0,9$c0,8|883", "0,998=>1,2|883",
            "$d2015=>$d20150101$d2015|883", "20150127=>20150230|883", "27$qDE-101=>27$qDE-101$qDE-600|883", "$cIP=>$cOP 20150101$cIP|366", "IP 2=>XX 2|366", "20150128=>20151328|366",
            "$2onixas=>|366", "$gAuen=>$9g:Auen|110"),
        .. Cases("master", "-042|042", "*042|042", "-007|007", "*007|007", "$d2026=>|533$d", "$d2026=>$d2026$d2027|533$d", "[Digitaler Master]=>Online|533$a", "$cStadtbibliothek=>|533$c",
            "$m1.1901=>$m0.1900$m1.1901|533$m", "$e2 DVD=>$e2 DVD$e1 CD|533$e", "$m1.1901 - 4.1904=>|533$m", "-534|534", "-852|852", "$jDM 5=>|852", "*852|852", "-583|583", "-538|538", "*538|538",
            "*020|020", "*022|022", "+776 08$iMigriert von$wm0|583", "+583   $aMigriert von: GIF|776"),
        .. Cases("planned", " 2027=>|583"),
        .. Cases("pica master", "-008@|008@", "*008@|008@", "-016D|016D", "*016D|016D", "-011B|011B", "*011B|011B", "-032C|032C", "*032C|032C", "-033P|033P", "-009A|009A", "$aZ 17=>|009A",
            "009A $bXA-DE=>009A |009A", "-009B|009B", "$aDM 5=>|009B", "009B $bXA-DE=>009B |009B", "*009B|009B", "-031B|031B", "*031B|031B", "-046X|046X",
            "Langzeitarchivierung=>Digitalisierung geplant|046X", "-037H|037H", "*037H|037H", "*033Q|033Q", "*004J|004J", "*005C|005C",
            "+039D $cMigriert von$9900000023|046X", "+046X $aMigriert von: GIF|039D"),
        .. Cases("family", "ca4500=>cx4500|LDR/19", "773 08$q11$ws1=>245 00$aBand|773", "830  0$aChronik$ws1$7am=>245 00$aTeil|830", "490 1 $aChronik=>490 0 $aChronik|490",
            "m a2200000 cc=>m a2200000 c |LDR/19", "cb4500=>c 4500|830", "830  0$aReihe$wr1$7as=>245 00$aBuch|830", "490 1 $aReihe=>245 00$aBuch|830", "$q11$ws1=>$q11$wb1|773",
            "$q12$ws1=>$q12$ws9|773", "In:$wr1=>In:$wr9|773", "$ws1$7am=>$wr1$7am|830", "$wr1$7as=>$wa1$7as|830", "245 00$aChronik=>773 08$wv1|773"),
    ];

    public static IEnumerable<string> Names => Samples.Keys;

    public static List<Problem> Findings(string sample, string change = "")
    {
        var (profile, text) = Samples[sample];
        // The last record is the one that the case is about.
        var line = change.Length > 1 ? Regex.Matches(text, $"^{Regex.Escape(change[1..])} .*\n", RegexOptions.Multiline).LastOrDefault() : null;
        var changed = change switch
        {
            "" => text,
            ['-', ..] => text.Remove(line!.Index, line.Length),
            ['*', ..] => text.Insert(line!.Index, line.Value),
            ['+', .. var added] => $"{text}{added}\n",
            _ => text.Replace(change.Split("=>")[0], change.Split("=>")[1]),
        };
        Assert.Equal(change.Length == 0, changed == text);
        return Validated.Findings(profile, changed, new() { Dialect = sample.StartsWith("pica", StringComparison.Ordinal) ? "gbv-2008" : null })
            .FindAll(finding => finding.Code == "rule-violated");
    }

    private static IEnumerable<(string, string, string)> Cases(string sample, params string[] cases) =>
        cases.Select(text => (sample, text[..text.LastIndexOf('|')], text[(text.LastIndexOf('|') + 1)..]));
}
