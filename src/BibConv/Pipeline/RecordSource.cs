namespace BibConv.Pipeline;

/// <summary>Yields the records of one input, a batch at a time. Calls come from any thread, but never at once.</summary>
internal abstract class RecordSource : IDisposable
{
    /// <summary>True once the input has shown that it is in order even without records: an empty collection, no hits.</summary>
    public bool MayBeEmpty { get; set; }

    /// <summary>
    /// Adds frames to the empty batch, with their bytes in <see cref="Batch.Buffer"/> or in arrays of their own. False at the end
    /// of the input, when the batch may still have got frames. The frames must not depend on timing.
    /// </summary>
    public abstract bool Fill(Batch batch, CancellationToken cancellation);

    public virtual void Dispose()
    {
    }
}
