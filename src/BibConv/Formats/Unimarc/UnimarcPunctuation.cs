using System.Text;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Unimarc;

/// <summary>UNIMARC has no punctuation between subfields, but real records do; and they spell non-sort words in several ways.</summary>
internal static class UnimarcPunctuation
{
    private static readonly Element[] Punctuated = [Elements.Title, Elements.VariantTitle, Elements.Publication, Elements.Series, Elements.PartOf, Elements.Related, Elements.Agent];

    public static void Tidy(Statement statement)
    {
        var isPunctuated = Punctuated.AsSpan().Contains(statement.Element);
        foreach (var value in statement.Values)
        {
            var (text, arena) = (value.Text, statement.Owner.Arena);
            // The marks of ISO 6630 at their 8-bit places, and the angle brackets of Aleph.
            if ((text.Split("\u0088"u8, out var before, out var rest) && rest.Split("\u0089"u8, out var words, out var after))
                || (isPunctuated && text.Split("<<"u8, out before, out rest) && rest.Split(">>"u8, out words, out after)))
            {
                text = arena.Concat(before, NonSort.Mark(words, words.Length, arena), after);
            }

            if (isPunctuated && value.Part != Parts.Id && value.Part != Parts.Label)
            {
                text = text.Split(",, "u8, out before, out after) ? arena.Concat(before, ", "u8, after) : text;
                text = text.StartsWith("= "u8) ? text[2..].Trim() : text;
                text = text is [.., (byte)',' or (byte)'='] or [.., (byte)' ', (byte)':' or (byte)';' or (byte)'/'] ? text[..^1].Trim() : text;
            }

            value.Text = text.IsEmpty ? value.Text : text;
        }
    }

    /// <summary>A full stop before the title of a part is punctuation, unless it ends an initial or an omission.</summary>
    public static void ReadTitle(Statement title, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (title.Find(Parts.Main) is { Text: [.., > (byte)'.', > (byte)'.', (byte)'.'] } main && (title.Has(Parts.PartTitle) || title.Has(Parts.PartNumber)))
            main.Text = main.Text[..^1];
        ReadNonFiling(title, record, ref field, workspace);
    }

    /// <summary>The second indicator is undefined, and some catalogues count the characters in it that sorting skips, as MARC 21 does.</summary>
    public static void ReadNonFiling(Statement title, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (field.Indicator2 - '0' is > 0 and <= 9 and var count && title.Find(Parts.Main) is { } main && main.Text.Length > count
            && Ascii.IsValid(main.Text.Span[..count]) && main.Text[count - 1] is (byte)' ' or (byte)'\'')
        {
            main.Text = NonSort.Mark(main.Text, count, workspace.Arena);
        }
    }
}
