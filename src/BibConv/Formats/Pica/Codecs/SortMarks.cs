using System.Runtime.CompilerServices;
using BibConv.Model;

namespace BibConv.Formats.Pica.Codecs;

/// <summary>
/// PICA's marks for sorting in titles and names: <c>@</c> before the first word that counts, <c>{</c> before a word that does not.
/// An <c>@</c> that could be taken for a mark is spelled <c>_372</c>.
/// </summary>
internal static class SortMarks
{
    private static readonly HashSet<Part> Marked =
        [Parts.Main, Parts.Title, Parts.Name, Parts.PartTitle, Parts.Parallel, Parts.WorkTitle, Parts.Other, Parts.Place, Parts.Subunit, Parts.Agency, Parts.Institution, PicaParts.Imprint, Part.Named("series")];

    private static ReadOnlySpan<byte> Literal => "_372"u8;

    public static void Read(Description description)
    {
        foreach (var statement in description.Statements)
        {
            foreach (var value in statement.Values)
            {
                if (Window.LengthUpTo<MayMark>(value.Text) < value.Text.Length && Marked.Contains(value.Part))
                    value.Text = Read(value.Text, description.Arena);
            }
        }
    }

    public static void Write(Description description)
    {
        foreach (var statement in description.Statements)
        {
            foreach (var value in statement.Values)
            {
                if (value.Text.Span.ContainsAny((byte)'@', (byte)0xC2))
                    value.Text = Marked.Contains(value.Part) ? Write(value.Text, description.Arena) : NonSort.Strip(value.Text, description.Arena) is { IsEmpty: false } rest ? rest : value.Text;
            }
        }
    }

    /// <summary>An address has a letter before its <c>@</c>, and the word "at" a blank after it.</summary>
    private static bool IsMark(ReadOnlySpan<byte> text, int at) =>
        text[at] == '@' && (at == 0 || !char.IsAsciiLetterOrDigit((char)text[at - 1])) && at + 1 < text.Length && text[at + 1] != ' ';

    /// <summary>Where the title begins that the text ends in: after the last ISBD sign.</summary>
    private static int TitleStart(ReadOnlySpan<byte> text)
    {
        for (var at = text.Length - 3; at >= Math.Max(0, text.Length - 200); at--)
        {
            if (text[at..] is [(byte)' ', (byte)':' or (byte)'/' or (byte)'=' or (byte)';', (byte)' ', ..])
                return at + 3;
        }

        return 0;
    }

    private static Text Read(Text text, Arena arena)
    {
        var result = arena.Begin();
        var (done, hasMark) = (0, -1);
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at..].StartsWith(Literal) && !text[(at + Literal.Length)..Math.Min(text.Length, at + Literal.Length + 1)].IsDigits)
            {
                result.Append(arena.Concat(text[done..at], "@"u8));
                done = (at += Literal.Length - 1) + 1;
            }
            else if (IsMark(text, at) && TitleStart(text[..at]) is var start && start > hasMark)
            {
                start = Math.Max(start, done);
                result.Append(text[done..start]);
                result.Append(NonSort.Mark(text[start..at], at - start, arena));
                (done, hasMark) = (at + 1, start);
            }
            else if (text[at] == '{' && at > 0 && text[at - 1] == ' ' && at + 1 < text.Length && text[at + 1] != ' ' && !text[at..Math.Min(text.Length, at + 200)].Contains("}"u8))
            {
                var end = text.Span[at..].IndexOf((byte)' ') is >= 0 and var length ? at + length : text.Length;
                var continues = done == at - 1 && result.Span.EndsWith(NonSort.End);
                result.Length -= continues ? NonSort.End.Length : 0;
                result.Append(arena.Concat(text[done..at], continues ? default : NonSort.Begin, text[(at + 1)..end], NonSort.End));
                done = (at = end - 1) + 1;
            }
        }

        result.Append(text[done..]);
        return result.End();
    }

    private static Text Write(Text text, Arena arena)
    {
        var result = arena.Begin();
        while (text.Split(NonSort.Begin, out var before, out text) is var hasMore)
        {
            AppendLiteral(before, result);
            if (!hasMore)
                break;
            text.Split(NonSort.End, out var words, out text);
            if (result.Length == TitleStart(result.Span) && !text.Trim().IsEmpty)
            {
                var blanks = text.Length - text.Span.TrimStart((byte)' ').Length;
                result.Append(arena.Concat(words, text[..blanks], blanks > 0 || (words is [.., var last] && !char.IsAsciiLetterOrDigit((char)last)) ? "@"u8 : default));
                text = text[blanks..];
                continue;
            }

            for (var canMark = result.Span.EndsWith(" "u8); !words.IsEmpty; result.Append(words.IsEmpty ? default : " "u8))
            {
                words.Split(" "u8, out var word, out words);
                result.Append(canMark ? "{"u8 : default);
                result.Append(word);
            }
        }

        return result.End();
    }

    private static void AppendLiteral(Text text, ByteBuffer result)
    {
        for (var at = 0; at < text.Length; at++)
            result.Append(IsMark(text, at) ? Literal : text.Span.Slice(at, 1));
    }

    private readonly struct MayMark : IByteClass
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Window In(Window window) => window.Equal((byte)'@') | window.Equal((byte)'{') | window.Equal((byte)'_');
    }
}
