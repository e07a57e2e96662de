using System.Text;
using BibConv.Bytes;
using CsCheck;

namespace BibConv.Tests.Bytes;

/// <summary>A short text is looked at together with the bytes that follow it. The framework's own methods say what must come of that.</summary>
public class TextTests
{
    private static readonly Gen<byte> Byte = Gen.Frequency((30, Gen.Byte[(byte)'0', (byte)'9']), (1, Gen.OneOfConst<byte>(0, (byte)' ', (byte)'/', (byte)':', (byte)'<', 0x7F, 0x80, 0xEF)));

    private static readonly Gen<Text> Slices = Byte.Array[0, 160].SelectMany(bytes =>
        Gen.Int[0, bytes.Length].SelectMany(start => Gen.Int[0, bytes.Length - start].Select(length => new Text(bytes, start, length))));

    [Fact]
    public void Searches_EqualTheFrameworks() => Slices.Check(50_000, text =>
    {
        var bytes = text.Span.ToArray();

        Assert.Equal(Array.IndexOf(bytes, (byte)'<'), text.IndexOf((byte)'<'));
        Assert.Equal(Ascii.IsValid(bytes), text.IsAscii);
        Assert.Equal(bytes.Length > 0 && bytes.All(b => char.IsAsciiDigit((char)b)), text.IsDigits);
        Assert.Equal(bytes.SkipWhile(b => b <= ' ').Reverse().SkipWhile(b => b <= ' ').Reverse(), text.Trim().Span.ToArray());
        Assert.Equal(bytes.TakeWhile(b => b is not (< 0x20 or (byte)'<' or 0xEF)).Count(), Window.LengthUpTo<BibConv.Syntax.XmlText.Markup>(text));
        Assert.Equal(new Text(bytes).Print, text.Print);
    });

    [Fact]
    public void Copies_KeepWhatCameBefore() => Slices.Array[0, 12].Check(5_000, texts =>
    {
        var (buffer, arena) = (new ByteBuffer(100), new Arena(100));

        var copies = Array.ConvertAll(texts, text => arena.Copy(text));
        foreach (var text in texts)
        {
            buffer.Append(text);
            buffer.Append((byte)'[', text, (byte)']');
        }

        Assert.Equal(texts, copies);
        Assert.Equal(texts.SelectMany(text => (byte[])[.. text.Span, (byte)'[', .. text.Span, (byte)']']), buffer.Span.ToArray());
    });

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(1, -1)]
    [InlineData(3, 2)]
    [InlineData(int.MaxValue, 2)]
    public void Bounds_AreCheckedWhenATextIsMade(int start, int length)
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new Text(new byte[4], start, length));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Text(new byte[100], 10, 4).Slice(start, length));
    }

    [Fact]
    public void TextMap_TellsApartKeysWithEqualEnds() => Gen.String[Gen.Char['a', 'b'], 0, 6].Array[0, 200].Check(200, middles =>
    {
        var (map, expected) = (new TextMap(), new Dictionary<string, string>());

        foreach (var (index, middle) in middles.Index())
        {
            var key = index % 2 == 0 ? middle : $"a start {middle} and an end";
            map.TryAdd(Text.From(key), Text.From($"{index}"));
            expected.TryAdd(key, $"{index}");
        }

        Assert.All(expected, pair => Assert.Equal(pair.Value, map[Text.Padded(pair.Key)].ToString()));
        Assert.True(map[Text.From("a start c and an end")].IsEmpty);
    });

    [Fact]
    public void NumberMap_EqualsADictionary() => Gen.OneOf(Gen.Long[-3, 300], Gen.Long).Array[0, 600].Check(200, keys =>
    {
        var map = new NumberMap<string>();

        var added = keys.Take(keys.Length / 2).ToHashSet();
        foreach (var key in added)
            map.Add(key, $"{key}");

        Assert.All(keys, key => Assert.Equal(added.Contains(key) ? $"{key}" : null, map[key]));
        Assert.Equal(added.Count, map.Values.Count());
    });
}
