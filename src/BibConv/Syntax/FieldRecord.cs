using System.Runtime.CompilerServices;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Syntax;

/// <summary>The native record of MARC 21, UNIMARC, PICA+ and MAB2: ordered fields, whose values are slices of UTF-8.</summary>
internal sealed class FieldRecord : NativeRecord
{
    public const int LeaderLength = 24;

    private Field[] _fields = new Field[64];
    private Subfield[] _subfields = new Subfield[256];
    private int _fieldCount, _subfieldCount;

    /// <summary>Empty, or <see cref="LeaderLength"/> printable ASCII characters.</summary>
    public Text Leader { get; set; }

    public Span<Field> Fields => _fields.AsSpan(0, _fieldCount);

    /// <summary>The field that subfields are added to.</summary>
    public ref Field Last => ref _fields[_fieldCount - 1];

    public override int ValueCount => _subfieldCount;

    public override void Clear() => (Leader, _fieldCount, _subfieldCount) = (default, 0, 0);

    public Span<Subfield> SubfieldsOf(in Field field) => _subfields.AsSpan(field.First, field.Count);

    /// <summary>The first subfield with the code (0 for a control field); empty if there is none.</summary>
    public Text ValueOf(in Field field, int code)
    {
        foreach (ref readonly var subfield in SubfieldsOf(field))
        {
            if (subfield.Code == code)
                return subfield.Value;
        }

        return default;
    }

    /// <summary>The same in the first field with the tag.</summary>
    public Text ValueOf(Tag tag, int code = 0) => IndexOf(tag) is >= 0 and var at ? ValueOf(_fields[at], code) : default;

    public int IndexOf(Tag tag)
    {
        for (var i = 0; i < _fieldCount; i++)
        {
            if (_fields[i].Tag == tag)
                return i;
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddField(Tag tag, byte indicator1 = (byte)' ', byte indicator2 = (byte)' ', short occurrence = Field.NoOccurrence)
    {
        if (_fieldCount == _fields.Length)
            Array.Resize(ref _fields, _fieldCount * 2);
        _fields[_fieldCount++] = new Field { Tag = tag, Indicator1 = indicator1, Indicator2 = indicator2, Occurrence = occurrence, First = _subfieldCount };
    }

    public void AddControlField(Tag tag, Text value, int? origin = null)
    {
        AddField(tag);
        Last.IsControl = true;
        AddSubfield(0, value, origin);
    }

    /// <summary>Adds to the last field. A crosswalk passes the <paramref name="origin"/>; a reader leaves it out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSubfield(byte code, Text value, int? origin = null)
    {
        if (_subfieldCount == _subfields.Length)
            Array.Resize(ref _subfields, _subfieldCount * 2);
        ref var field = ref Last;
        ref var subfield = ref _subfields[_subfieldCount];
        subfield.Code = code;
        subfield.Value = value;
        subfield.Origin = origin ?? _subfieldCount;
        subfield.Tag = field.Tag;
        _subfieldCount++;
        field.Count++;
    }

    /// <summary>Adds a subfield at a place in any field. Only for records that a crosswalk builds, since values get new numbers.</summary>
    public void InsertSubfield(int field, int index, byte code, Text value, int origin = Model.Value.Inferred)
    {
        var at = _fields[field].First + index;
        if (_subfieldCount == _subfields.Length)
            Array.Resize(ref _subfields, _subfieldCount * 2);
        Array.Copy(_subfields, at, _subfields, at + 1, _subfieldCount++ - at);
        _subfields[at] = new Subfield { Code = code, Value = value, Origin = origin, Tag = _fields[field].Tag };
        for (var i = 0; i < _fieldCount; i++)
            _fields[i].First += i != field && _fields[i].First >= at ? 1 : 0;
        _fields[field].Count++;
    }

    public void RemoveField(int index) => Array.Copy(_fields, index + 1, _fields, index, --_fieldCount - index);

    /// <summary>Sorts by tag and occurrence, and keeps the order of equal ones.</summary>
    public void SortFields()
    {
        var keys = _fieldCount <= 256 ? stackalloc long[_fieldCount] : new long[_fieldCount];
        for (var i = 0; i < keys.Length; i++)
            keys[i] = ((long)_fields[i].Tag.Packed << 32) | ((long)(_fields[i].Occurrence + 1) << 22) | (uint)i;
        Keys.Sort(keys);
        var unsorted = _fieldCount <= 256 ? stackalloc Field[_fieldCount] : new Field[_fieldCount];
        Fields.CopyTo(unsorted);
        for (var i = 0; i < keys.Length; i++)
            _fields[i] = unsorted[(int)(keys[i] & ((1 << 22) - 1))];
    }

    public override long KeyOf(int value) => ((long)_subfields[value].Tag.Packed << 8) | _subfields[value].Code;

    public override string LabelOf(int value) => _subfields[value] is var subfield && subfield.Code == 0 ? $"{subfield.Tag}" : $"{subfield.Tag}${(char)subfield.Code}";

    public override void Normalize(Normalizer normalizer)
    {
        foreach (ref var subfield in _subfields.AsSpan(0, _subfieldCount))
        {
            if (!subfield.Value.IsAscii)
                subfield.Value = normalizer.Apply(subfield.Value);
        }
    }

    /// <summary>Takes out each field that has a lost value, and books the rest of it as lost too.</summary>
    public override void Omit(Ledger ledger)
    {
        for (var i = _fieldCount - 1; i >= 0; i--)
        {
            LossReason? reason = null;
            foreach (var subfield in SubfieldsOf(_fields[i]))
                reason ??= ledger[subfield.Origin];
            if (reason is null)
                continue;
            foreach (var subfield in SubfieldsOf(_fields[i]))
                ledger.Set(subfield.Origin, reason);
            RemoveField(i);
        }
    }
}
