using BibConv.IO;
using BibConv.Reporting;

namespace BibConv.Pipeline;

/// <summary>Whole records of one input, and what became of them. Batches are reused, so memory does not grow with the input.</summary>
internal sealed class Batch
{
    /// <summary>Small enough to stay in a core's cache from reading to writing.</summary>
    public const int Size = 128 * 1024;

    public byte[] Buffer { get; set; } = new byte[Size];

    public InputInfo Input { get; set; } = InputInfo.None;

    public List<Frame> Frames { get; } = [];

    /// <summary>The batch's place in the run, from 0.</summary>
    public long Sequence { get; set; }

    /// <summary>The number of the input's records before this batch.</summary>
    public long RecordsBefore { get; set; }

    public ByteBuffer Output { get; } = new(4096);

    /// <summary>One entry per record, in order.</summary>
    public List<RecordResult> Results { get; } = [];

    public List<Problem> Problems { get; } = [];

    /// <summary>Passes a converted batch on: its output to the sink, its counts and problems to the report, and what was rejected to its file.</summary>
    public void Commit(IRecordSink sink, ReportBuilder report, RejectsFile? rejects)
    {
        var counts = report.Records;
        foreach (var result in Results)
        {
            _ = result.Fate switch { Fate.Written => counts.Written++, Fate.Rejected => counts.Rejected++, Fate.Skipped => counts.Skipped++, _ => counts.Deleted++ };
            if (result.Fate == Fate.Rejected)
                rejects?.Add(Input.Format!, result.Raw);
        }

        sink.Write(this);
        foreach (var problem in Problems)
            report.Add(problem);
    }

    public void Clear()
    {
        if (Buffer.Length > Size)
            Buffer = new byte[Size];
        Output.Length = 0;
        Frames.Clear();
        Results.Clear();
        Problems.Clear();
    }
}

internal enum Fate
{
    Written,
    Rejected,
    Skipped,
    Deleted,
}

/// <summary>What became of a record.</summary>
/// <param name="Fate">Which count it belongs to.</param>
/// <param name="Raw">Its bytes in the input.</param>
/// <param name="Start">Where its output starts in <see cref="Batch.Output"/>.</param>
/// <param name="Length">The length of its output.</param>
/// <param name="Id">Its id, if the sink asked for ids.</param>
internal readonly record struct RecordResult(Fate Fate, Text Raw, int Start, int Length, string? Id);
