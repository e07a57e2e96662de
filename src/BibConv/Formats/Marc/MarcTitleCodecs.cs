using System.Text;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>What is irregular about titles. Non-sort words are written between U+0098 and U+009C, as the DNB does, with indicator 0.</summary>
internal static class MarcTitleCodecs
{
    /// <summary>Marks the words that an indicator counts.</summary>
    public static void ReadNonFiling(Statement statement, byte indicator)
    {
        if ((statement.Find(Parts.Main) ?? statement.Find(Parts.Title) ?? statement.Find(Parts.Name)) is not { } title)
            return;
        var (text, arena) = (title.Text, statement.Owner.Arena);
        if (indicator is > (byte)'0' and <= (byte)'9' && !text.Contains(NonSort.Begin) && BytesOf(text, indicator - '0') is > 0 and var length)
            title.Text = NonSort.Mark(text, length, arena);
    }

    /// <summary>Austrian and Alma records spell non-sort words as <c>&lt;&lt;Der&gt;&gt;</c>, in titles and names alike.</summary>
    public static void ReadAngleMarks(Statement statement)
    {
        foreach (var value in statement.Values)
        {
            if (value.Text.Split("<<"u8, out var before, out var rest) && rest.Split(">>"u8, out var words, out var after) && words.Length is > 0 and <= 16
                && statement.Element != Elements.Note && !words.Span.Contains((byte)'<'))
            {
                var arena = statement.Owner.Arena;
                value.Text = arena.Concat(before, arena.Concat(NonSort.Begin, words, NonSort.End), after);
            }
        }
    }

    /// <summary>245 $b holds other title information and, after <c>=</c>, parallel titles.</summary>
    public static void ReadTitle(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        foreach (var value in statement.Values)
        {
            if (value.Part != Parts.Other && value.Part != Parts.Parallel)
                continue;
            if (value.Text.StartsWith("= "u8))
                (value.Part, value.Text) = (Parts.Parallel, value.Text[2..].Trim());
            var hasMore = value.Text.Split(" = "u8, out var first, out var rest);
            value.Text = first.Trim();
            while (hasMore)
            {
                hasMore = rest.Split(" = "u8, out var parallel, out rest);
                statement.Add(Parts.Parallel, parallel.Trim(), value.Origin);
            }
        }
    }

    public static void WriteTitle(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        field.Indicator1 = statement.Owner.Find(Elements.Agent, Parts.Entry, "main"u8) is null ? (byte)'0' : (byte)'1';
        foreach (ref var subfield in record.SubfieldsOf(field))
        {
            if (subfield.Code == 'b' && !statement.Has(Parts.Other))
                subfield.Value = workspace.Arena.Concat("= "u8, subfield.Value);
        }
    }

    /// <summary>
    /// The length of that many characters, if they end at a word's edge. An accent counts as a character of its own, also in
    /// text that has since been composed, so one less is tried too. 0 if the count is wrong.
    /// </summary>
    private static int BytesOf(Text text, int characters)
    {
        int length = 0, shorter = 0;
        for (var i = 0; i < characters && length < text.Length; i++)
        {
            Rune.DecodeFromUtf8(text[length..], out _, out var width);
            (shorter, length) = (length, length + width);
        }

        return EndsWord(text, length) ? length : shorter > 0 && !Ascii.IsValid(text.Span[..shorter]) && EndsWord(text, shorter) ? shorter : 0;
    }

    private static bool EndsWord(Text text, int length) =>
        length < text.Length && Rune.DecodeLastFromUtf8(text[..length], out var last, out _) == System.Buffers.OperationStatus.Done && !Rune.IsLetterOrDigit(last);
}
