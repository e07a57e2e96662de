using System.Text;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Xslt;

/// <summary>Sends the written records through stylesheets, into one document or into a file each.</summary>
internal sealed class XsltSink : IRecordSink
{
    private readonly Chain _chain;
    private readonly OutputFile? _output;
    private readonly SplitSink? _split;
    private readonly RejectsFile? _rejects;
    private readonly BatchTransformer<Origin> _transformer;
    private readonly TransformProblems _problems = new();
    private readonly Batch _single = new();
    private ResultJoiner? _joiner;
    private long _failed;
    private bool _hasResult;

    private XsltSink(Chain chain, Wrapper wrapper, OutputFile? output, SplitSink? split, RejectsFile? rejects, bool isPart, CancellationToken cancellation)
    {
        (_chain, _output, _split, _rejects) = (chain, output, split, rejects);
        var container = new Container(Encoding.UTF8.GetBytes(wrapper.Header), Encoding.UTF8.GetBytes(wrapper.Footer), LocalFiles.UriOf("records.xml"));
        _transformer = new BatchTransformer<Origin>(chain, container, split is null ? chain.BatchSize : 1, Commit, cancellation) { IsPart = isPart };
    }

    public bool NeedsIds => true;

    /// <summary>Known once the run is concluded.</summary>
    public DocumentFrame Frame => Joiner.Frame;

    private ResultJoiner Joiner => _joiner ??= new ResultJoiner(_chain, _transformer.Empty, _output!.Write);

    /// <summary>The sink fills <paramref name="rejects"/>, since records are still rejected after the job has handed them on.</summary>
    public static XsltSink Joining(Chain chain, Wrapper wrapper, OutputFile output, RejectsFile? rejects, bool isPart, CancellationToken cancellation) =>
        new(chain, wrapper, output, null, rejects, isPart, cancellation);

    public static XsltSink Splitting(Chain chain, Wrapper wrapper, string folder, RejectsFile? rejects, CancellationToken cancellation)
    {
        var extension = chain.Method switch { OutputMethod.Html => ".html", OutputMethod.Text => ".txt", OutputMethod.Json => ".json", _ => ".xml" };
        return new(chain, wrapper.Alone ?? wrapper, null, new SplitSink(folder, extension, Wrapper.None), rejects, false, cancellation);
    }

    public void Write(Batch batch)
    {
        // What a collecting format passes on is no longer the input's records, and has no place there.
        if (batch.Results.Count == 0 && batch.Output.Length > 0)
            _transformer.Add(new Item<Origin>(batch.Output.Span.ToArray(), new Origin(batch.Input, null, null, null, [])));
        var frames = batch.Frames.FindAll(frame => !frame.IsNotice);
        foreach (var (index, result) in batch.Results.Index())
        {
            if (result.Fate == Fate.Rejected)
                _rejects?.Add(batch.Input.Format!, result.Raw);
            if (result.Fate != Fate.Written)
                continue;
            var (record, offset) = index < frames.Count ? (batch.RecordsBefore + index + 1, frames[index].Offset) : default((long?, long?));
            var origin = new Origin(batch.Input, record, offset, result.Id, _rejects is null ? [] : result.Raw.Span.ToArray());
            _transformer.Add(new Item<Origin>(batch.Output.Span.Slice(result.Start, result.Length).ToArray(), origin));
        }
    }

    public void Conclude(ReportBuilder report, CancellationToken cancellation)
    {
        if (_transformer.Complete() is { } warning)
            _problems.Warn(_chain, _chain.Name, warning);
        _problems.AddTo(report);
        var failed = Math.Min(_failed, report.Records.Written);
        report.Records.Written -= failed;
        report.Records.Rejected += failed;
    }

    public void Complete()
    {
        if (_output is not null && (_chain.BatchSize > 0 || !_hasResult))
            Joiner.Complete();
        _rejects?.Complete();
        _output?.Complete();
        _split?.Complete();
    }

    public void Dispose()
    {
        _output?.Dispose();
        _split?.Dispose();
    }

    private static Problem Place(Finding finding, Origin origin) =>
        new(finding, origin.Input.Name, origin.Record, origin.Offset, origin.Id is null or "" ? null : Text.From(origin.Id).Excerpt());

    private void Commit(Transformed<Origin> batch)
    {
        foreach (var item in batch.Items.Where(batch.Failures.ContainsKey))
        {
            _failed++;
            _problems.Add(Place(batch.Failures[item], item.Origin));
            _rejects?.Add(item.Origin.Input.Format!, new Text(item.Origin.Raw));
        }

        var first = batch.Items[0].Origin;
        foreach (var message in batch.Messages)
        {
            if (batch.Items.Count == 1)
                _problems.Add(Place(Finding.Warning(ProblemCode.TransformMessage, message), first));
            else
                _problems.Warn(_chain, first.Input.Name, message);
        }

        if (batch.Result is not { } result)
            return;
        _hasResult = true;
        if (_split is not null)
            WriteAlone(result, first.Id);
        else if (_chain.BatchSize == 0)
            _output!.Write(result);
        else
            Joiner.Add(result);
    }

    private void WriteAlone(byte[] result, string? id)
    {
        _single.Clear();
        _single.Output.Append(result);
        _single.Results.Add(new RecordResult(Fate.Written, default, 0, result.Length, id));
        _split!.Write(_single);
    }

    private sealed record Origin(InputInfo Input, long? Record, long? Offset, string? Id, byte[] Raw);
}
