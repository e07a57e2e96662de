using System.Text;
using BibConv.Bytes;
using CsCheck;

namespace BibConv.Tests.Bytes;

public class NormalizerTests
{
    [Theory]
    [InlineData("a\u0308", "\u00E4", "a\u0308")]
    [InlineData("\u1E0B\u0323", "\u1E0D\u0307", "d\u0323\u0307")]
    [InlineData("\u212B", "\u00C5", "A\u030A")]
    [InlineData("\u0958", "\u0915\u093C", "\u0915\u093C")]
    [InlineData("\u1112\u1161\u11AB", "\uD55C", "\u1112\u1161\u11AB")]
    public void Apply_KnownCases(string text, string composed, string decomposed) =>
        Assert.Equal((composed, decomposed), (Apply(UnicodeForm.Nfc, text), Apply(UnicodeForm.Nfd, text)));

    [SkippableFact]
    public void Apply_EqualsThePlatform()
    {
        Repository.Need("a\u0308".Normalize().Length == 1, "ICU");
        var character = Gen.OneOf(Gen.Char['a', 'z'], Gen.Char['\u00C0', '\u017F'], Gen.Char['\u0300', '\u034E'], Gen.Char['\u0386', '\u04FF'], Gen.Char['\u05B0', '\u05EA'],
            Gen.Char['\u0915', '\u095F'], Gen.Char['\u0F40', '\u0F83'], Gen.Char['\u1100', '\u11C2'], Gen.Char['\u1E00', '\u1FFC'], Gen.Char['\uAC00', '\uAC40'], Gen.Char['\u304B', '\u309A']);

        Gen.String[character, 0, 8].Check(20_000, text => Assert.Equal(
            (text.Normalize(NormalizationForm.FormC), text.Normalize(NormalizationForm.FormD)), (Apply(UnicodeForm.Nfc, text), Apply(UnicodeForm.Nfd, text))));
    }

    private static string Apply(UnicodeForm form, string text) => new Normalizer(form, new Arena(64)).Apply(Text.From(text)).ToString();
}
