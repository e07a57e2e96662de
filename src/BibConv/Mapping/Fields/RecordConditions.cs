using System.Numerics;
using System.Runtime.CompilerServices;
using BibConv.Syntax;

namespace BibConv.Mapping.Fields;

/// <summary>
/// Remembers which conditions about the record as a whole hold, such as <c>LDR/06=a</c> or <c>003=DE-*</c>, since many rows ask the same.
/// Each has a bit: its place in <see cref="FieldTable.RecordConditions"/>.
/// </summary>
internal sealed class RecordConditions(List<Condition> conditions)
{
    private ulong _known, _holding;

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
            _holding |= conditions[at].Holds(record, default, out _) ? 1UL << at : 0;
        }
    }
}
