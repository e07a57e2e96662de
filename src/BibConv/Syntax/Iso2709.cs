using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Syntax;

/// <summary>The ISO 2709 container with two indicators, one-character codes and 12-byte directory entries.</summary>
internal static class Iso2709
{
    public const byte RecordEnd = 0x1D, FieldEnd = 0x1E, Delimiter = 0x1F;
    public const int EntryLength = 12;

    private const int MaxField = 9_999, MaxRecord = 99_999;

    public static Wrapper RejectsWrapper { get; } = new("", "", Terminator: "\u001D");

    /// <summary>A number of fixed width; -1 if the place holds anything else.</summary>
    public static int Number(ReadOnlySpan<byte> bytes, int start, int width)
    {
        if (start + width > bytes.Length)
            return -1;
        var number = 0;
        foreach (var digit in bytes.Slice(start, width))
        {
            if ((uint)(digit - '0') > 9)
                return -1;
            number = (number * 10) + digit - '0';
        }

        return number;
    }

    /// <summary>True if the bytes start with a leader and a directory, even with wrong numbers in them.</summary>
    public static bool StartsWithRecord(ReadOnlySpan<byte> head) =>
        head.IndexOf(FieldEnd) is >= FieldRecord.LeaderLength + EntryLength and var end && Number(head, 27, 8) >= 0 && !head[..end].Contains((byte)'\n');

    /// <summary>The content of the first field, if its tag is 001, without trusting any number.</summary>
    public static Text GuessId(Text raw) =>
        raw.Length > 27 && raw[24..].StartsWith("001"u8) && raw.Split([FieldEnd], out var head, out var data)
        && head.Length % EntryLength == 0 && data.Split([FieldEnd], out var id, out _) ? id.Trim() : default;

    /// <summary>Appends a record with the given leader. One that the container's numbers cannot hold is rejected, never cut.</summary>
    public static void Write(FieldRecord record, ReadOnlySpan<byte> leader, ByteBuffer output, Workspace workspace)
    {
        var start = output.Length;
        var address = FieldRecord.LeaderLength + (record.Fields.Length * EntryLength) + 1;
        output.Append(leader);
        output.Extend(address - leader.Length)[^1] = FieldEnd;

        var entryAt = start + leader.Length;
        foreach (ref readonly var field in record.Fields)
        {
            var fieldAt = output.Length;
            WriteField(record, field, output, workspace);
            var length = output.Length - fieldAt;
            if (length > MaxField)
            {
                workspace.Reject(ProblemCode.TooLongForTarget, $"field {field.Tag} has {length} bytes, and ISO 2709 allows {MaxField}");
                return;
            }

            if (output.Length - start >= MaxRecord)
            {
                workspace.Reject(ProblemCode.TooLongForTarget, $"at field {field.Tag} the record passes the {MaxRecord} bytes that ISO 2709 allows");
                return;
            }

            var entry = output.Span.Slice(entryAt, EntryLength);
            field.Tag.WriteTo(entry);
            Put(length, entry[3..7]);
            Put(fieldAt - start - address, entry[7..]);
            entryAt += EntryLength;
        }

        output.Append(RecordEnd);
        Put(output.Length - start, output.Span.Slice(start, 5));
        Put(address, output.Span.Slice(start + 12, 5));
    }

    private static void WriteField(FieldRecord record, in Field field, ByteBuffer output, Workspace workspace)
    {
        if (!field.IsControl)
            output.Append([field.Indicator1, field.Indicator2]);
        foreach (ref readonly var subfield in record.SubfieldsOf(field))
        {
            if (!field.IsControl)
                output.Append([Delimiter, subfield.Code]);
            var value = subfield.Value.Span;
            for (int at; (at = value.IndexOfAnyInRange(RecordEnd, Delimiter)) >= 0; value = value[(at + 1)..])
            {
                workspace.Warn(ProblemCode.ControlCharacter, $"U+{value[at]:X4} in field {field.Tag} is a delimiter of ISO 2709 and was left out");
                output.Append(value[..at]);
            }

            output.Append(value);
        }

        output.Append(FieldEnd);
    }

    private static void Put(int number, Span<byte> place)
    {
        for (var i = place.Length - 1; i >= 0; i--, number /= 10)
            place[i] = (byte)('0' + (number % 10));
    }
}
