using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>Takes the pieces that a syntax's framer cuts, and gives their triples to a <see cref="Grouper"/>.</summary>
internal interface ITripleFeed : IDisposable
{
    /// <summary>The piece's bytes are valid during the call only.</summary>
    void Add(in Frame piece);

    void Complete();
}

/// <summary>
/// The records of an input in RDF. Its last triple may belong to its first record, so all is read before a record is given. Frames are
/// N-Triples; only that of a record which could not be parsed is in the input's syntax, so that it can be repaired.
/// </summary>
internal sealed class RdfSource : RecordSource
{
    private readonly OpenInput _input;
    private readonly Settings _settings;
    private readonly RecordSource _pieces;
    private readonly Grouper _grouper;
    private readonly ITripleFeed _feed;
    private readonly Batch _cut = new();
    private InputInfo? _parsed;
    private IEnumerator<Group>? _groups;
    private bool _isRead, _hasGroup;

    public RdfSource(OpenInput input, Settings settings, RecordSource pieces, Func<Grouper, ITripleFeed> feed)
    {
        (_input, _settings, _pieces) = (input, settings, pieces);
        _grouper = new Grouper(settings.Options.MaxRecordSize);
        _feed = feed(_grouper);
    }

    public override bool Fill(Batch batch, CancellationToken cancellation)
    {
        while (!_isRead && batch.Frames.Count == 0)
            ReadPieces(batch, cancellation);
        if (batch.Frames.Count > 0)
            return true;

        if (_groups is null)
        {
            _groups = _grouper.Groups(cancellation).GetEnumerator();
            _hasGroup = _groups.MoveNext();
        }

        for (var used = 0; _hasGroup && used < Batch.Size && batch.Frames.Count < 4096; _hasGroup = _groups.MoveNext())
        {
            var group = _groups.Current;
            var info = group.Unparsed.IsEmpty ? _parsed! : _input.Info;
            if (batch.Frames.Count > 0 && info != batch.Input)
                break;
            var raw = group.Unparsed.IsEmpty ? group.Triples : Reunite(group);
            var fits = raw.Span.TryCopyTo(batch.Buffer.AsSpan(used));
            batch.Input = info;
            batch.Frames.Add(new Frame(fits ? new Text(batch.Buffer, used, raw.Length) : new Text(raw.Span.ToArray()), group.Origin.Offset, group.Origin.Envelope, group.Origin.Fault));
            used += raw.Length;
        }

        return _hasGroup;
    }

    public override void Dispose()
    {
        _groups?.Dispose();
        _feed.Dispose();
        _grouper.Dispose();
        _pieces.Dispose();
        base.Dispose();
    }

    private void ReadPieces(Batch batch, CancellationToken cancellation)
    {
        _cut.Clear();
        _isRead = !_pieces.Fill(_cut, cancellation);
        foreach (var piece in _cut.Frames)
        {
            if (piece.IsNotice)
                batch.Frames.Add(piece);
            else
                _feed.Add(piece);
        }

        if (!_isRead)
            return;
        _feed.Complete();
        if (_input.Fault is not null && !_grouper.LastSubject.IsEmpty)
        {
            var fault = Finding.Error(ProblemCode.TruncatedRecord, "the input breaks off here, so triples of the record may be missing");
            _grouper.AddUnparsed(new Text(_grouper.LastSubject.Span.ToArray()), [], default, new Origin(0, Fault: fault));
        }

        MayBeEmpty = _pieces.MayBeEmpty;
        // Lines of N-Triples are still in the input's character set; the other syntaxes have been decoded.
        _parsed = _input.Info.Format == RdfFamily.NTriples ? _input.Info : new InputInfo(_input.Info.Name) { Format = RdfFamily.NTriples, IsTranscoded = true };
        _parsed.FormatState = new BlankLabels(_grouper.Fingerprint);
    }

    /// <summary>The text that could not be parsed, and after it the record's other triples in the same syntax.</summary>
    private Text Reunite(in Group group)
    {
        if (group.Triples.IsEmpty)
            return group.Unparsed;
        var (workspace, graph, output, format) = (new Workspace(_settings), new Graph(), new ByteBuffer(), _input.Info.Format!);
        workspace.BeginRecord(_parsed!, null);
        new NTriplesReader(workspace).Read(group.Triples, graph);
        var wrapper = format.WrapperFor(_settings);
        output.Append(group.Unparsed);
        output.Append(wrapper.Header);
        format.CreateWriter(workspace).Write(graph, output);
        output.Append(wrapper.Footer);
        return output.Content;
    }
}
