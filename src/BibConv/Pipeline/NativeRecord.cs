namespace BibConv.Pipeline;

/// <summary>A record as a family's syntaxes see it. Its values are numbered from 0, and the ledger goes by those numbers.</summary>
internal abstract class NativeRecord
{
    public abstract int ValueCount { get; }

    public abstract void Clear();

    /// <summary>A number that is equal for values of equal <see cref="LabelOf"/>, and cheap to get.</summary>
    public abstract long KeyOf(int value);

    /// <summary>The value's source as reports name it.</summary>
    public abstract string LabelOf(int value);

    public abstract void Normalize(Normalizer normalizer);

    /// <summary>Takes out the values that the ledger books as lost, without renumbering the others.</summary>
    public abstract void Omit(Reporting.Ledger ledger);
}
