using System.Runtime.CompilerServices;

namespace BibConv.Reporting;

/// <summary>The fate of each source value of the current record, by the value's index in the native record.</summary>
internal sealed class Ledger
{
    // Each fate has the bits of those that it outranks, so that settling a value needs no branch.
    private const byte NoMapping = 0, NotInTarget = 1, Explained = 3, Carried = 7;

    // The first entry takes what is said of inferred values.
    private byte[] _fates = new byte[256];
    private LossReason?[] _explanations = new LossReason?[256];

    public int Count { get; private set; }

    /// <summary>Why the value was lost; null if it was carried.</summary>
    public LossReason? this[int origin] => _fates[origin + 1] switch
    {
        NoMapping => LossReason.NoMapping,
        NotInTarget => LossReason.NotInTarget,
        Explained => _explanations[origin + 1],
        _ => null,
    };

    /// <summary>Starts a record whose values all count as carried, or else as having no mapping.</summary>
    public void Reset(int count, bool isCarried)
    {
        if (count >= _fates.Length)
            (_fates, _explanations) = (new byte[count * 2], new LossReason?[count * 2]);
        Count = count;
        _fates.AsSpan(1, count).Fill(isCarried ? Carried : NoMapping);
    }

    /// <summary>Records a fate; null means carried. <see cref="Model.Value.Inferred"/> has none.</summary>
    public void Set(int origin, LossReason? fate)
    {
        _fates[origin + 1] = fate is null ? Carried : fate == LossReason.NoMapping ? NoMapping : fate == LossReason.NotInTarget ? NotInTarget : Explained;
        _explanations[origin + 1] = fate;
    }

    /// <summary>Notes that the model holds the value, so that it is carried or else a loss is the target's doing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetMapped(int origin, bool isCarried = false) => _fates[origin + 1] |= (byte)(NotInTarget | (Carried * (isCarried ? 1 : 0)));

    /// <summary>Lists the values that were not carried in <paramref name="origins"/>, which has room for all, and returns their number.</summary>
    public int ListLost(Span<int> origins)
    {
        var count = 0;
        var fates = _fates.AsSpan(1, Count);
        for (var origin = 0; origin < fates.Length; origin++)
        {
            origins[count] = origin;
            count += fates[origin] == Carried ? 0 : 1;
        }

        return count;
    }
}
