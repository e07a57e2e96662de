namespace BibConv.Pipeline;

/// <summary>Gives a job its batches.</summary>
internal interface IBatchSource : IDisposable
{
    /// <summary>True if some input held nothing that could be read.</summary>
    bool SawUnreadable { get; }

    /// <summary>Fills the empty batch; false at the end.</summary>
    bool Fill(Batch batch, CancellationToken cancellation);
}
