using System.Collections.Concurrent;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Catalog.Store;

/// <summary>
/// Converts stored records on all cores. Unlike the inputs of a <see cref="Job"/>, they differ in the options they are read
/// with, so each reading has converters of its own.
/// </summary>
internal sealed class StoreConversion(Settings settings, Format to, string storeName)
{
    private const int RecordsPerBatch = 256;

    private readonly Dictionary<(Reading, string?), (InputInfo Input, Settings Settings)> _inputs = [];
    private readonly ConcurrentDictionary<Batch, Settings> _settings = [];
    private readonly Lock _reading = new();
    private bool _isOver, _hasPending;
    private long _count;

    /// <summary>Writes the records to the sink in their order. The caller completes the sink.</summary>
    public Report Run(IEnumerable<StoredRecord> records, IRecordSink sink, RejectsFile? rejects, CancellationToken cancellation)
    {
        var report = new ReportBuilder();
        using var collector = to.For(settings).Collect(sink, settings);
        using var source = records.GetEnumerator();
        try
        {
            new BatchRunner((batch, _) => Fill(batch, source), batch => batch.Commit(collector ?? sink, report, rejects)).Run(settings.Threads, () =>
            {
                var (tally, converters) = (report.NewTally(), new Dictionary<Settings, RecordConverter>());
                return batch =>
                {
                    var own = _settings[batch];
                    if (!converters.TryGetValue(own, out var converter))
                        converters[own] = converter = new RecordConverter(own, to, tally);
                    converter.Convert(batch, sink.NeedsIds);
                };
            }, cancellation);
        }
        finally
        {
            // After a failure the runner does not wait for its workers, and none may use the connection any more.
            lock (_reading)
                _isOver = true;
        }

        collector?.Conclude(report, cancellation);
        sink.Conclude(report, cancellation);
        return report.Build();
    }

    private bool Fill(Batch batch, IEnumerator<StoredRecord> source)
    {
        lock (_reading)
        {
            batch.RecordsBefore = _count;
            for (var size = 0; size < Batch.Size && batch.Frames.Count < RecordsPerBatch; _count++)
            {
                if (_isOver || !(_hasPending || source.MoveNext()))
                    return false;
                var record = source.Current;
                var (input, own) = InputOf(record);
                _hasPending = batch.Frames.Count > 0 && input != batch.Input;
                if (_hasPending)
                    break;
                (batch.Input, _settings[batch]) = (input, own);
                batch.Frames.Add(new Frame(new Text(record.Raw), null, record.Raw.Length == 0 ? BareEnvelope(record) : record.Envelope));
                size += record.Raw.Length;
            }

            return true;
        }
    }

    /// <summary>A header-only deletion is written under the id that it was found to stand for.</summary>
    private static Envelope BareEnvelope(StoredRecord record) =>
        record.Envelope!.LocalId == record.Key.Id ? record.Envelope : record.Envelope with { Identifier = "oai::" + record.Key.Id };

    private (InputInfo, Settings) InputOf(StoredRecord record)
    {
        // Such a deletion has no bytes to name its catalogue.
        var catalogue = record.Raw.Length == 0 && Settings.IsIsil(record.Key.Catalogue) ? record.Key.Catalogue : null;
        var reading = record.Reading;
        if (!_inputs.TryGetValue((reading, catalogue), out var known))
            _inputs[(reading, catalogue)] = known = (reading.Reopen(storeName, record), (reading with { Isil = catalogue ?? reading.Isil }).SettingsFor(settings, to));
        return FormatStates.IsPerRecord(record) ? (reading.Reopen(storeName, record), known.Settings) : known;
    }
}
