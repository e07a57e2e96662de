using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Pica;

/// <summary>
/// Frames PICA plain and PICA3. A record ends at an empty line, at a <c>SET:</c> line, or where its first fields come again.
/// A single line between records that is no field, such as a heading, is passed over with a warning.
/// </summary>
internal sealed class PicaLineFramer : Framer
{
    private static readonly uint[] PlusOpeners = Keys("001@ 001A 002@ 003@"), Pica3Openers = Keys("0000 0100 0200 0500");

    private readonly Func<ReadOnlySpan<byte>, bool> _isField;
    private readonly uint[] _openers;
    private readonly bool _isPica3, _isDoubleSpaced;

    public PicaLineFramer(OpenInput input, Settings settings, bool isPica3) : base(input, settings)
    {
        _isField = isPica3 ? Pica3.Pica3Lines.IsField : Plus.PicaPlainFormat.IsField;
        (_openers, _isPica3) = (isPica3 ? Pica3Openers : PlusOpeners, isPica3);
        _isDoubleSpaced = IsDoubleSpaced(input.Head);
    }

    protected override int Scan(ReadOnlySpan<byte> data, int start, bool isLast)
    {
        var open = new OpenRecord { Start = -1 };
        var (at, afterEmptyLine) = (start, false);
        while (Lines.TryNext(data, at, isLast, out var line, out var next))
        {
            var content = Lines.Content(line);
            if (!content.IsEmpty)
            {
                var key = _isField(content) ? new Tag(content[..4]).Packed : 0;
                if (open.Start >= 0 && StartsRecord(content, key, open, afterEmptyLine))
                    Close(data, ref open);
                if (open.Start < 0)
                    open = new OpenRecord { Start = at, IsDownload = DownloadHeader.IsStart(content) };
                (open.End, open.LineCount) = (at + line.Length, open.LineCount + (DownloadHeader.IsMessage(content) ? 0 : 1));
                if (key != 0)
                    (open.LastKey, open.Openers) = (key, open.Openers | OpenerBit(key));
            }

            (afterEmptyLine, at) = (content.IsEmpty, next);
        }

        if (isLast && open.Start >= 0)
            Close(data, ref open);
        return open.Start < 0 ? at : open.Start;
    }

    protected override int FindResumption(ReadOnlySpan<byte> data)
    {
        for (var at = 0; Lines.TryNext(data, at, isLast: false, out var line, out var next); at = next)
        {
            if (at > 0 && (Lines.Content(line).IsEmpty || DownloadHeader.IsStart(line)))
                return at;
        }

        return -1;
    }

    private static uint[] Keys(string tags) => [.. tags.Split(' ').Select(tag => Tag.Of(tag).Packed)];

    private int OpenerBit(uint key) => key <= _openers[^1] && Array.IndexOf(_openers, key) is >= 0 and var index ? 1 << index : 0;

    private bool StartsRecord(ReadOnlySpan<byte> line, uint key, in OpenRecord open, bool afterEmptyLine)
    {
        if (DownloadHeader.IsStart(line))
            return true;
        if (open.IsDownload && (open.LastKey == 0 || OpenerBit(key) == 0))
            return false;
        var isRepeated = (open.Openers & OpenerBit(key)) != 0;
        if (!afterEmptyLine)
            return isRepeated && open.LastKey > _openers[^1];
        if (open.LastKey == 0 || isRepeated)
            return true;
        if (_isDoubleSpaced)
            return OpenerBit(key) != 0 && open.LastKey > _openers[^1];
        // In PICA3, which people type, an empty line before a later field or a copy does not end the record.
        return !_isPica3 || key == 0 || (key <= open.LastKey && !line.StartsWith("70"u8) && line[0] != 'E' && !line.StartsWith("101@"u8));
    }

    private void Close(ReadOnlySpan<byte> data, ref OpenRecord open)
    {
        if (open.LastKey == 0 && open.LineCount <= 1 && !open.IsDownload)
            Notice(open.Start, Finding.Warning(ProblemCode.StrayData, $"a line between records was passed over: '{Text.Excerpt(data[open.Start..open.End])}'"));
        else
            Add(open.Start, open.End - open.Start);
        open.Start = -1;
    }

    /// <summary>True if an empty line follows every field, as after a faulty conversion of line ends.</summary>
    private bool IsDoubleSpaced(ReadOnlySpan<byte> head)
    {
        var (hasOpener, hasOther, afterField) = (false, false, false);
        for (var at = 0; Lines.TryNext(head, at, isLast: true, out var line, out var next); at = next)
        {
            var content = Lines.Content(line);
            var isField = _isField(content);
            if (isField && afterField)
                return false;
            if (isField)
                (OpenerBit(new Tag(content[..4]).Packed) != 0 ? ref hasOpener : ref hasOther) = true;
            afterField = isField;
        }

        return hasOpener && hasOther;
    }

    private struct OpenRecord
    {
        public int Start, End, LineCount, Openers;
        public uint LastKey;
        public bool IsDownload;
    }
}
