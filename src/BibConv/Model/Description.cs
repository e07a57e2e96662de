using BibConv.Reporting;

namespace BibConv.Model;

/// <summary>
/// One record in the neutral model: ordered statements. Its identity, level and status are parts of the
/// <see cref="Record"/> statement, so that they are mapped and accounted for like everything else.
/// </summary>
internal sealed class Description
{
    private readonly List<(Value Value, int Origin)> _furtherOrigins = [];
    private Statement[] _statements = new Statement[64];
    private int _count;

    /// <summary>Has the <see cref="Element.Bit"/> of every statement.</summary>
    private ulong _elementBits;

    public Description(Arena arena)
    {
        Arena = arena;
        Clear();
    }

    public Arena Arena { get; }

    public ReadOnlySpan<Statement> Statements => new(_statements, 0, _count);

    /// <summary>What is said of the record itself.</summary>
    public Statement Record => _statements[0];

    /// <summary>The coded facts of the resource as a whole.</summary>
    public Statement Resource => _statements[1];

    public Text Id => Record[Parts.Id];

    /// <summary>The ISIL of the catalogue in which <see cref="Id"/> is unique; empty if unknown.</summary>
    public Text Catalogue => Record[Parts.Catalogue];

    /// <summary>One of <see cref="Levels"/>.</summary>
    public Text Level => Record[Parts.Level];

    public bool IsDeleted => Record.Is(Parts.Status, "deleted"u8);

    public void Clear()
    {
        (_count, _elementBits) = (0, 0);
        _furtherOrigins.Clear();
        Add(Elements.Record);
        Add(Elements.Resource);
    }

    public Statement Add(Element element)
    {
        if (_count == _statements.Length)
            Array.Resize(ref _statements, _count * 2);
        var statement = _statements[_count++] ??= new Statement(this);
        statement.Reset(element);
        _elementBits |= element.Bit;
        return statement;
    }

    /// <summary>The first statement of an element that is not a twin in the original script.</summary>
    public Statement? Find(Element element)
    {
        foreach (var statement in (_elementBits & element.Bit) == 0 ? default : Statements)
        {
            if (statement.Element == element && !statement.IsTwin)
                return statement;
        }

        return null;
    }

    /// <summary>The first statement of an element whose part has the given text.</summary>
    public Statement? Find(Element element, Part part, ReadOnlySpan<byte> text)
    {
        foreach (var statement in (_elementBits & element.Bit) == 0 ? default : Statements)
        {
            if (statement.Element == element && statement.Is(part, text))
                return statement;
        }

        return null;
    }

    public Statement FindOrAdd(Element element) => Find(element) ?? Add(element);

    /// <summary>Notes that a value also stands for another source value, which then shares its fate.</summary>
    public void AddOrigin(Value? value, int origin)
    {
        if (value is not null && origin >= 0)
            _furtherOrigins.Add((value, origin));
    }

    /// <summary>Empties a statement that says the same as another, whose values then stand for its source values too.</summary>
    public void Merge(Statement duplicate, Statement kept)
    {
        for (var i = 0; i < duplicate.Values.Length; i++)
        {
            var (value, into) = (duplicate.Values[i], kept.Values[i]);
            foreach (var further in _furtherOrigins.FindAll(further => further.Value == value))
                AddOrigin(into, further.Origin);
            AddOrigin(into, value.Origin);
        }

        duplicate.Clear();
    }

    /// <summary>Empties a statement and those about it, and books their source values as lost for the given reason.</summary>
    public void Withdraw(Statement statement, Ledger ledger, LossReason reason)
    {
        foreach (var value in statement.Values)
        {
            ledger.Set(value.Origin, reason);
            foreach (var further in _furtherOrigins)
            {
                if (further.Value == value)
                    ledger.Set(further.Origin, reason);
            }
        }

        statement.Clear();
        foreach (var other in Statements)
        {
            if (other.About == statement)
                Withdraw(other, ledger, reason);
        }
    }

    /// <summary>Books each source value as carried if any value made from it was taken, and else as having no place in the target.</summary>
    public void Settle(Ledger ledger)
    {
        foreach (var statement in Statements)
        {
            foreach (var value in statement.Values)
                ledger.SetMapped(value.Origin, value.IsCarried);
        }

        foreach (var (value, origin) in _furtherOrigins)
            ledger.SetMapped(origin, value.IsCarried);
    }

    public override string ToString() => string.Join('\n', Statements.ToArray().Where(statement => !statement.Values.IsEmpty));
}
