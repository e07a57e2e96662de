using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Syntax;

/// <summary>Escapes and unescapes XML character data in UTF-8.</summary>
internal static class XmlText
{
    public const string Declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

    /// <summary>Appends text for an element or a double-quoted attribute. What XML cannot hold is left out, with a warning.</summary>
    public static void Escape(Text text, ByteBuffer output, Workspace workspace, bool isAttribute = false)
    {
        if (Window.LengthUpTo<Special>(text) == text.Length)
            output.Append(text);
        else
            Escape(text.Span, output, workspace, isAttribute);
    }

    public static void Escape(ReadOnlySpan<byte> text, ByteBuffer output, Workspace workspace, bool isAttribute = false)
    {
        while (Window.LengthUpTo<Special>(text) is var at && at < text.Length)
        {
            output.Append(text[..at]);
            text = text[at..];
            var escaped = text switch
            {
                [(byte)'<', ..] => "&lt;"u8,
                [(byte)'>', ..] => "&gt;"u8,
                [(byte)'&', ..] => "&amp;"u8,
                [(byte)'"', ..] => isAttribute ? "&quot;"u8 : "\""u8,
                [(byte)'\r', ..] => "&#13;"u8,
                [(byte)'\n', ..] => isAttribute ? "&#10;"u8 : "\n"u8,
                [(byte)'\t', ..] => isAttribute ? "&#9;"u8 : "\t"u8,
                _ => ForbiddenLength(text) > 0 ? default : text[..1],
            };
            if (escaped.IsEmpty)
                workspace.Warn(ProblemCode.ControlCharacter, $"{NameOf(text)} cannot stand in XML and was left out");
            output.Append(escaped);
            text = text[Math.Max(1, ForbiddenLength(text))..];
        }

        output.Append(text);
    }

    /// <summary>The length of the character that XML 1.0 forbids at the start of the text; 0 if it is allowed.</summary>
    public static int ForbiddenLength(ReadOnlySpan<byte> text) => text switch
    {
        [< 0x20 and not ((byte)'\t' or (byte)'\n' or (byte)'\r'), ..] => 1,
        [0xEF, 0xBF, 0xBE or 0xBF, ..] => 3,
        _ => 0,
    };

    public static bool IsAllowed(int point) => point is '\t' or '\n' or '\r' or (>= 0x20 and < 0xD800) or (>= 0xE000 and < 0xFFFE) or (>= 0x10000 and <= 0x10FFFF);

    /// <summary>Reads the predefined entity or character reference at the start of the text. Its length is 0 if there is none.</summary>
    public static (int Point, int Length) ReadReference(ReadOnlySpan<byte> text)
    {
        var end = text[..Math.Min(text.Length, 16)].IndexOf((byte)';');
        var point = end < 0 ? -1 : text[1..end] switch
        {
            [(byte)'#', (byte)'x', .. var hex] => Number(hex, NumberStyles.AllowHexSpecifier),
            [(byte)'#', .. var digits] => Number(digits, NumberStyles.None),
            var name => name.SequenceEqual("amp"u8) ? '&' : name.SequenceEqual("lt"u8) ? '<' : name.SequenceEqual("gt"u8) ? '>'
                : name.SequenceEqual("quot"u8) ? '"' : name.SequenceEqual("apos"u8) ? '\'' : -1,
        };
        return point < 0 ? default : (point, end + 1);
    }

    /// <summary>Removes the characters that XML forbids, raw or as references, with a warning; harvested pages often hold some.</summary>
    public static Text Clean(Text xml, Workspace workspace)
    {
        var result = workspace.Arena.Begin();
        var rest = xml.Span;
        while (Window.LengthUpTo<Markup>(rest) is var at && at < rest.Length)
        {
            result.Append(rest[..at]);
            rest = rest[at..];
            var (point, length) = rest[0] == '&' ? ReadReference(rest) : (0, ForbiddenLength(rest));
            if (length > 0 && !IsAllowed(point))
                workspace.Warn(ProblemCode.ControlCharacter, $"{(rest[0] == '&' ? $"U+{point:X4}" : NameOf(rest))} is not allowed in XML and was left out");
            else
                result.Append(rest[..(length = 1)]);
            rest = rest[length..];
        }

        result.Append(rest);
        return result.End();
    }

    private static int Number(ReadOnlySpan<byte> digits, NumberStyles style) =>
        !digits.Contains((byte)0) && int.TryParse(digits, style, CultureInfo.InvariantCulture, out var number) ? number : -1;

    private static string NameOf(ReadOnlySpan<byte> text)
    {
        Rune.DecodeFromUtf8(text, out var rune, out _);
        return $"U+{rune.Value:X4}";
    }

    /// <summary>Markup, control characters, and the lead byte of U+FFFE and U+FFFF.</summary>
    internal readonly struct Markup : IByteClass
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Window In(Window window) => window.Below(0x20) | window.Equal((byte)'<') | window.Equal((byte)'>') | window.Equal((byte)'&') | window.Equal(0xEF);
    }

    private readonly struct Special : IByteClass
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Window In(Window window) => Markup.In(window) | window.Equal((byte)'"');
    }
}
