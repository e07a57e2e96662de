using BibConv.Bytes;
using BibConv.Mapping;
using CsCheck;

namespace BibConv.Tests.Mapping;

public class IriTests
{
    [Theory]
    [InlineData("https://example.org/record/", "")]
    [InlineData("https://example.org/?id=", "#about")]
    [InlineData("https://example.org/a#", "#b")]
    [InlineData("https://example.org/%4", "")]
    [InlineData("https://example.org/", "1%")]
    [InlineData("https://", ".example.org/")]
    [InlineData("https://example.org:", "/")]
    [InlineData("urn:example:", "")]
    public void Pattern_GivesWhatTheFullCheckGives(string prefix, string suffix)
    {
        var (pattern, arena) = (new Iri.Pattern(Text.From(prefix), Text.From(suffix)), new Arena());

        Gen.String[Gen.Char["a1-._~ /#%ä"], 0, 4].Check(2_000, id =>
        {
            var segment = Iri.Segment(Text.From(id), arena);
            Assert.Equal(
                Iri.TryCreate(Text.From($"{prefix}{segment}{suffix}"), arena, out var whole) ? whole.ToString() : null,
                pattern.TryFill(segment, arena, out var filled) ? filled.ToString() : null);
        });
    }
}
