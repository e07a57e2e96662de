using System.Numerics;
using System.Runtime.CompilerServices;
using BibConv.Syntax;

namespace BibConv.Mapping.Fields;

/// <summary>
/// Remembers which conditions about the record as a whole hold, such as <c>LDR/06=a</c> or <c>003=DE-*</c>, since many rows ask the same.
/// </summary>
internal sealed class RecordConditions
{
    private readonly List<Condition> _conditions = [];
    private ulong _known, _holding;

    /// <summary>The bit that stands for a condition; 0 if it is about the row's own field, or if all bits are taken.</summary>
    public ulong BitOf(Condition condition)
    {
        if (condition.OtherField is null)
            return 0;
        var at = _conditions.FindIndex(other => other.Word == condition.Word);
        if (at < 0)
        {
            at = _conditions.Count;
            _conditions.Add(condition);
        }

        return at < 64 ? 1UL << at : 0;
    }

    /// <summary>Begins another record.</summary>
    public void Forget() => _known = _holding = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AllHold(ulong bits, FieldRecord record)
    {
        if ((bits & ~_known) != 0)
            Learn(bits & ~_known, record);
        return (bits & ~_holding) == 0;
    }

    private void Learn(ulong bits, FieldRecord record)
    {
        for (_known |= bits; bits != 0; bits &= bits - 1)
        {
            var at = BitOperations.TrailingZeroCount(bits);
            _holding |= _conditions[at].Holds(record, default, out _) ? 1UL << at : 0;
        }
    }
}
