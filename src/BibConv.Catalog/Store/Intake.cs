using System.Collections.Concurrent;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Catalog.Store;

/// <summary>Reads one input into the open transaction: workers inspect and pack the records, and one at a time writes them.</summary>
internal sealed class Intake(Settings settings, RecordTable table, ReportBuilder report, Action<Format, Text> reject)
{
    private readonly ConcurrentDictionary<Batch, List<Entry>> _inspected = [];
    private readonly Lock _writing = new();
    private InputInfo? _input;
    private bool _isOver, _isCutOff, _endsInRecord, _sawUnreadable;

    public Tally Tally { get; private set; }

    /// <summary>True if the input, or a file in it, breaks off.</summary>
    public bool IsCutOff => _isCutOff || _endsInRecord;

    /// <summary>True if the input gave no record although it should have.</summary>
    public bool IsUnreadable => _sawUnreadable && Tally.Read == Tally.Rejected;

    /// <summary>True if a server's error stood in the input, perhaps in place of a record.</summary>
    public bool HasServerError { get; private set; }

    public void Run(Input input, CancellationToken cancellation)
    {
        using var reader = new InputReader([input], settings);
        try
        {
            new BatchRunner(reader.Fill, Commit).Run(settings.Threads, () =>
            {
                var inspector = new Inspector(settings);
                return batch => Inspect(batch, inspector);
            }, cancellation);
            _sawUnreadable = reader.SawUnreadable;
        }
        finally
        {
            // After a failure the runner does not wait for its workers, and none may write once the transaction is over.
            lock (_writing)
                _isOver = true;
        }
    }

    private void Inspect(Batch batch, Inspector inspector)
    {
        var entries = _inspected.GetOrAdd(batch, _ => []);
        entries.Clear();
        var ordinal = batch.RecordsBefore;
        foreach (var frame in batch.Frames)
        {
            if (frame.IsNotice)
            {
                batch.Problems.Add(new Problem(Weigh(frame.Fault!), batch.Input.Name, null, frame.Offset, null));
                continue;
            }

            var arrival = inspector.Inspect(frame, batch.Input);
            inspector.AddProblems(frame, ++ordinal, batch.Problems);
            entries.Add(new Entry(frame, ordinal, arrival, inspector.IsRejected, arrival is null ? default : Packing.Pack(frame.Raw, batch.Output)));
        }
    }

    private void Commit(Batch batch)
    {
        lock (_writing)
        {
            if (_isOver)
                return;
            WatchEnd(batch);
            foreach (var entry in _inspected[batch])
                Tally += Write(entry, batch);
            if (batch.Input.Note is { } note)
                report.AddNote($"{batch.Input.Name}: {note}");
            foreach (var problem in batch.Problems)
                report.Add(problem);
            HasServerError |= batch.Frames.Exists(frame => frame.Fault?.Code == ProblemCode.ServerError);
        }
    }

    private Tally Write(Entry entry, Batch batch)
    {
        if (entry.IsRejected)
        {
            reject(batch.Input.Format!, entry.Frame.Raw);
            return new Tally(Rejected: 1);
        }

        if (entry.Arrival is null)
            return new Tally(Skipped: 1);
        var tally = table.Put(entry.Arrival, entry.Content, out var hasRival);
        if (hasRival)
        {
            var finding = Finding.Warning(ProblemCode.UnclearVersion,
                $"the store had other content for this id, and no time of change tells which is newer; {(tally.Unchanged > 0 ? "the stored one" : "this one")} is kept");
            batch.Problems.Add(new Problem(Weigh(finding), batch.Input.Name, entry.Ordinal, entry.Frame.Offset, entry.Arrival.Key.Id));
        }

        return tally;
    }

    /// <summary>A truncated record in the middle of a file is only a bad record; at the end it means that the file is cut off.</summary>
    private void WatchEnd(Batch batch)
    {
        if (batch.Input != _input)
            (_isCutOff, _endsInRecord, _input) = (IsCutOff, false, batch.Input);
        foreach (var frame in batch.Frames)
        {
            if (frame.IsNotice)
                _isCutOff |= frame.Fault is { IsError: true, Code: ProblemCode.TruncatedInput or ProblemCode.LimitExceeded };
            else
                _endsInRecord = frame.Fault?.Code == ProblemCode.TruncatedRecord;
        }
    }

    private Finding Weigh(Finding finding) => settings.Options.Strict ? finding with { IsError = true } : finding;

    private readonly record struct Entry(Frame Frame, long Ordinal, Arrival? Arrival, bool IsRejected, Text Content);
}
