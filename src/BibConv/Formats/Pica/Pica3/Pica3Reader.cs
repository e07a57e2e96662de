using System.Runtime.InteropServices;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Pica3;

/// <summary>Reads PICA3 into PICA+ fields, in the order of PICA+: the title, then each library with its copies.</summary>
internal sealed class Pica3Reader(Workspace workspace)
{
    private readonly DialectChoice _choice = DialectChoice.Of(workspace);
    private readonly Pica3Lines _lines = new(workspace);
    private readonly HashSet<uint> _numbers = [];
    private readonly List<Subfield> _subfields = [];
    private readonly FieldOrder _order = new();

    public void Read(Text text, PicaRecord record)
    {
        var dialect = _choice.SourceOf(record);
        var table = Pica3Table.Of(workspace.Mappings, dialect);
        _lines.Read(text, table, record.Pica3Lines);
        _numbers.Clear();
        _order.Clear();
        foreach (var line in record.Pica3Lines)
            _numbers.Add(Pica3Lines.NumberOf(line).Packed);

        var (library, copy, content) = (0, 1, record.Content);
        foreach (var line in record.Pica3Lines)
        {
            var number = Pica3Lines.NumberOf(line);
            if (table.Find(number, _numbers) is not { } entry)
            {
                workspace.Warn(ProblemCode.UnknownField, $"the dialect {dialect.Name} has no field {number}; it is kept only on the way to PICA3");
                content.AddControlField(number, Pica3Lines.ContentOf(line));
                _order.Add(0, 0, number, 0);
                continue;
            }

            (library, copy) = entry.Tag == PicaTags.Library ? (library + 1, 1) : (library, entry.Tag == PicaTags.CopyStart ? entry.Occurrence : copy);
            if (Pica3Lines.ContentOf(line) is { IsEmpty: false } value)
            {
                var level = entry.Tag[0] - '0';
                AddField(entry, level == 2 ? copy : entry.Occurrence, value, dialect, content);
                _order.Add(level == 0 ? 0 : library + 1, level == 2 ? copy : 0, entry.Tag, level == 2 ? 0 : entry.Occurrence);
            }
        }

        var fields = content.Fields;
        _order.Sort(fields);
    }

    private void AddField(Pica3Number entry, int occurrence, Text value, Dialect dialect, FieldRecord record)
    {
        new ContentParser(value, entry.Field, _subfields, workspace.Arena).Parse();
        entry.Field.Reorder(CollectionsMarshal.AsSpan(_subfields), entry.Field.PlusOrder);
        record.AddField(entry.Tag, occurrence: occurrence == 0 ? Field.NoOccurrence : (short)occurrence);
        foreach (var subfield in _subfields)
        {
            if (subfield.Code is not ((byte)'T' or (byte)'U' or (byte)'L' or (byte)'8') && !entry.Field.Codes.Span.Contains(subfield.Code))
                workspace.Warn(ProblemCode.UnknownField, $"the dialect {dialect.Name} has no ${(char)subfield.Code} in field {entry.Number}; it was read as a subfield, and a literal $ is written $$");
            record.AddSubfield(subfield.Code, subfield.Value);
        }

        if (!entry.Counter.IsEmpty)
            record.AddSubfield((byte)'x', entry.Counter);
    }
}
