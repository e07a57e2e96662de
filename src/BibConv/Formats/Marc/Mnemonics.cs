using System.Buffers;
using System.Globalization;
using System.Text;

namespace BibConv.Formats.Marc;

/// <summary>The <c>{name}</c> escapes of the MARCMaker format, which the line format borrows for <c>$</c> and line breaks.</summary>
internal static class Mnemonics
{
    private static readonly SearchValues<byte> Special = SearchValues.Create([.. Charsets.Below(32), .. "${\\ "u8]);
    private static readonly SearchValues<byte> SpecialInData = SearchValues.Create([.. Charsets.Below(32), .. "${"u8]);

    /// <summary>Each name with its ASCII or MARC-8 code.</summary>
    private static readonly Dictionary<string, byte> Codes = """
        dollar 24 bsol 5C lcub 7B rcub 7D Lstrok A1 Ostrok A2 Dstrok A3 THORN A4 AElig A5 OElig A6 softsign A7 middot A8 flat A9 reg AA
        plusmn AB Ohorn AC Uhorn AD mlrhring AE mllhring B0 lstrok B1 ostrok B2 dstrok B3 thorn B4 aelig B5 oelig B6 hardsign B7
        inodot B8 pound B9 eth BA ohorn BC uhorn BD deg C0 scriptl C1 phono C2 copy C3 sharp C4 iquest C5 iexcl C6 szlig C7 euro C8
        hooka E0 grave E1 acute E2 circ E3 tilde E4 macr E5 breve E6 dot E7 uml E8 caron E9 ring EA llig EB rlig EC rcommaa ED
        dblac EE candra EF cedil F0 ogon F1 dotb F2 dbldotb F3 ringb F4 dblunder F5 under F6 commab F7 rcedil F8 breveb F9
        ldbltil FA rdbltil FB commaa FE
        """.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Chunk(2).ToDictionary(pair => pair[0], pair => Convert.FromHexString(pair[1])[0]);

    /// <summary>Appends a value. With <paramref name="showBlanks"/>, as in MARCMaker's control fields, a blank is written as a backslash.</summary>
    public static void Escape(ReadOnlySpan<byte> value, ByteBuffer output, bool showBlanks = false)
    {
        while (value.IndexOfAny(showBlanks ? Special : SpecialInData) is >= 0 and var at)
        {
            output.Append(value[..at]);
            output.Append((char)value[at] switch
            {
                '$' => "{dollar}",
                '{' => Read(value[at..]).Length > 0 ? "{lcub}" : "{",
                '\\' => "{bsol}",
                ' ' => "\\",
                var control => $"{{U+{(int)control:X4}}}",
            });
            value = value[(at + 1)..];
        }

        output.Append(value);
    }

    /// <summary>Resolves the escapes. A diacritic's name stands before its letter; braces around anything unknown are text.</summary>
    public static Text Unescape(Text value, Arena arena)
    {
        var rest = value.Span;
        if (!rest.Contains((byte)'{'))
            return value;

        var result = arena.Begin();
        var marks = arena.Begin();
        while (!rest.IsEmpty)
        {
            var (point, isCombining, length) = Read(rest);
            if (length == 0)
            {
                Rune.DecodeFromUtf8(rest, out var rune, out length);
                point = rune.Value;
            }

            rest = rest[length..];
            if (point != 0 || !isCombining)
                (isCombining ? marks : result).Append(new Rune(point));
            if (!isCombining)
            {
                result.Append(marks.Span);
                marks.Length = 0;
            }
        }

        result.Append(marks.End());
        return result.End();
    }

    private static (int Point, bool IsCombining, int Length) Read(ReadOnlySpan<byte> text)
    {
        var end = text[0] == '{' ? text[..Math.Min(text.Length, 12)].IndexOf((byte)'}') : -1;
        if (end < 0)
            return default;
        var name = Encoding.Latin1.GetString(text[1..end]);
        if (name.StartsWith("U+", StringComparison.Ordinal) && int.TryParse(name.AsSpan(2), NumberStyles.AllowHexSpecifier, null, out var point) && Rune.IsValid(point))
            return (point, false, end + 1);
        if (!Codes.TryGetValue(name, out var code))
            return default;
        var character = code < 0x80 ? (code, false) : Marc8Decoder.Extended(code);
        return (character.Item1, character.Item2, end + 1);
    }
}
