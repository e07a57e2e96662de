using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Syntax;

/// <summary>
/// The repairs that every MARC-like reader applies, so that writers can rely on it: leaders, indicators and codes are printable
/// ASCII, tags are three letters or digits. Each repair is a warning.
/// </summary>
internal static class FieldChecks
{
    public static ReadOnlySpan<byte> DefaultLeader => "00000nam a2200000uu 4500"u8;

    public static bool IsTag(ReadOnlySpan<byte> text) =>
        text.Length == 3 && char.IsAsciiLetterOrDigit((char)text[0]) && char.IsAsciiLetterOrDigit((char)text[1]) && char.IsAsciiLetterOrDigit((char)text[2]);

    public static bool IsCode(byte code) => code is > (byte)' ' and < 0x7F;

    public static bool IsIndicator(byte indicator) => indicator is >= (byte)' ' and < 0x7F;

    /// <summary>Reads a tag. One whose leading zeros a spreadsheet took is restored; any other that is no tag rejects the record.</summary>
    public static bool TryTag(ReadOnlySpan<byte> text, Workspace workspace, out Tag tag)
    {
        tag = default;
        if (text.Length is 1 or 2 && !text.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            workspace.Warn(ProblemCode.BadField, $"the tag '{Text.Excerpt(text)}' lacks its leading zeros");
            text = (byte[])[.. "00"u8[(text.Length - 1)..], .. text];
        }

        if (!IsTag(text))
            return workspace.Reject(ProblemCode.BadField, text.IsEmpty ? "a field has no tag" : $"'{Text.Excerpt(text)}' is no tag of three letters or digits");
        tag = new Tag(text);
        return true;
    }

    public static byte Indicator(ReadOnlySpan<byte> text, Tag tag, Workspace workspace)
    {
        if (text.Length == 1 && IsIndicator(text[0]))
            return text[0];
        workspace.Warn(ProblemCode.BadIndicator, $"field {tag} has {(text.IsEmpty ? "a missing indicator" : $"the indicator {Show(text)}")}; it became a blank");
        return (byte)' ';
    }

    public static byte Code(ReadOnlySpan<byte> text, Tag tag, Workspace workspace)
    {
        if (text.Length == 1 && IsCode(text[0]))
            return text[0];
        workspace.Warn(ProblemCode.BadSubfieldCode, $"field {tag} has {(text.IsEmpty ? "a subfield without a code" : $"the subfield code {Show(text)}")}; the value is kept as $?");
        return (byte)'?';
    }

    /// <summary>The length of the UTF-8 character at the start of the text, which stands where one byte should.</summary>
    public static int CharacterLength(ReadOnlySpan<byte> text)
    {
        System.Text.Rune.DecodeFromUtf8(text, out _, out var length);
        return length;
    }

    public static Text Leader(Text text, Workspace workspace)
    {
        if (text.Length == FieldRecord.LeaderLength && !text.Span.ContainsAnyExceptInRange((byte)' ', (byte)'~'))
            return text;

        var characters = text.Length == FieldRecord.LeaderLength ? System.Text.Encoding.Latin1.GetString(text) : text.ToString();
        if (characters.Length > FieldRecord.LeaderLength && characters.Trim().Length == FieldRecord.LeaderLength)
            return Leader(Text.From(characters.Trim()), workspace);
        workspace.Warn(ProblemCode.BadLeader, text.IsEmpty ? "the record has no leader, and was taken for a book"
            : characters.Length == FieldRecord.LeaderLength ? "the leader has control or non-ASCII characters; they became blanks"
            : $"the leader '{text.Excerpt()}' has {characters.Length} characters, not 24, and was fitted");
        var leader = workspace.Arena.Allocate(FieldRecord.LeaderLength, out var repaired);
        for (var i = 0; i < leader.Length; i++)
            leader[i] = i >= characters.Length ? DefaultLeader[i] : characters[i] is >= ' ' and <= '~' ? (byte)characters[i] : (byte)' ';
        return repaired;
    }

    /// <summary>Ends the reading of a record from a text syntax.</summary>
    public static void Finish(FieldRecord record, Workspace workspace)
    {
        if (workspace.IsRejected)
            return;
        if (record.Fields.IsEmpty && record.Leader.IsEmpty)
            workspace.Reject(ProblemCode.BadField, "the record is empty");
        else
            record.Leader = Leader(record.Leader, workspace);
    }

    private static string Show(ReadOnlySpan<byte> text) =>
        System.Text.Unicode.Utf8.IsValid(text) && text[0] > ' ' ? $"'{Text.Excerpt(text)}'" : $"0x{Convert.ToHexString(text[..Math.Min(4, text.Length)])}";
}
