using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>What the two line formats share: indicators, then subfields that start with <c>$</c>.</summary>
internal static class LineFields
{
    /// <summary>
    /// Reads <c>10$aTitle$bmore</c>, or with <paramref name="isSpaced"/> <c>10 $a Title $b more</c>, where only a <c>$</c> and code
    /// between blanks delimit. A blank indicator may be spelled <c>\</c>, <c>_</c> or <c>#</c>.
    /// </summary>
    public static void ReadDataField(Tag tag, Text content, FieldRecord record, Workspace workspace, bool isSpaced)
    {
        var at = isSpaced ? 3 : content.Span.IndexOf((byte)'$') is >= 0 and var first ? first : content.Length;
        var head = content[..at];
        // Print loses blanks: "830 0$a" has only its second indicator left, and "090 $a" none.
        var indicators = head.Length >= 2 ? head.Span[..2] : (byte[])[(byte)' ', head.IsEmpty ? (byte)' ' : head[0]];
        if (!System.Text.Ascii.IsValid(indicators))
        {
            workspace.Reject(ProblemCode.BadLine, $"field {tag} does not begin with two indicators: '{content.Excerpt()}'");
            return;
        }

        record.AddField(tag, ReadIndicator(indicators[0], tag, workspace), ReadIndicator(indicators[1], tag, workspace));
        if (head.Length > 2 && head[2..].Trim() is { IsEmpty: false } uncoded)
            record.AddSubfield(FieldChecks.Code(default, tag, workspace), Mnemonics.Unescape(uncoded, workspace.Arena));

        // yaz prints a final blank of a value as it is; elsewhere blanks at a line's end are the editor's.
        for (var rest = isSpaced ? content[at..] : content[at..].Trim(); rest.Length > 1;)
        {
            var codeLength = FieldChecks.CharacterLength(rest[1..]);
            var code = FieldChecks.Code(rest.Span.Slice(1, codeLength), tag, workspace);
            rest = rest[Math.Min(rest.Length, 1 + codeLength + (isSpaced ? 1 : 0))..];
            var end = isSpaced ? SpacedDelimiter(rest) : rest.Span[..Math.Max(0, rest.Length - 1)].IndexOf((byte)'$');
            record.AddSubfield(code, Mnemonics.Unescape(end < 0 ? rest : rest[..end], workspace.Arena));
            rest = end < 0 ? default : rest[(end + (isSpaced ? 1 : 0))..];
        }
    }

    /// <summary>Text copied from a web page has no-break spaces. If one stands among tag and indicators or in a leader, all of the line's are blanks.</summary>
    public static Text WithPlainBlanks(Text line, Arena arena)
    {
        var at = line.IndexOf("\u00A0"u8);
        return at >= 0 && (at < (line[0] == '=' ? 6 : 4) || (at < 8 && line[(at + 2)..].Contains("$"u8)) || (line.Length < 40 && line.Contains("4500"u8))) ? arena.Copy(line.ToString().Replace('\u00A0', ' ')) : line;
    }

    /// <summary>An indicator for writing. The signs that stand for a blank cannot stand for themselves.</summary>
    public static byte Indicator(byte indicator, Tag tag, byte blank, Workspace workspace)
    {
        if (indicator is (byte)'\\' or (byte)'_' or (byte)'#' or (byte)'$')
            workspace.Warn(ProblemCode.BadIndicator, $"field {tag} has the indicator '{(char)indicator}', which a line format cannot hold; it became a blank");
        return indicator is (byte)' ' or (byte)'\\' or (byte)'_' or (byte)'#' or (byte)'$' ? blank : indicator;
    }

    /// <summary>Escapes a blank that ends the line just written, since readers trim it.</summary>
    public static void ProtectLineEnd(FieldRecord record, in Field field, ByteBuffer output)
    {
        if (field.IsControl || field.Count == 0 || !record.SubfieldsOf(field)[^1].Value.EndsWith(" "u8))
            return;
        output.Length--;
        output.Append("{U+0020}"u8);
    }

    private static byte ReadIndicator(byte indicator, Tag tag, Workspace workspace) =>
        indicator is (byte)'\\' or (byte)'_' or (byte)'#' ? (byte)' ' : FieldChecks.Indicator([indicator], tag, workspace);

    private static int SpacedDelimiter(ReadOnlySpan<byte> text)
    {
        for (var at = 0; text[at..].IndexOf(" $"u8) is >= 0 and var step; at++)
        {
            at += step;
            if (at + 2 < text.Length && FieldChecks.IsCode(text[at + 2]) && (at + 3 == text.Length || text[at + 3] == ' '))
                return at;
        }

        return -1;
    }
}
