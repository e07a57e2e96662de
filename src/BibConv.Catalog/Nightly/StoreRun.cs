using BibConv.Catalog.Harvest;
using BibConv.Catalog.Publish;
using BibConv.Catalog.Store;
using BibConv.Formats;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Catalog.Nightly;

/// <summary>One numbered run on a store. It holds the lock, and gathers what its steps did.</summary>
internal sealed class StoreRun : IDisposable
{
    private readonly ReportBuilder _report = new();
    private readonly string _command;
    private readonly DateTime _started;
    private RejectsFile? _rejects;
    private string? _rejectsPath, _failure;
    private Tally _tally;

    public StoreRun(string store, string command, Surroundings surroundings, CancellationToken cancellation)
    {
        (_command, _started, Surroundings, Cancellation) = (command, surroundings.Now, surroundings, cancellation);
        Store = StoreWriter.Open(store);
        try
        {
            Id = Store.BeginRun(command, _started);
        }
        catch
        {
            Store.Dispose();
            throw;
        }
    }

    public long Id { get; }

    public StoreWriter Store { get; }

    public Surroundings Surroundings { get; }

    public CancellationToken Cancellation { get; }

    public List<DeliveryResult> Deliveries { get; } = [];

    public List<ExportResult> Exports { get; } = [];

    public Publication? Publication { get; set; }

    /// <summary>Checks options and tables, which is best done before a store is touched.</summary>
    public static Settings Check(ConversionOptions options)
    {
        var settings = new Settings(options);
        if (options.From is not null)
            FormatRegistry.Reader(options.From);
        if (options.Mappings is not null)
            FormatRegistry.CheckTables(settings);
        return settings;
    }

    /// <summary>Runs the steps, books the outcome in the store, and writes the report, even if the store failed on the way.</summary>
    /// <param name="steps">The work.</param>
    /// <param name="reportFile">Receives the report.</param>
    /// <param name="rejectsFile">Receives rejected records.</param>
    /// <param name="wantsEmptyRejects">True if that file is written even without any.</param>
    public RunReport Execute(Action steps, string? reportFile, string? rejectsFile, bool wantsEmptyRejects)
    {
        string? outcome = null;
        _rejectsPath = rejectsFile;
        OutputFile? output = null;
        try
        {
            output = reportFile is null ? null : OutputFile.Create(reportFile);
            _rejects = wantsEmptyRejects && rejectsFile is not null ? new RejectsFile(rejectsFile) : null;
            steps();
        }
        catch (OperationCanceledException)
        {
            (outcome, _failure) = ("interrupted", "interrupted; the store keeps each delivery and page that was complete");
        }
        catch (Exception error)
        {
            _failure = error is ConversionException or IOException or UnauthorizedAccessException ? error.Message
                : $"internal error: {error.GetType().Name} in {error.TargetSite?.DeclaringType?.Name}: {error.Message}";
        }

        using (output)
        {
            var report = Finish(outcome);
            output?.Write(ReportWriter.For(reportFile!, report.Intake, report.WriteJson));
            output?.Complete();
            _rejects?.Complete();
            Store.EndRun(report.Run);
            return report;
        }
    }

    /// <summary>Does one step. Its failure fails the run but not the other steps, unless it is the store's.</summary>
    public void Attempt(string name, ProblemCode code, Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (error is ConversionException or IOException or UnauthorizedAccessException && error is not StoreException)
        {
            var cause = error.Message.StartsWith(name + ": ", StringComparison.Ordinal) ? error.Message[(name.Length + 2)..] : error.Message;
            Add(name, Finding.Error(code, cause));
            _failure ??= $"{name}: {cause}";
        }
    }

    public void Add(string name, Finding finding) => _report.Add(new Problem(finding, name, null, null, null));

    public void Note(string note) => _report.AddNote(note);

    /// <summary>Reads an input into the store in one transaction, which stands only if <paramref name="accept"/> says so.</summary>
    /// <param name="input">The delivery or page.</param>
    /// <param name="settings">How it is read.</param>
    /// <param name="accept">Runs within the transaction, so its bookmarks stand or fall with the records.</param>
    /// <param name="rewrites">See <see cref="RecordTable.Rewrites"/>.</param>
    public Intake Apply(Input input, Settings settings, Func<Intake, bool> accept, bool rewrites = false)
    {
        var intake = new Intake(settings, Store.Records(Id, rewrites), _report, Reject);
        var isKept = Store.Transaction(() =>
        {
            intake.Run(input, Cancellation);
            Store.Count(Id, intake.Tally);
            return accept(intake);
        });
        _tally += isKept ? intake.Tally : default;
        return intake;
    }

    public void Dispose()
    {
        _rejects?.Dispose();
        Store.Dispose();
    }

    private void Reject(Format format, Text raw)
    {
        if (_rejectsPath is not null)
            (_rejects ??= new RejectsFile(_rejectsPath)).Add(format, raw);
    }

    private RunReport Finish(string? outcome)
    {
        var counts = _report.Records;
        (counts.Written, counts.Rejected, counts.Skipped, counts.Deleted) = (_tally.Added + _tally.Changed + _tally.Unchanged, _tally.Rejected, _tally.Skipped, _tally.Deleted);
        if (_tally.Skipped > 0)
            Note($"{_tally.Skipped} authority or holdings records were skipped; the store keeps bibliographic records only");
        var intake = _report.Build();
        var hasErrors = intake.Errors > 0 || Exports.Exists(export => export.Report.Errors > 0) || Publication?.Report.Errors > 0;
        outcome ??= _failure is not null ? "failed" : hasErrors ? "problems" : "done";
        var row = new RunRow(Id, _command, RecordVersion.Spell(_started), RecordVersion.Spell(Surroundings.Now), outcome, _tally, _failure);
        return new RunReport(row, intake, Deliveries, Exports) { Publication = Publication };
    }
}
