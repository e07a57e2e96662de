using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Plus;

/// <summary>Reads and writes what all PICA+ syntaxes have in common: tags, occurrences and codes.</summary>
internal static class PlusFields
{
    /// <summary>PICA+ has no indicators, so the first one notes an occurrence that was spelled with three digits.</summary>
    private const byte ThreeDigits = (byte)'3';

    /// <summary>Adds a field from a head such as <c>209A/01</c>. False if the record was rejected.</summary>
    public static bool TryAdd(ReadOnlySpan<byte> head, FieldRecord record, Workspace workspace) =>
        head.Length > 5 && head[4] == '/' ? TryAdd(head[..4], head[5..], record, workspace) : TryAdd(head, default, record, workspace);

    public static bool TryAdd(ReadOnlySpan<byte> tag, ReadOnlySpan<byte> occurrence, FieldRecord record, Workspace workspace)
    {
        if (!PicaTags.IsTag(tag))
            return workspace.Reject(ProblemCode.BadField, tag.IsEmpty ? "a field has no tag" : $"'{Text.Excerpt(tag)}' is no PICA+ tag such as 021A");
        var number = Field.NoOccurrence;
        if (!occurrence.IsEmpty && (occurrence.Length > 3 || !short.TryParse(occurrence, NumberStyles.None, CultureInfo.InvariantCulture, out number)))
            return workspace.Reject(ProblemCode.BadField, $"field {Text.Excerpt(tag)} has '{Text.Excerpt(occurrence)}', which is no occurrence of up to three digits");
        record.AddField(new Tag(tag), occurrence.Length == 3 ? ThreeDigits : (byte)' ', occurrence: number);
        return true;
    }

    public static bool IsCode(byte code) => char.IsAsciiLetterOrDigit((char)code) || code == '?';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte Code(ReadOnlySpan<byte> text, Tag tag, Workspace workspace) => text.Length == 1 && IsCode(text[0]) ? text[0] : RepairCode(text, tag, workspace);

    public static void AppendHead(in Field field, ByteBuffer output)
    {
        field.Tag.AppendTo(output);
        if (field.Occurrence != Field.NoOccurrence)
        {
            output.Append((byte)'/');
            AppendOccurrence(field, output);
        }

        output.Append((byte)' ');
    }

    public static void AppendOccurrence(in Field field, ByteBuffer output, byte digits = 2) =>
        output.AppendNumber(field.Occurrence, field.Indicator1 == ThreeDigits ? (byte)3 : digits);

    /// <summary>The value with blanks for the delimiters of a syntax that cannot escape them, and a warning if it had any.</summary>
    public static Text Without(SearchValues<byte> delimiters, in Subfield subfield, Workspace workspace)
    {
        if (!subfield.Value.Span.ContainsAny(delimiters))
            return subfield.Value;
        workspace.Warn(ProblemCode.ControlCharacter, $"{subfield.Tag}${(char)subfield.Code} holds a line break or delimiter that the format cannot express; it became a blank");
        subfield.Value.Span.ReplaceAny(workspace.Arena.Allocate(subfield.Value.Length, out var text), delimiters, (byte)' ');
        return text;
    }

    public static void AppendDoublingDollars(ReadOnlySpan<byte> value, ByteBuffer output)
    {
        while (value.IndexOf((byte)'$') is >= 0 and var at)
        {
            output.Append(value[..(at + 1)]);
            output.Append((byte)'$');
            value = value[(at + 1)..];
        }

        output.Append(value);
    }

    /// <summary>The text with <c>$</c> for each <c>$$</c>.</summary>
    public static Text HalveDollars(Text text, Arena arena)
    {
        if (!text.Contains("$$"u8))
            return text;
        var result = arena.Begin();
        while (text.Split("$$"u8, out var before, out text) is var hasMore)
        {
            result.Append(before);
            if (!hasMore)
                break;
            result.Append((byte)'$');
        }

        return result.End();
    }

    private static byte RepairCode(ReadOnlySpan<byte> text, Tag tag, Workspace workspace)
    {
        workspace.Warn(ProblemCode.BadSubfieldCode, $"field {tag} has a subfield code that is no letter or digit ('{Text.Excerpt(text)}'); the value is kept as $?");
        return (byte)'?';
    }
}
