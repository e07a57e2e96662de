using BibConv.Formats;
using BibConv.IO;
using BibConv.Reporting;

namespace BibConv.Pipeline;

/// <summary>Turns inputs into batches, one input after the other: unpacks each, detects its format, and numbers its records.</summary>
internal sealed class InputReader(IEnumerable<OpenInput> inputs, Settings settings) : IBatchSource
{
    private readonly IEnumerator<OpenInput> _inputs = inputs.GetEnumerator();
    private readonly Format? _named = settings.Options.From is { } name ? FormatRegistry.Reader(name) : null;
    private readonly Lock _busy = new();
    private RecordSource? _source;
    private long _records;
    private bool _hasError;

    public InputReader(IEnumerable<Input> inputs, Settings settings)
        : this(inputs.SelectMany(input => Unpacker.Unpack(input, settings)), settings)
    {
    }

    public bool SawUnreadable { get; private set; }

    public bool Fill(Batch batch, CancellationToken cancellation)
    {
        lock (_busy)
        {
            while (batch.Frames.Count == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                if (_source is null && !_inputs.MoveNext())
                    return false;
                FillFrom(_inputs.Current, batch, cancellation);
            }

            return true;
        }
    }

    public void Dispose()
    {
        // After a failure a worker may be stuck in a read; it keeps its input until the process ends.
        if (!_busy.TryEnter(TimeSpan.FromMilliseconds(200)))
            return;
        _source?.Dispose();
        _inputs.Dispose();
        _busy.Exit();
    }

    private void FillFrom(OpenInput input, Batch batch, CancellationToken cancellation)
    {
        batch.Input = input.Info;
        if (_source is null && !TryOpen(input, batch))
            return;

        var hasMore = _source!.Fill(batch, cancellation);
        batch.RecordsBefore = _records;
        for (var i = 0; input.Skipped > 0 && i < batch.Frames.Count; i++)
            batch.Frames[i] = batch.Frames[i] with { Offset = batch.Frames[i].Offset + input.Skipped };
        foreach (var frame in batch.Frames)
        {
            _records += frame.IsNotice ? 0 : 1;
            _hasError |= frame.Fault is { IsError: true };
        }

        if (hasMore)
            return;

        if (input.Fault is not null)
            batch.Frames.Add(Frame.Notice(null, input.Fault));
        else if (_records == 0 && !_source.MayBeEmpty && !_hasError && input.Skipped == 0)
            Refuse(batch, $"no {input.Info.Format!.Name} record was found; {FormatRegistry.Describe(input.Head)}");
        SawUnreadable |= _records == 0 && (_hasError || input.Fault is not null);
        _source.Dispose();
        _source = null;
    }

    private bool TryOpen(OpenInput input, Batch batch)
    {
        if (input.Head.Trim(" \t\r\n\u001A"u8).IsEmpty && input.Head.Length < OpenInput.HeadSize)
        {
            if (input.Fault is not null)
                batch.Frames.Add(Frame.Notice(null, input.Fault));
            SawUnreadable |= input.Fault is not null;
            return false;
        }

        var format = _named ?? FormatRegistry.Detect(input.Head);
        if (format is null)
            return Refuse(batch, $"the format is unknown; {FormatRegistry.Describe(input.Head)}");
        if (_named?.Detect(input.Head) is Likelihood.No or Likelihood.Possible
            && FormatRegistry.Detect(input.Head, _named.Detect(input.Head) == Likelihood.No ? Likelihood.Likely : Likelihood.Certain) is not null)
        {
            return Refuse(batch, $"this is not {format.Name}; {FormatRegistry.Describe(input.Head)}");
        }

        // Records of a named format that it does not recognise get their chance, but alone they make no finished job.
        SawUnreadable |= _named?.Detect(input.Head) == Likelihood.No;
        input.Info.Format = format;
        (_source, _records, _hasError) = (format.Open(input, settings), 0, false);
        return true;
    }

    private bool Refuse(Batch batch, string cause)
    {
        SawUnreadable = true;
        batch.Frames.Add(Frame.Notice(null, Finding.Error(ProblemCode.UnreadableInput, cause)));
        return false;
    }
}
