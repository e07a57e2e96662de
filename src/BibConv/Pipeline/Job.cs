using BibConv.IO;
using BibConv.Reporting;

namespace BibConv.Pipeline;

/// <summary>One run: inputs in, records to a sink, a report out.</summary>
internal sealed class Job(Settings settings, Format to)
{
    /// <summary>Called after each batch with the number of records so far, from any thread.</summary>
    public Action<long>? Progress { get; init; }

    /// <summary>Called once the report is known and before the output is put in place, and also if no input could be read.</summary>
    public Action<Report>? Reported { get; init; }

    /// <summary>Called for every problem, in order.</summary>
    public Action<Problem>? Found { get; init; }

    public Report Run(IEnumerable<Input> inputs, IRecordSink sink, CancellationToken cancellation)
    {
        using var reader = new InputReader(inputs, settings);
        return Run(reader.Fill, () => reader.SawUnreadable, sink, cancellation);
    }

    /// <summary>Converts batches from any source. <paramref name="sawUnreadable"/> is asked at the end.</summary>
    public Report Run(Func<Batch, CancellationToken, bool> fill, Func<bool> sawUnreadable, IRecordSink sink, CancellationToken cancellation)
    {
        var builder = new ReportBuilder { Found = Found };
        using var rejects = settings.Options.Rejects is { } path ? new RejectsFile(path) : null;
        using var collector = to.For(settings).Collect(sink, settings);
        new BatchRunner(fill, batch =>
        {
            batch.Commit(collector ?? sink, builder, rejects);
            if (batch.Input.Note is { } note)
                builder.AddNote($"{batch.Input.Name}: {note}");
            Progress?.Invoke(builder.Records.Read);
        }).Run(settings.Threads, () =>
        {
            var converter = new RecordConverter(settings, to, builder.NewTally());
            return batch => converter.Convert(batch, sink.NeedsIds);
        }, cancellation);
        collector?.Conclude(builder, cancellation);
        sink.Conclude(builder, cancellation);

        var report = builder.Build();
        Reported?.Invoke(report);
        if (report.Errors > 0 && report.Records.Read == report.Records.Rejected && sawUnreadable())
        {
            var first = report.Problems.First(problem => problem.IsError);
            throw new ConversionException($"{first.File}: {(first.Record is null ? "" : "no record could be read; the first: ")}{first.Message}");
        }

        rejects?.Complete();
        sink.Complete();
        return report;
    }
}
