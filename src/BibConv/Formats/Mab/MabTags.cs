using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>
/// A field's indicator changes its meaning, so it counts as the tag's fourth character: <c>425a</c>, and <c>425</c> for a blank.
/// Text outside any subfield, which is all that most fields have, is a value with the code 0.
/// </summary>
internal static class MabTags
{
    public static readonly Tag Id = Tag.Of("001");
    public static readonly Tag RecordCodes = Tag.Of("030");

    /// <summary>The sign between the parts of a field, U+2021.</summary>
    public static ReadOnlySpan<byte> PartSeparator => "‡"u8;

    public static Tag Of(ReadOnlySpan<byte> number, byte indicator) => With(new Tag(number), indicator);

    public static Tag Of(int number, byte indicator) => Of([(byte)('0' + (number / 100)), (byte)('0' + (number / 10 % 10)), (byte)('0' + (number % 10))], indicator);

    public static Tag With(Tag tag, byte indicator) => indicator == ' ' ? Bare(tag) : new Tag((Bare(tag).Packed << 8) | indicator);

    /// <summary>The tag without its indicator.</summary>
    public static Tag Bare(Tag tag) => tag.Length == 3 ? tag : new Tag(tag.Packed >> 8);

    public static byte Indicator(Tag tag) => tag.Length == 3 ? (byte)' ' : tag[3];

    /// <summary>-1 for a local tag with letters.</summary>
    public static int Number(Tag tag) => Iso2709.Number([tag[0], tag[1], tag[2]], 0, 3);

    /// <summary>True for the fields in which the format defines subfields.</summary>
    public static bool HasSubfields(Tag tag) => Number(tag) is 31 or (>= 76 and <= 88) or 406 or 418 or 545 or (>= 651 and <= 659) or (>= 680 and <= 683) or 705 or 711;

    /// <summary>Sorts by number, and keeps the order of fields that differ only in their indicators.</summary>
    public static void Sort(FieldRecord record)
    {
        var keys = new long[record.Fields.Length];
        for (var i = 0; i < keys.Length; i++)
            keys[i] = ((long)Bare(record.Fields[i].Tag).Packed << 32) | (uint)i;
        keys.AsSpan().Sort(record.Fields);
    }
}
