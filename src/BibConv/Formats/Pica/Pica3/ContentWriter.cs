using System.Runtime.InteropServices;
using BibConv.Formats.Pica.Plus;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Pica3;

/// <summary>
/// Spells subfields with their markers, and reads the result back. If a value would come back as other subfields, the line is written
/// with <c>$</c> and codes from that value on.
/// </summary>
internal sealed class ContentWriter(Workspace workspace)
{
    private static readonly LossReason Trimmed = LossReason.Ignored("a line of PICA3 cannot end in blanks; the value is written without them");

    private readonly List<Subfield> _parsed = [];

    /// <summary>False for a code that would be taken for text or for another code.</summary>
    public static bool CanExpress(Pica3Field field, byte code)
    {
        var isShadowed = false;
        foreach (var marker in field.Markers)
        {
            if (marker.IsLetter && marker.Code == code)
                return true;
            isShadowed |= marker.IsLetter && marker.Prefix[1] == code;
        }

        return !isShadowed && field.IsCode(code);
    }

    public Text Write(Pica3Number entry, ReadOnlySpan<Subfield> subfields)
    {
        var text = Spell(entry.Field, subfields, FirstCodedRole(subfields));
        var wrong = FirstDifference(text, entry.Field, subfields);
        if (subfields[^1].Value is [.., <= (byte)' '] && !(_parsed is [.., var last] && last.Value == subfields[^1].Value))
            workspace.Ledger.Set(subfields[^1].Origin, Trimmed);
        if (wrong < 0)
            return text;

        var name = $"{entry.Number} ({entry.Tag}${(char)subfields[wrong].Code})";
        foreach (var from in (ReadOnlySpan<int>)[subfields[wrong].Code == '8' ? Math.Max(0, wrong - 1) : wrong, 0])
        {
            if (Spell(entry.Field, subfields, from) is var coded && FirstDifference(coded, entry.Field, subfields) < 0)
            {
                workspace.Warn(ProblemCode.AmbiguousMarker, $"a value in {name} holds a marker, so the line was written with $ and subfield codes");
                return coded;
            }
        }

        workspace.Warn(ProblemCode.AmbiguousMarker, $"a value in {name} holds a marker that cannot be escaped, and will be read as other subfields");
        return text;
    }

    /// <summary>Where a role has a relator code, its term is spelled <c>$B</c> too, as it has been since RDA.</summary>
    private static int FirstCodedRole(ReadOnlySpan<Subfield> subfields)
    {
        var at = 0;
        while (at < subfields.Length && subfields[at..] is not [{ Code: (byte)'B' }, { Code: (byte)'4' }, ..])
            at++;
        return at;
    }

    private static int MarkerFor(Pica3Field field, in Subfield subfield, int passed, bool isClosed, bool isFirst, bool isSpelledOut)
    {
        for (var i = 0; i < field.Markers.Length; i++)
        {
            var marker = field.Markers[i];
            if (marker.Code != subfield.Code || marker.IsReadOnly)
                continue;
            if (marker.IsLetter || (marker.IsLink && RecordNumber.HasShape(subfield.Value)))
                return i;
            // A line loses the blanks at its ends.
            var fits = marker.Prefix.IsEmpty ? isClosed && !(isFirst && subfield.Value is [<= (byte)' ', ..]) : !isFirst || marker.IsFree || marker.Prefix[0] != ' ';
            if (fits && !marker.IsLink && !isSpelledOut && (marker.IsFree || i > passed) && (!subfield.Value.IsEmpty || (char.IsAsciiDigit((char)marker.Code) && !marker.Prefix.IsEmpty)))
                return i;
        }

        return -1;
    }

    private Text Spell(Pica3Field field, ReadOnlySpan<Subfield> subfields, int codedFrom)
    {
        var text = workspace.Arena.Begin();
        var script = subfields is [{ Code: (byte)'T' }, { Code: (byte)'U' }, _, ..] ? 2 : 0;
        var (passed, isClosed, isSpelledOut, isAfterLink) = (-1, true, false, false);
        for (var i = 0; i < subfields.Length; i++)
        {
            var (code, value) = (subfields[i].Code, subfields[i].Value);
            if (isAfterLink && code == '8' && i < codedFrom)
            {
                // The codes inside an expansion stand as the catalogue shows them.
                text.Append(value);
                isAfterLink = false;
                continue;
            }

            var index = i < script ? -1 : MarkerFor(field, subfields[i], passed, isClosed, text.Length == 0, isSpelledOut || i >= codedFrom);
            var marker = index < 0 || (i >= codedFrom && !field.Markers[index].IsLetter) ? null : field.Markers[index];
            text.Append(marker is null ? [(byte)'$', code] : text.Length == 0 ? marker.Prefix.Span.TrimStart((byte)' ') : marker.Prefix);
            PlusFields.AppendDoublingDollars(value, text);
            text.Append(i == script - 1 ? "%%"u8 : marker is null ? default : marker.Suffix);
            isAfterLink = marker is { IsLink: true };
            isClosed = i < script || marker is { Suffix.IsEmpty: false, IsLink: false };
            isSpelledOut |= marker is null && i >= script;
            passed = marker is null ? passed : marker.IsLink || marker.IsLetter ? Math.Max(passed, index) : index;
        }

        return text.End().Trim();
    }

    private int FirstDifference(Text text, Pica3Field field, ReadOnlySpan<Subfield> subfields)
    {
        new ContentParser(text, field, _parsed, workspace.Arena).Parse();
        var parsed = CollectionsMarshal.AsSpan(_parsed);
        for (var i = 0; i < subfields.Length; i++)
        {
            var isLast = i == subfields.Length - 1;
            if (i >= parsed.Length || parsed[i].Code != subfields[i].Code || (isLast && parsed.Length > subfields.Length)
                || (parsed[i].Value != subfields[i].Value && !(isLast && parsed[i].Value.Trim() == subfields[i].Value.Trim())))
            {
                return i;
            }
        }

        return -1;
    }
}
