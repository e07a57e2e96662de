using System.Text;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>
/// Decodes the subfields of one MARC-8 field: escape sequences, East Asian characters, <c>&amp;#x...;</c> references, and diacritics,
/// which MARC-8 puts before their letter and Unicode after it. What is no character becomes U+FFFD, with a warning.
/// </summary>
internal struct Marc8Decoder(Workspace workspace, Tag tag)
{
    public const byte Escape = 0x1B;

    private const byte BasicLatin = (byte)'B', ExtendedLatin = (byte)'E', EastAsian = (byte)'1';

    private byte _g0, _g1;

    /// <summary>The character of a byte in the extended Latin set. A code point of 0 is the second half of a double diacritic.</summary>
    public static (int Point, bool IsCombining) Extended(byte code) => Tables.Characters[Key(ExtendedLatin, code & 0x7F)];

    public static bool HasEscapes(ReadOnlySpan<byte> bytes)
    {
        for (int at; (at = bytes.IndexOf(Escape)) >= 0; bytes = bytes[(at + 1)..])
        {
            if (ReadEscape(bytes[at..], out _, out _) > 0)
                return true;
        }

        return false;
    }

    /// <summary>
    /// Tells MARC-8 from Latin-1 and the like. In MARC-8 the bytes from E0 are diacritics and precede a letter that they make
    /// sense on; Latin-1 has its accented letters there, and uses bytes that MARC-8 leaves unassigned.
    /// </summary>
    public static bool IsPlausible(ReadOnlySpan<byte> bytes)
    {
        if (HasEscapes(bytes) || bytes.IndexOf("&#x"u8) >= 0)
            return true;
        var composer = new Normalizer(UnicodeForm.Nfc, new Arena(64));
        var score = 0;
        for (var i = 0; i < bytes.Length; i++)
        {
            if (bytes[i] < 0x80 || Control(bytes[i]) != 0)
                continue;
            if (bytes[i] < 0xA0 || !Tables.Characters.TryGetValue(Key(ExtendedLatin, bytes[i] & 0x7F), out var character))
            {
                score -= 2;
            }
            else if (character.IsCombining && i + 1 < bytes.Length && bytes[i + 1] < 0x80)
            {
                var pair = Text.From($"{(char)bytes[i + 1]}{char.ConvertFromUtf32(Math.Max(character.Point, ' '))}");
                // Some marks have no composed forms, so they prove little either way.
                var isRare = character.Point is 0 or 0x0360 or 0x0361 or 0x0310 or 0x0313 or 0x0315 or 0x031C or 0x0326 or 0x0332;
                score += !char.IsAsciiLetter((char)bytes[i + 1]) ? -1 : isRare ? 0 : composer.Apply(pair) != pair ? 1 : -1;
            }
        }

        return score >= 0;
    }

    public Text Decode(Text value)
    {
        // Producers differ on whether a set outlasts its subfield; decoders start each one afresh.
        (_g0, _g1) = (BasicLatin, ExtendedLatin);
        var bytes = value.Span;
        if (Ascii.IsValid(bytes) && !bytes.ContainsAny(Escape, (byte)'&'))
            return value;

        var result = workspace.Arena.Begin();
        var marks = workspace.Arena.Begin();
        while (!bytes.IsEmpty)
        {
            var (point, isCombining, length) = Next(bytes);
            bytes = bytes[length..];
            if (point == 0)
                continue;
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

    private (int Point, bool IsCombining, int Length) Next(ReadOnlySpan<byte> bytes)
    {
        var first = bytes[0];
        if (first == Escape)
        {
            var length = ReadEscape(bytes, out var set, out var isG1);
            if (length == 0)
                return Unknown("an escape sequence that names no character set", 1);
            (isG1 ? ref _g1 : ref _g0) = set;
            return (0, false, length);
        }

        if (first <= ' ' || Control(first) != 0)
            return (first <= ' ' ? first : Control(first), false, 1);
        if (_g0 == BasicLatin && bytes.StartsWith("&#x"u8) && XmlText.ReadReference(bytes) is var (point, width) && point >= ' ' && Rune.IsValid(point))
            return (point, false, width);

        var current = first < 0x80 ? _g0 : _g1;
        if (current == EastAsian && bytes.Length < 3)
            return Unknown("an East Asian character that is cut off", bytes.Length);
        var (code, size) = current == EastAsian ? (((first << 16) | (bytes[1] << 8) | bytes[2]) & 0x7F7F7F, 3) : (first & 0x7F, 1);
        if (Tables.Characters.TryGetValue(Key(current, code), out var character))
            return (character.Point, character.IsCombining, size);
        if (first >= 0xFC && current == ExtendedLatin)
        {
            workspace.Warn(ProblemCode.BadEncoding, $"field {tag} has the filler byte {first:X2}, which was left out");
            return (0, false, 1);
        }

        return Unknown($"the code {Convert.ToHexString(bytes[..size])}, which the MARC-8 set '{(char)current}' lacks", bytes[..size].IndexOf(Escape) is > 0 and var escape ? escape : size);
    }

    private readonly (int, bool, int) Unknown(string what, int length)
    {
        workspace.Warn(ProblemCode.BadEncoding, $"field {tag} has {what}; it became U+FFFD");
        return (0xFFFD, false, length);
    }

    /// <summary>The length of the escape sequence at the start of the bytes; 0 if it is none that MARC-8 knows.</summary>
    private static int ReadEscape(ReadOnlySpan<byte> bytes, out byte set, out bool isG1)
    {
        (set, isG1) = (0, false);
        if (bytes is [_, (byte)'g' or (byte)'b' or (byte)'p' or (byte)'s', ..])
        {
            set = bytes[1] == 's' ? BasicLatin : bytes[1];
            return 2;
        }

        var at = bytes is [_, (byte)'$', ..] ? 2 : 1;
        if (at < bytes.Length && bytes[at] is (byte)'(' or (byte)',' or (byte)')' or (byte)'-')
            isG1 = bytes[at++] is (byte)')' or (byte)'-';
        if (at < bytes.Length && bytes[at] == '!')
            at++;
        if (at == 1 || at >= bytes.Length || !"BE1234NQSgbp"u8.Contains(bytes[at]))
            return 0;
        set = bytes[at];
        return at + 1;
    }

    private static int Control(byte code) => code switch { 0x88 => 0x98, 0x89 => 0x9C, 0x8D => 0x200D, 0x8E => 0x200C, _ => 0 };

    private static int Key(byte set, int code) => (set << 24) | code;

    /// <summary>Loaded when the first record needs it.</summary>
    private static class Tables
    {
        public static readonly Dictionary<int, (int Point, bool IsCombining)> Characters = [];

        static Tables()
        {
            foreach (var row in ResourceTable.Read("marc8.table"))
                Characters[Key((byte)row[0], row[1])] = (row[2], row[3] != 0);
        }
    }
}
