using System.Text;
using System.Text.Unicode;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>The character sets of the band and diskette forms, and their code in 030.</summary>
internal static class MabCharsets
{
    private const int Repertoire = 2, Code = 3;

    private static Encoding Dos => CodePagesEncodingProvider.Instance.GetEncoding(850)!;

    /// <summary>Turns a record into UTF-8. <c>--encoding</c> is obeyed; otherwise the bytes outrank 030.</summary>
    public static Text Decode(Text raw, bool isDiskette, Workspace workspace)
    {
        var encoding = workspace.Input.IsTranscoded ? Encoding.UTF8 : workspace.Settings.Encoding ?? Choose(raw, isDiskette, workspace);
        if (encoding is UTF8Encoding && !Utf8.IsValid(raw))
            workspace.WarnOfDamagedUtf8(raw);
        return Charsets.Decode(raw, encoding, workspace.Arena);
    }

    /// <summary>Makes 030 name the character set that is written.</summary>
    public static void Declare(FieldRecord record, bool isIso5426, Arena arena)
    {
        if (record.IndexOf(MabTags.RecordCodes) is not (>= 0 and var at) || record.SubfieldsOf(record.Fields[at]) is not [{ Code: 0, Value.Length: > Code }, ..] values)
            return;
        var codes = values[0].Value;
        var wanted = isIso5426 ? "1d"u8 : "zu"u8;
        if (codes[Code] != wanted[1] && Ascii.IsValid(codes.Span))
            values[0].Value = arena.Concat(codes[..Repertoire], wanted, codes[(Code + 1)..]);
    }

    /// <summary>What ISO 5426 lacks becomes a question mark, with a warning.</summary>
    public static byte[] ToIso5426(Text text, Normalizer decomposer, Workspace workspace)
    {
        var characters = decomposer.Apply(text).ToString();
        var missing = string.Join(' ', characters.EnumerateRunes().Where(rune => !rune.IsBmp || !Iso5426.Has((char)rune.Value)).Distinct().Take(5).Select(rune => $"U+{rune.Value:X4}"));
        if (missing.Length > 0)
            workspace.Warn(ProblemCode.BadEncoding, $"ISO 5426 lacks characters of the record, such as {missing}; they became question marks");
        return Iso5426.Instance.GetBytes(characters);
    }

    private static Encoding Choose(Text raw, bool isDiskette, Workspace workspace)
    {
        if (Utf8.IsValid(raw) || Charsets.IsUtf8WithBareMarks(raw) || Charsets.IsMostlyUtf8(raw))
            return Encoding.UTF8;
        var declared = raw.Split(isDiskette ? "\n030 "u8 : "\u001E030 "u8, out _, out var codes) && codes.Length > Code ? (char)codes[Code] : '|';
        var isPlausible = Iso5426.IsPlausible(raw);
        if (declared == 'i')
            return Dos;
        if (declared is 'c' or 'd' && isPlausible)
            return Iso5426.Instance;

        // Each set has the letters of German, and its marks, at bytes of its own.
        var dos = Count(raw, [0x81, 0x82, 0x84, 0x8E, 0x94, 0x99, 0x9A, 0xAA, 0xE1]);
        var windows = Count(raw, [0xC4, 0xD6, 0xDC, 0xDF, 0xE4, 0xE9, 0xF6, 0xFC]);
        var iso = isPlausible ? Count(raw, [0x88, 0xB6, 0xC1, 0xC2, 0xC8, 0xC9, 0xCF, 0xFB]) : -1;
        var (encoding, name) = windows > Math.Max(dos, iso) ? (Charsets.Windows1252, "Windows-1252")
            : dos > iso || (dos == iso && isDiskette) ? (Dos, "DOS code page 850") : (Iso5426.Instance, "ISO 5426");
        if (declared is 'c' or 'd' or 'u' || (isDiskette ? encoding.CodePage != Dos.CodePage : encoding is not Iso5426))
            workspace.Warn(ProblemCode.EncodingMismatch, $"030 does not name the record's character set, and it was read as {name}; if that is wrong, name it with --encoding");
        return encoding;
    }

    private static int Count(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> wanted)
    {
        var count = 0;
        foreach (var code in wanted)
            count += bytes.Count(code);
        return count;
    }
}
