using BibConv.Formats.Pica.Plus;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Pica3;

/// <summary>
/// Cuts the content of a PICA3 line into subfields. <c>$</c> and a code open any subfield, and from there to the end of the line punctuation
/// is text; that is how a value can hold a marker. Every byte ends up in a marker or a value, so parsing never fails.
/// </summary>
internal ref struct ContentParser(Text content, Pica3Field field, List<Subfield> subfields, Arena arena)
{
    /// <summary>How far a closing marker is looked for, which keeps parsing linear.</summary>
    private const int Reach = 2000;

    private int _at;
    private int _passed = -1;
    private bool _isSpelledOut;

    public void Parse()
    {
        subfields.Clear();
        if (content.StartsWith("$T"u8) && content[..Math.Min(content.Length, 40)].Split("%%"u8, out var script, out _))
        {
            new ContentParser(script, field, subfields, arena).Parse();
            _at = script.Length + 2;
        }

        while (_at < content.Length)
            ReadSubfield();
    }

    private void ReadSubfield()
    {
        var index = MarkerAt(_at, out var width);
        if (index < 0 && content.Span[_at..].IndexOfAnyExcept((byte)' ') is > 0 and var blanks && (index = MarkerAt(_at + blanks, out width)) >= 0)
            _at += blanks;
        if (index >= 0)
        {
            ReadMarked(index, width);
        }
        else if (IsCodeAt(_at))
        {
            (_isSpelledOut, _at) = (true, _at + 2);
            Add(content[_at - 1], End(), keepsEmpty: true);
        }
        else
        {
            ReadUnmarked();
        }
    }

    private void ReadMarked(int index, int width)
    {
        var marker = field.Markers[index];
        _at += width;
        _passed = marker.IsLink || marker.IsLetter ? Math.Max(_passed, index) : index;
        Add(marker.Code, marker.Suffix.IsEmpty ? End() : _at + content[_at..].IndexOf(marker.Suffix), keepsEmpty: marker.IsLetter || char.IsAsciiDigit((char)marker.Code));
        _at += marker.Suffix.Length;
        if (marker.IsLink)
            Add((byte)'8', ExpansionEnd(), keepsEmpty: false);
    }

    private void ReadUnmarked()
    {
        var from = _passed + 1;
        for (var i = from; i < field.Markers.Length && !_isSpelledOut; i++)
        {
            var marker = field.Markers[i];
            if (!marker.Prefix.IsEmpty || (subfields.Count > 0 && subfields[^1].Code == marker.Code))
                continue;
            _passed = i;
            var end = End();
            if (marker.IsBare)
            {
                Add(marker.Code, end, keepsEmpty: false);
                return;
            }

            if (content[_at..Math.Min(content.Length, end + marker.Suffix.Length - 1)].IndexOf(marker.Suffix) is >= 0 and var length)
            {
                Add(marker.Code, _at + length, keepsEmpty: false);
                _at += marker.Suffix.Length;
                return;
            }
        }

        _passed = Math.Max(from - 1, field.Bare);
        Add(field.Bare < 0 ? field.Codes[0] : field.Markers[field.Bare].Code, Math.Max(_at + 1, End()), keepsEmpty: false);
    }

    private void Add(byte code, int end, bool keepsEmpty)
    {
        if (end > _at || keepsEmpty)
            subfields.Add(new Subfield { Code = code, Value = PlusFields.HalveDollars(content[_at..end], arena) });
        _at = end;
    }

    private readonly bool IsCodeAt(int at) => at + 1 < content.Length && content[at] == '$' && field.IsCode(content[at + 1]);

    /// <summary>Where the open value ends.</summary>
    private readonly int End()
    {
        for (var at = _at; at < content.Length && content.Span[at..].IndexOfAny(field.MarkerStarts) is >= 0 and var step; at++)
        {
            if (content[(at += step)..].StartsWith("$$"u8))
                at++;
            else if (IsCodeAt(at) || MarkerAt(at, out _) >= 0)
                return at;
        }

        return content.Length;
    }

    /// <summary>The longest marker that may stand here, and of equal ones the next in order; -1 if there is none.</summary>
    private readonly int MarkerAt(int at, out int width)
    {
        var best = -1;
        var rest = content.Span[at..];
        width = 0;
        for (var i = 0; i < field.Markers.Length; i++)
        {
            var marker = field.Markers[i];
            var prefix = at == 0 && marker.IsFree ? marker.Prefix.Span.TrimStart((byte)' ') : marker.Prefix;
            var isBetter = prefix.Length > width || (prefix.Length == width && best >= 0 && best < _passed && i >= _passed);
            if (!isBetter || !rest.StartsWith(prefix) || !(marker.IsLink || marker.IsLetter || (!_isSpelledOut && (marker.IsFree || i > _passed))))
                continue;
            var inside = rest[prefix.Length..Math.Min(rest.Length, Reach)];
            if (marker.IsLink ? RecordNumber.LengthIn(inside) is > 0 and var length && inside[length..].StartsWith("!"u8) : marker.Suffix.IsEmpty || inside.IndexOf(marker.Suffix) >= 0)
                (best, width) = (i, prefix.Length);
        }

        return best;
    }

    /// <summary>An expansion has punctuation and codes of its own, so only the field's own codes end it, or the last of its own markers.</summary>
    private readonly int ExpansionEnd()
    {
        var end = _at;
        while (end < content.Length && !(IsCodeAt(end) && field.AfterLink.Span.Contains(content[end + 1])))
            end += content[end..].StartsWith("$$"u8) ? 2 : 1;
        var text = content.Span[_at..end];
        for (var i = field.Markers.Length - 1; i > _passed && !_isSpelledOut; i--)
        {
            var marker = field.Markers[i];
            if (!marker.Prefix.IsEmpty && !marker.IsLink && field.AfterLink.Span.Contains(marker.Code) && text.LastIndexOf(marker.Prefix) is >= 0 and var at
                && text[(at + marker.Prefix.Length)..] is var value && (marker.Suffix.IsEmpty || value.IndexOf(marker.Suffix) >= 0) && !ExpansionText.IsAnnotation(value))
            {
                text = text[..at];
            }
        }

        return _at + text.Length;
    }
}
