using System.Runtime.CompilerServices;
using System.Text;

namespace BibConv.Bytes;

/// <summary>
/// Unicode NFC and NFD on UTF-8 (UAX #15). The platform's normalization needs ICU, which slim containers lack, and UTF-16.
/// </summary>
internal sealed class Normalizer(UnicodeForm form, Arena arena)
{
    private const int SyllableBase = 0xAC00, LeadBase = 0x1100, VowelBase = 0x1161, TrailBase = 0x11A7;
    private const int Leads = 19, Vowels = 21, Trails = 28, Syllables = Leads * Vowels * Trails;

    private readonly List<int> _points = [];

    /// <summary>Loads the tables now, and not when the first text needs them.</summary>
    public static void Load() => RuntimeHelpers.RunClassConstructor(typeof(Tables).TypeHandle);

    public Text Apply(Text text)
    {
        // Below U+0300 (lead byte CC) all is composed; below U+00C0 (lead byte C3) nothing decomposes.
        var firstLead = form == UnicodeForm.Nfc ? (byte)0xCC : (byte)0xC3;
        var rest = text.Span;
        var at = rest.IndexOfAnyInRange(firstLead, byte.MaxValue);
        if (at < 0)
            return text;

        var result = arena.Begin();
        while (at >= 0)
        {
            // An ASCII character never combines with what precedes it, so it bounds the stretch to work on.
            var from = Math.Max(0, rest[..at].LastIndexOfAnyInRange((byte)0, (byte)0x7F));
            var length = rest[at..].IndexOfAnyInRange((byte)0, (byte)0x7F);
            var to = length < 0 ? rest.Length : at + length;
            result.Append(rest[..from]);
            Normalize(rest[from..to], result);
            rest = rest[to..];
            at = rest.IndexOfAnyInRange(firstLead, byte.MaxValue);
        }

        result.Append(rest);
        return result.End();
    }

    private void Normalize(ReadOnlySpan<byte> stretch, ByteBuffer result)
    {
        _points.Clear();
        while (!stretch.IsEmpty)
        {
            Rune.DecodeFromUtf8(stretch, out var rune, out var width);
            Decompose(rune.Value);
            stretch = stretch[width..];
        }

        SortMarks();
        if (form == UnicodeForm.Nfc)
            Compose();
        foreach (var point in _points)
            result.Append(new Rune(point));
    }

    private void Decompose(int point)
    {
        if (point - SyllableBase is >= 0 and < Syllables and var index)
        {
            _points.Add(LeadBase + (index / (Vowels * Trails)));
            _points.Add(VowelBase + (index % (Vowels * Trails) / Trails));
            if (index % Trails != 0)
                _points.Add(TrailBase + (index % Trails));
        }
        else if (point >= 0xC0 && Tables.Decompositions.TryGetValue(point, out var parts))
        {
            foreach (var part in parts)
                Decompose(part);
        }
        else
        {
            _points.Add(point);
        }
    }

    private void SortMarks()
    {
        for (var from = 0; from < _points.Count; from++)
        {
            var to = from;
            var sorted = true;
            for (int last = 0, next; to < _points.Count && (next = Class(_points[to])) != 0; to++, last = next)
                sorted &= last <= next;
            if (!sorted)
            {
                var at = from;
                foreach (var mark in _points[from..to].OrderBy(Class))
                    _points[at++] = mark;
            }

            from = to;
        }
    }

    private void Compose()
    {
        int starter = -1, kept = 0, lastClass = 0;
        for (var i = 0; i < _points.Count; i++)
        {
            var point = _points[i];
            var pointClass = Class(point);
            var blocked = starter < 0 || (kept > starter + 1 && lastClass >= pointClass);
            if (!blocked && Composite(_points[starter], point) is > 0 and var composite)
            {
                _points[starter] = composite;
                continue;
            }

            if (pointClass == 0)
                starter = kept;
            lastClass = pointClass;
            _points[kept++] = point;
        }

        _points.RemoveRange(kept, _points.Count - kept);
    }

    private static int Composite(int first, int second)
    {
        if (first - LeadBase is >= 0 and < Leads && second - VowelBase is >= 0 and < Vowels)
            return SyllableBase + ((((first - LeadBase) * Vowels) + second - VowelBase) * Trails);
        if (first - SyllableBase is >= 0 and < Syllables && (first - SyllableBase) % Trails == 0 && second - TrailBase is > 0 and < Trails)
            return first + second - TrailBase;
        return Tables.Composites.TryGetValue(((long)first << 21) + second, out var composite) ? composite : 0;
    }

    private static int Class(int point) => point >= 0x300 && Tables.Classes.TryGetValue(point, out var found) ? found : 0;

    private static class Tables
    {
        public static readonly Dictionary<int, int> Classes = [];
        public static readonly Dictionary<int, int[]> Decompositions = [];
        public static readonly Dictionary<long, int> Composites = [];

        static Tables()
        {
            foreach (var row in ResourceTable.Read("normalization.table"))
            {
                if (row[1] != 0)
                    Classes[row[0]] = row[1];
                if (row.Length > 3)
                    Decompositions[row[0]] = row[3..];
                if (row[2] != 0)
                    Composites[((long)row[3] << 21) + row[4]] = row[0];
            }
        }
    }
}
