using System.Buffers;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Pica3;

/// <summary>Turns the text of a PICA3 record into one line per field: joins wrapped lines, and reads a download's header.</summary>
internal sealed class Pica3Lines(Workspace workspace)
{
    /// <summary>No page is narrower, so a shorter line was not wrapped.</summary>
    private const int NarrowestPage = 40;

    /// <summary>The length at which a word of four characters no longer fits on a usual page.</summary>
    private const int FullLine = 66;

    private static readonly SearchValues<byte> UrlSigns = SearchValues.Create("/=&?_%#~"u8);

    private readonly List<Text> _raw = [];

    /// <summary>True for a number such as <c>4000</c>, <c>E001</c> or <c>000A</c> that stands alone or before a blank.</summary>
    public static bool IsField(ReadOnlySpan<byte> line) =>
        line.Length >= 4 && (line.Length == 4 || line[4] is (byte)' ' or (byte)'\t' || line[4..].StartsWith("\u00A0"u8))
        && (!line[(line[0] == 'E' ? 1 : 0)..4].ContainsAnyExceptInRange((byte)'0', (byte)'9') || (line.StartsWith("000"u8) && char.IsAsciiLetterUpper((char)line[3])) || line.StartsWith("101@"u8));

    public static Tag NumberOf(Text line) => new(line.Span[..4]);

    public static Text ContentOf(Text line) => line[(line[4..].StartsWith("\u00A0"u8) ? 6 : 4)..].Trim();

    public void Read(Text text, Pica3Table table, List<Text> lines)
    {
        Text start = default, dates = default;
        var isWrapped = false;
        _raw.Clear();
        while (Lines.TryTake(ref text, out var line))
        {
            if (DownloadHeader.IsStart(line))
                start = line;
            else if (DownloadHeader.IsDates(line))
                dates = line;
            else if (DownloadHeader.IsLibrary(line))
                _raw.Add(workspace.Arena.Concat("101@ $d"u8, line.Trim()));
            else if (DownloadHeader.IsMessage(line) || (_raw.Count == 0 && !IsField(line)))
                workspace.Warn(ProblemCode.StrayData, $"a line that is no field was passed over: '{line.Excerpt()}'");
            else
                _raw.Add(line.Trim());
        }

        foreach (var line in _raw)
            isWrapped |= !IsField(line);
        for (var i = 0; i < _raw.Count;)
            lines.Add(Unwrap(ref i, table, isWrapped));
        if (lines.Count == 0)
            return;
        Supply("0230 "u8, DownloadHeader.StampIn(dates, "Status: "u8), lines);
        Supply("0210 "u8, DownloadHeader.StampIn(dates, "nderung: "u8), lines);
        Supply("0200 "u8, DownloadHeader.StampIn(dates, "Eingabe: "u8), lines);
        Supply("0100 "u8, DownloadHeader.RecordNumberIn(start), lines);
    }

    /// <summary>A line that ends in a URL goes on with it, unless the next word looks like no part of one.</summary>
    private static bool ContinuesUrl(ReadOnlySpan<byte> lastWord, bool isInUrl, Text next)
    {
        if (!isInUrl && lastWord.IndexOf("://"u8) < 0)
            return false;
        var hasMore = next.Split(" "u8, out var word, out _);
        if (word is [(byte)'=', _] or [(byte)'/' or (byte)':' or (byte)';' or (byte)'-' or (byte)'='] or [(byte)'(' or (byte)'[' or (byte)'<', ..] && hasMore)
            return false;
        return lastWord[^1] is (byte)'=' or (byte)'?' or (byte)'&' or (byte)'_' or (byte)'-' or (byte)'%'
            || word.Span.ContainsAny(UrlSigns) || word.Span.ContainsAnyInRange((byte)'0', (byte)'9') || word.Span.TrimEnd((byte)'.').Contains((byte)'.')
            || (!hasMore && !char.IsAsciiLetterUpper((char)word[0]));
    }

    private Text Unwrap(ref int i, Pica3Table table, bool isWrapped)
    {
        var (field, number) = (_raw[i], NumberOf(_raw[i]));
        if (++i == _raw.Count || !Continues(i, number, table, isWrapped))
            return field;

        var joined = workspace.Arena.Begin();
        joined.Append(field);
        for (var isInUrl = false; i < _raw.Count && Continues(i, number, table, isWrapped); i++)
        {
            var previous = _raw[i - 1].Span;
            if (previous.Length < NarrowestPage || _raw[i].Span.ContainsAnyInRange((byte)0x0E, (byte)0x1F) || IsField(_raw[i]))
                workspace.Warn(ProblemCode.BadLine, $"'{_raw[i].Excerpt()}' was taken for the continuation of field {number}");
            var blank = previous.LastIndexOf((byte)' ');
            isInUrl = ContinuesUrl(previous[(blank + 1)..], isInUrl && blank < 0, _raw[i]);
            joined.AppendItem(isInUrl ? default : " "u8, _raw[i]);
        }

        return joined.End();
    }

    /// <summary>A wrapped line may begin with a year. It is known by the full line before it, and by breaking the order of the numbers.</summary>
    private bool Continues(int i, Tag open, Pica3Table table, bool isWrapped)
    {
        if (!IsField(_raw[i]))
            return true;
        var number = NumberOf(_raw[i]);
        return _raw[i - 1].Length is >= FullLine and <= 100 && _raw[i][..4].IsDigits && number[0] is (byte)'1' or (byte)'2' && open[0] is >= (byte)'3' and <= (byte)'5'
            && (isWrapped || !table.Knows(number)) && (i + 1 == _raw.Count || !IsField(_raw[i + 1]) || NumberOf(_raw[i + 1]).Packed >= open.Packed);
    }

    /// <summary>Adds what only the header says.</summary>
    private void Supply(ReadOnlySpan<byte> number, Text value, List<Text> lines)
    {
        if (value.IsEmpty)
            return;
        foreach (var line in lines)
        {
            if (line.StartsWith(number[..4]))
                return;
        }

        lines.Insert(0, workspace.Arena.Concat(number, value));
    }
}
