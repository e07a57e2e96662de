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
    private readonly IRecordEditor? _editor;
    private readonly NativeRecord? _staged;
    private bool _hasBegun;

    public RecordConverter(Settings settings, Format to, LossTally tally)
    {
        to = to.For(settings);
        _workspace = new Workspace(settings);
        _editor = settings.Editor?.Invoke(_workspace);
        _staged = _editor?.Family.CreateRecord();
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
            _workspace.Place = (++ordinal, frame.Offset);
            var fate = ConvertSafely(frame, batch.Input, batch.Output);
            if (fate == Fate.Written)
                _tally.Add(_describer.Record!, _workspace.Ledger, _describer.IdOf(frame), (batch.Sequence << 24) + batch.Results.Count);
            else
                batch.Output.Length = start;
            _describer.AddProblems(frame, ordinal, batch.Problems);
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

        // An editor's family is a stop on the way.
        var stop = _editor?.Family ?? _target;
        if (!_hasBegun && input.Format!.Family != stop)
            HeadStart.OnCrosswalk(stop, _workspace.Settings);
        _hasBegun = true;

        var record = _describer.Record!;
        if (_normalizer is not null)
            record.Normalize(_normalizer);

        if (input.Format!.Family == stop && !frame.Raw.IsEmpty && !stop.NeedsCrosswalk(_workspace))
            PassThrough(frame, record, stop, isDeleted);
        else if (Translate(_describer.Describe(frame), stop, record = _staged ?? _translated) is not Fate.Written and var fate)
            return fate;

        if (_editor is not null && !_workspace.IsRejected)
            record = _editor.Edit(record);
        if (stop != _target)
        {
            _editor!.Reopen(record);
            _describer.Description.Clear();
            if (Translate(_describer.Describe(frame, record, stop), _target, record = _translated) is not Fate.Written and var fate)
                return fate;
        }

        if (!_workspace.IsRejected)
            _writer.Write(record, output);
        return Fate.Written;
    }

    private Fate Translate(bool isDescribed, Family family, NativeRecord record)
    {
        var description = _describer.Description;
        if (!isDescribed)
            return Fate.Skipped;
        if (description.IsDeleted && !_target.ExpressesDeletion)
            return Fate.Deleted;

        record.Clear();
        _describer.CrosswalkOf(family).Write(description, record);
        description.Settle(_workspace.Ledger);
        // Labels from the tables are composed.
        if (_workspace.Options.Unicode == UnicodeForm.Nfd)
            record.Normalize(_normalizer!);
        return Fate.Written;
    }

    private void PassThrough(in Frame frame, NativeRecord record, Family family, bool isDeleted)
    {
        var ledger = _workspace.Ledger;
        if (isDeleted)
            family.MarkDeleted(record);
        if (_workspace.Options.MinConfidence is null || !_describer.Describe(frame))
        {
            ledger.Reset(record.ValueCount, isCarried: true);
            return;
        }

        // The model is consulted only to learn which values fall below the confidence.
        for (var i = 0; i < ledger.Count; i++)
            ledger.Set(i, ledger[i] == ConfidenceFilter.Reason ? ConfidenceFilter.Reason : null);
        record.Omit(ledger);
    }
}
