namespace BibConv.Reporting;

/// <summary>The fate of each source value of the current record, by the value's index in the native record.</summary>
internal sealed class Ledger
{
    private LossReason?[] _losses = new LossReason?[256];

    public int Count { get; private set; }

    /// <summary>Why the value was lost; null if it was carried.</summary>
    public LossReason? this[int origin] => _losses[origin];

    public void Reset(int count, LossReason? fate)
    {
        if (count > _losses.Length)
            _losses = new LossReason?[count * 2];
        Count = count;
        _losses.AsSpan(0, count).Fill(fate);
    }

    /// <summary>Records a fate. A negative origin stands for a value that was inferred, and has none.</summary>
    public void Set(int origin, LossReason? fate)
    {
        if (origin >= 0)
            _losses[origin] = fate;
    }

    /// <summary>Notes that the model holds the value, so that a loss is the target's doing.</summary>
    public void SetMapped(int origin)
    {
        if (origin >= 0 && _losses[origin] == LossReason.NoMapping)
            _losses[origin] = LossReason.NotInTarget;
    }
}
