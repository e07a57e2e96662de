using BibConv.Reporting;

namespace BibConv.Pipeline;

/// <summary>A sink, and something to add to the report before the sink concludes.</summary>
internal sealed class ConcludingSink(IRecordSink inner, Action<ReportBuilder> conclude) : IRecordSink
{
    public bool NeedsIds => inner.NeedsIds;

    public void Write(Batch batch) => inner.Write(batch);

    public void Conclude(ReportBuilder report, CancellationToken cancellation)
    {
        conclude(report);
        inner.Conclude(report, cancellation);
    }

    public void Complete() => inner.Complete();

    public void Dispose() => inner.Dispose();
}
