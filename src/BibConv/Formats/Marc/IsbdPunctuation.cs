using System.Text;
using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>Takes off the punctuation that Anglo-American records put at the ends of subfields.</summary>
internal static class IsbdPunctuation
{
    /// <summary>Words that keep their full stop, as do initials and words with inner stops.</summary>
    private static readonly HashSet<string> Abbreviations = new("""
        abbr al assn aufl ausg bd bearb bros ca calif co col comp conn corp dept diagr diagrs diss dr ed eds engl etc facsim facsims fasc
        govt hrsg ill illus impr inc inst jr ltd mass mich min minn mr mrs ms no nr off pl port ports pp pt pub publ repr rev ser soc
        sr st suppl tenn tr trans univ verl vol vols
        """.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), StringComparer.OrdinalIgnoreCase);

    /// <summary>Elements whose values are sentences, codes or addresses, where a final sign belongs to the value.</summary>
    private static readonly HashSet<Element> Untouched =
        [.. "record resource note thesis link physicalForm provenance classification numbering rights access action".Split(' ').Select(Element.Named)];

    /// <summary>Leader/18 <c>c</c> and <c>n</c> promise that there is none, and the DNB's older records have none either.</summary>
    public static bool MayBeIn(FieldRecord record) =>
        record.Leader[18] is not ((byte)'c' or (byte)'n') && !record.ValueOf(MarcTags.Catalogue).StartsWith("DE-101"u8);

    public static void Remove(Statement statement)
    {
        if (Untouched.Contains(statement.Element))
            return;
        var afterEquals = false;
        foreach (var value in statement.Values)
        {
            if (afterEquals && value.Part == Parts.Other && statement.Element == Elements.Title)
                value.Part = Parts.Parallel;
            afterEquals = value.Text.EndsWith("="u8);
            if (value.Part != Parts.Id && Trim(value.Text) is { IsEmpty: false } clean)
                value.Text = clean;
        }

        if (statement.Element == Elements.Publication)
            BalanceBrackets(statement);
    }

    private static Text Trim(Text text)
    {
        if (text[^1] is (byte)',' or (byte)';' or (byte)':' or (byte)'=' or (byte)'/' || text.EndsWith(" +"u8) || text.EndsWith(" --"u8))
            return text[^1] == '/' && text.Contains("://"u8) ? text : text[..^(text.EndsWith("--"u8) ? 2 : 1)].Trim();
        if (!text.EndsWith("."u8) || text.EndsWith(".."u8))
            return text;

        var word = Encoding.UTF8.GetString(text.Span[(text.Span.LastIndexOfAny(" -(["u8) + 1)..^1]);
        var endsInSign = word.Length == 0 || word[^1] is ')' or ']' or '?' or '!' or '"' || char.IsAsciiDigit(word[^1]);
        return endsInSign || !(word.Contains('.') || word.Count(char.IsLetter) == 1 || Abbreviations.Contains(word)) ? text[..^1].Trim() : text;
    }

    /// <summary>AACR2 opens a bracket in one subfield and closes it in a later one: <c>[S.l. :$bs.n.]</c>.</summary>
    private static void BalanceBrackets(Statement statement)
    {
        var isOpen = false;
        foreach (var value in statement.Values)
        {
            if (value.Part != Parts.Place && value.Part != Parts.Name && value.Part != Parts.Date)
                continue;
            var (text, wasOpen) = (value.Text, isOpen);
            isOpen = (wasOpen ? 1 : 0) + text.Span.Count((byte)'[') - text.Span.Count((byte)']') > 0;
            if (wasOpen || isOpen)
                value.Text = statement.Owner.Arena.Concat(wasOpen ? "["u8 : default, text, isOpen ? "]"u8 : default);
        }
    }
}
