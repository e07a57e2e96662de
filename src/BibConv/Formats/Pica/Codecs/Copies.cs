using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Codecs;

/// <summary>Gathers the fields of a copy, which share an occurrence, into one holding. It inherits what its library's fields say.</summary>
internal sealed class Copies
{
    private const int MostCopies = 999;

    private Statement? _library, _copy;
    private int _occurrence;
    private bool _hasCopies;

    /// <summary>A location is a copy too, unless the record describes a reproduction, whose master it locates.</summary>
    public static bool IsCopy(Statement statement) =>
        statement.Element == Elements.Holding && (statement.Has(Parts.Kind) || statement.Owner.Find(Elements.Reproduction) is null);

    public static void Write(Description description, FieldWriter writer, FieldRecord record)
    {
        short number = 0;
        foreach (var statement in description.Statements)
        {
            if (!IsCopy(statement) || statement.IsTwin || number == MostCopies)
                continue;
            statement.Set(Parts.Kind, "union"u8);
            if (writer.Write(statement, record) is not (>= 0 and var first))
                continue;
            number++;
            foreach (ref var field in record.Fields[first..])
                field.Occurrence = number;
        }
    }

    public void Begin() => (_library, _copy, _hasCopies) = (null, null, false);

    public void Read(in Field field, ReadOnlySpan<Statement> added)
    {
        if (field.Tag == PicaTags.Library)
            End();
        if (field.Occurrence > 0 && field.Occurrence != _occurrence && PicaTags.LevelOf(field) == 2)
        {
            CloseCopy();
            _occurrence = field.Occurrence;
        }

        foreach (var statement in added)
        {
            if (statement.Element != Elements.Holding)
                continue;
            ref var open = ref PicaTags.LevelOf(field) == 1 ? ref _library : ref _copy;
            if (open is null)
                open = statement;
            else
                PicaCodecs.Move(statement, open, except: Parts.Kind);
        }
    }

    public void End()
    {
        CloseCopy();
        if (_hasCopies)
            _library?.Clear();
        (_library, _occurrence, _hasCopies) = (null, 0, false);
    }

    private void CloseCopy()
    {
        if (_copy is null)
            return;
        foreach (var value in _library is null ? default : _library.Values)
        {
            if (!_copy.Has(value.Part))
                _copy.Add(value.Part, value.Text, value.Origin);
        }

        (_copy, _hasCopies) = (null, true);
    }
}
