using System.Text.Json;
using CsCheck;

namespace BibConv.Tests.Formats.Marc;

public class MarcRoundTripTests
{
    private const int UnimarcTitle = 200;

    private static readonly Gen<string> Value = Gen.OneOfConst(
        "a", "Ü", "u\u0308", "𝔘", " ", "  ", "$", " $b ", "\\", "{", "}", "{dollar}", "{acute}", "{U+0041}", "<", "&amp;", "]]>", "\"", "\t", "\n", "\r", "\n\n=LDR  ", "\u0085", "\u2028", "\u0098", "#", "...")
        .Array[0, 6].Select(string.Concat);

    private static readonly Gen<object> Field =
        Gen.Select(Gen.Int[10, 999].Where(tag => tag != UnimarcTitle), Gen.Char["019a "], Gen.Char["019| "], Gen.Select(Gen.Char["az09A"], Value).Array[1, 4], (tag, first, second, subfields) => (object)new Dictionary<string, object>
        {
            [$"{tag:000}"] = new { ind1 = $"{first}", ind2 = $"{second}", subfields = subfields.Select(subfield => new Dictionary<char, string> { [subfield.Item1] = subfield.Item2 }) },
        });

    private static readonly Gen<string> File = Gen.Select(Value, Field.Array[0, 4], (id, fields) =>
        new { leader = "00000nam a2200000 c 4500", fields = fields.Prepend(new Dictionary<string, string> { ["001"] = id }) }).Array[1, 3].Select(records => JsonSerializer.Serialize(records));

    [Theory]
    [InlineData("marc")]
    [InlineData("marcxml")]
    [InlineData("marc-json")]
    [InlineData("mrk")]
    [InlineData("marc-line")]
    public void WriteThenRead_IsTheIdentity(string format) => File.Check(300, json =>
    {
        var options = new ConversionOptions { Threads = 1 };

        var back = Conversion.Of(json, format, options).To("marc-json", options with { From = format });

        Assert.Equal(Fields(json), Fields(back.Text));
        Assert.Empty(back.Codes);
    });

    private static string[] Fields(string json) => [.. JsonElement.Parse(json).EnumerateArray().Select(record => JsonSerializer.Serialize(record.GetProperty("fields")))];
}
