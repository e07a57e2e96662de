using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>A field as the band and diskette forms spell it: three characters, an indicator, and text with subfields in it.</summary>
internal static class MabFields
{
    /// <summary>Adds the field, whose text is UTF-8. One without a tag rejects the record.</summary>
    public static void Read(Text field, FieldRecord record, Workspace workspace, byte delimiter = Iso2709.Delimiter)
    {
        if (field.Length < 3 || !FieldChecks.IsTag(field[..3]))
        {
            workspace.Reject(ProblemCode.BadField, $"the field '{field.Excerpt()}' does not begin with a tag");
            return;
        }

        var width = field.Length == 3 || field[3] == delimiter ? 0 : FieldChecks.CharacterLength(field[3..]);
        var tag = MabTags.Of(field[..3], FieldChecks.Indicator(field.Slice(3, width), new Tag(field[..3]), workspace));
        var hasMore = field[(3 + width)..].Split([delimiter], out var text, out var rest);
        record.AddField(tag);
        if (!hasMore || !text.IsEmpty)
            record.AddSubfield(0, text);
        while (hasMore)
        {
            hasMore = rest.Split([delimiter], out text, out rest);
            if (!text.IsEmpty && FieldChecks.CharacterLength(text) is var length)
                record.AddSubfield(FieldChecks.Code(text[..length], tag, workspace), text[length..]);
        }
    }

    /// <summary>Appends the field without its terminator. The bytes in <paramref name="reserved"/> cannot stand in a value and become blanks.</summary>
    public static void Write(FieldRecord record, in Field field, ReadOnlySpan<byte> reserved, ByteBuffer output, Workspace workspace)
    {
        MabTags.Bare(field.Tag).AppendTo(output);
        output.Append(MabTags.Indicator(field.Tag));
        foreach (ref readonly var subfield in record.SubfieldsOf(field))
        {
            if (subfield.Code != 0)
                output.Append([Iso2709.Delimiter, subfield.Code]);
            var value = subfield.Value.Span;
            for (int at; (at = value.IndexOfAny(reserved)) >= 0; value = value[(at + 1)..])
            {
                workspace.Warn(ProblemCode.ControlCharacter, $"U+{value[at]:X4} in field {field.Tag} is a delimiter in this form of MAB2 and became a blank");
                output.Append(value[..at]);
                output.Append((byte)' ');
            }

            output.Append(value);
        }
    }
}
