using BibConv.IO;
using BibConv.Reporting;

namespace BibConv.Pipeline;

/// <summary>Receives converted batches in input order. What is disposed without <see cref="Complete"/> is discarded where possible.</summary>
internal interface IRecordSink : IDisposable
{
    /// <summary>True if <see cref="RecordResult.Id"/> must be filled, which costs a string per record.</summary>
    bool NeedsIds { get; }

    void Write(Batch batch);

    /// <summary>Called after the last batch and before the report is built, for a sink that holds records back.</summary>
    void Conclude(ReportBuilder report, CancellationToken cancellation)
    {
    }

    void Complete();
}

/// <summary>Writes all records as one document.</summary>
internal sealed class StreamSink(OutputFile output, Wrapper wrapper) : IRecordSink
{
    private readonly Text _separator = Text.From(wrapper.Separator);
    private readonly ByteBuffer _joined = new();
    private bool _hasRecords;

    public bool NeedsIds => false;

    public void Write(Batch batch)
    {
        if (batch.Output.Length == 0)
            return;
        if (!_hasRecords)
            output.Write(Text.From(wrapper.Header));
        output.Write(_separator.IsEmpty ? batch.Output.Span : Join(batch));
        _hasRecords = true;
    }

    public void Complete()
    {
        output.Write(Text.From(_hasRecords ? wrapper.Footer : wrapper.Header + wrapper.Footer));
        output.Complete();
    }

    public void Dispose() => output.Dispose();

    private Span<byte> Join(Batch batch)
    {
        _joined.Length = 0;
        foreach (var result in batch.Results)
        {
            if (result.Length > 0 && (_hasRecords || _joined.Length > 0))
                _joined.Append(_separator);
            _joined.Append(batch.Output.Span.Slice(result.Start, result.Length));
        }

        return _joined.Span;
    }
}
