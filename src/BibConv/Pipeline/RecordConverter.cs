using BibConv.IO;
using BibConv.Model;
using BibConv.Reporting;

namespace BibConv.Pipeline;

/// <summary>One worker's way from frames to output: straight across within a family, through the model otherwise.</summary>
internal sealed class RecordConverter
{
    private readonly Workspace _workspace;
    private readonly Describer _describer;
    private readonly Family _target;
    private readonly RecordWriter _writer;
    private readonly NativeRecord _translated;
    private readonly Normalizer? _normalizer;
    private readonly LossTally _tally;

    public RecordConverter(Settings settings, Format to, LossTally tally)
    {
        _workspace = new Workspace(settings);
        _describer = new Describer(_workspace);
        (_target, _tally) = (to.Family, tally);
        _writer = to.CreateWriter(_workspace);
        _translated = _target.CreateRecord();
        var form = settings.Options.Unicode ?? _target.DefaultUnicode;
        _normalizer = form == UnicodeForm.Keep ? null : new Normalizer(form, _workspace.Arena);
    }

    public void Convert(Batch batch, bool keepIds)
    {
        var ordinal = batch.RecordsBefore;
        foreach (var frame in batch.Frames)
        {
            if (frame.IsNotice)
            {
                var finding = _workspace.Options.Strict ? frame.Fault! with { IsError = true } : frame.Fault!;
                batch.Problems.Add(new Problem(finding, batch.Input.Name, null, frame.Offset, null));
                continue;
            }

            var start = batch.Output.Length;
            var fate = ConvertSafely(frame, batch.Input, batch.Output);
            if (fate == Fate.Written)
                _tally.Add(_describer.Record!, _workspace.Ledger, _describer.IdOf(frame), (batch.Sequence << 24) + batch.Results.Count);
            else
                batch.Output.Length = start;
            _describer.AddProblems(frame, ++ordinal, batch.Problems);
            batch.Results.Add(new RecordResult(fate, frame.Raw, start, batch.Output.Length - start, keepIds ? _describer.IdOf(frame).ToString() : null));
        }
    }

    private Fate ConvertSafely(in Frame frame, InputInfo input, ByteBuffer output)
    {
        try
        {
            var fate = Convert(frame, input, output);
            return _workspace.IsRejected ? Fate.Rejected : fate;
        }
        catch (InvalidDataException error)
        {
            _workspace.Reject(ProblemCode.LimitExceeded, error.Message);
            return Fate.Rejected;
        }
        catch (Exception error) when (error is not (ConversionException or OperationCanceledException or IOException))
        {
            // A fault of ours that one record brings out must not cost the others.
            _workspace.Reject(ProblemCode.InternalError, $"{error.GetType().Name} in {error.TargetSite?.DeclaringType?.Name}: {error.Message}");
            return Fate.Rejected;
        }
    }

    private Fate Convert(in Frame frame, InputInfo input, ByteBuffer output)
    {
        if (!_describer.Read(frame, input))
            return Fate.Rejected;
        var isDeleted = frame.Envelope is { IsDeleted: true };
        if (isDeleted && !_target.ExpressesDeletion)
            return Fate.Deleted;

        var record = _describer.Record!;
        if (_normalizer is not null)
            record.Normalize(_normalizer);

        if (input.Format!.Family == _target && !frame.Raw.IsEmpty && !_target.NeedsCrosswalk(_workspace))
        {
            PassThrough(frame, record, isDeleted);
            _writer.Write(record, output);
            return Fate.Written;
        }

        if (!_describer.Describe(frame))
            return Fate.Skipped;
        var description = _describer.Description;
        if (description.IsDeleted && !_target.ExpressesDeletion)
            return Fate.Deleted;

        _translated.Clear();
        _describer.CrosswalkOf(_target).Write(description, _translated);
        description.Settle(_workspace.Ledger);
        // Labels from the tables are composed.
        if (_workspace.Options.Unicode == UnicodeForm.Nfd)
            _translated.Normalize(_normalizer!);
        if (!_workspace.IsRejected)
            _writer.Write(_translated, output);
        return Fate.Written;
    }

    private void PassThrough(in Frame frame, NativeRecord record, bool isDeleted)
    {
        var ledger = _workspace.Ledger;
        if (isDeleted)
            _target.MarkDeleted(record);
        if (_workspace.Options.MinConfidence is null || !_describer.Describe(frame))
        {
            ledger.Reset(record.ValueCount, null);
            return;
        }

        // The model is consulted only to learn which values fall below the confidence.
        for (var i = 0; i < ledger.Count; i++)
            ledger.Set(i, ledger[i] == ConfidenceFilter.Reason ? ConfidenceFilter.Reason : null);
        record.Omit(ledger);
    }
}
