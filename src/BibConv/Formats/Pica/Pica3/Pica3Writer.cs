using System.Runtime.InteropServices;
using BibConv.Formats.Pica.Plus;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Pica3;

/// <summary>Writes PICA+ fields as PICA3 lines, in the order of their numbers. A field without a number is booked as lost.</summary>
internal sealed class Pica3Writer(Workspace workspace)
{
    private static readonly LossReason Folded = LossReason.Ignored("expansion of a link; PICA3 shows it as one text, and the catalogue generates it again");
    private static readonly Tag First = new(0), Last = new(uint.MaxValue);

    private readonly DialectChoice _choice = DialectChoice.Of(workspace);
    private readonly ContentWriter _content = new(workspace);
    private readonly Expansion _expansion = new(workspace.Arena);
    private readonly List<Subfield> _subfields = [];
    private readonly List<Text> _lines = [];
    private readonly FieldOrder _order = new();

    public void Write(PicaRecord record, ByteBuffer output)
    {
        var lines = record.Pica3Lines.Count > 0 ? record.Pica3Lines : Spell(record.Content, _choice.SourceOf(record));
        if (lines.Count == 0)
            workspace.Reject(ProblemCode.UnknownField, "no field of the record has a PICA3 number");
        foreach (var line in lines)
        {
            output.Append(line);
            output.Append((byte)'\n');
        }

        output.Append((byte)'\n');
    }

    private List<Text> Spell(FieldRecord record, Dialect dialect)
    {
        var table = Pica3Table.Of(workspace.Mappings, dialect);
        _lines.Clear();
        _order.Clear();
        var (library, copy, copyLine) = (0, 0, -1);
        foreach (ref readonly var field in record.Fields)
        {
            var level = PicaTags.LevelOf(field);
            if (field.Tag == PicaTags.Library)
                (library, copy) = (library + 1, 0);
            // Some exports leave the occurrence off a field inside a copy.
            if (level == 2 && Math.Max(1, field.Occurrence > 0 ? field.Occurrence : copy) is var own && own != copy && table.Find(PicaTags.CopyStart, own, default) is { } start)
            {
                (copy, copyLine) = (own, _lines.Count);
                Add(Line(start.Number, default), library + 1, copy, First);
            }

            var entry = field.IsControl ? null : table.Find(field.Tag, level == 2 ? copy : field.Occurrence, record.ValueOf(field, 'x'));
            if (field.IsControl)
                Add(Line(field.Tag, record.ValueOf(field, 0)), 0, 0, field.Tag);
            else if (entry is null)
                Drop(record.SubfieldsOf(field));
            else if (Content(entry, record.SubfieldsOf(field), dialect) is not { IsEmpty: false } content)
                continue;
            else if (field.Tag == PicaTags.CopyStart && copyLine >= 0 && _lines[copyLine].Length == 4)
                _lines[copyLine] = Line(entry.Number, content);
            else
                Add(Line(entry.Number, content), level == 0 ? 0 : library + 1, level == 2 ? copy : 0, field.Tag == PicaTags.Library ? First : field.Tag == PicaTags.CopyId ? Last : entry.Number);
        }

        _order.Sort(CollectionsMarshal.AsSpan(_lines));
        return _lines;
    }

    private Text Content(Pica3Number entry, ReadOnlySpan<Subfield> subfields, Dialect dialect)
    {
        _subfields.Clear();
        var (start, end) = Expansion.Locate(subfields, entry.Field.AfterLink);
        var hasCounter = !entry.Counter.IsEmpty;
        for (var i = 0; i < subfields.Length; i++)
        {
            var subfield = subfields[i] with { Value = PlusFields.Without(PicaPlainFormat.Delimiters, subfields[i], workspace) };
            if (i >= start && i < end && subfield.Code != '8')
            {
                workspace.Ledger.Set(subfield.Origin, Folded);
                if (i == start && ExpansionText.Write(_expansion.Read(subfields[(start - 1)..end], dialect), dialect) is { IsEmpty: false } text)
                    _subfields.Add(subfield with { Code = (byte)'8', Value = PlusFields.Without(PicaPlainFormat.Delimiters, subfield with { Value = text }, workspace) });
            }
            else if (subfield.Code == 'x' && hasCounter)
            {
                hasCounter = false;
            }
            else if (!ContentWriter.CanExpress(entry.Field, subfield.Code))
            {
                Drop([subfield]);
            }
            else if (subfield.Code == '9' && RecordNumber.TrySplit(subfield.Value, entry.Tag, out var number, out var expansion))
            {
                _subfields.AddRange([subfield with { Value = number }, subfield with { Code = (byte)'8', Value = expansion }]);
            }
            else
            {
                _subfields.Add(subfield);
            }
        }

        entry.Field.Reorder(CollectionsMarshal.AsSpan(_subfields), entry.Field.Codes);
        return _subfields.Count == 0 ? default : _content.Write(entry, CollectionsMarshal.AsSpan(_subfields));
    }

    private void Drop(ReadOnlySpan<Subfield> subfields)
    {
        foreach (var subfield in subfields)
            workspace.Ledger.Set(subfield.Origin, LossReason.NotInTarget);
    }

    private Text Line(Tag number, Text content)
    {
        Span<byte> head = stackalloc byte[4];
        number.WriteTo(head);
        return workspace.Arena.Concat(head, content.IsEmpty ? default : " "u8, content);
    }

    private void Add(Text line, int library, int copy, Tag place)
    {
        _lines.Add(line);
        _order.Add(library, copy, place, 0);
    }
}
