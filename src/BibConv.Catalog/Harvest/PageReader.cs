using System.IO.Hashing;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Catalog.Harvest;

/// <summary>Turns pages into batches. A record that comes again unchanged, as after a restarted window, is left out.</summary>
internal sealed class PageReader(IEnumerable<Page> pages, Settings settings, ParentQueue? parents) : IDisposable
{
    private readonly IEnumerator<Page> _pages = pages.GetEnumerator();
    private readonly HashSet<UInt128> _seen = [];
    private readonly Lock _busy = new();
    private InputReader? _reader;
    private bool _hasRecords;

    public bool SawUnreadable { get; private set; }

    /// <summary>The fault of a page that has records, none of which can be read.</summary>
    public static Finding UnknownPayload { get; } =
        Finding.Error(ProblemCode.UnreadableInput, "the server's records are in no format that bibconv reads; choose another metadata prefix or record schema");

    public bool Fill(Batch batch, CancellationToken cancellation)
    {
        lock (_busy)
        {
            while (batch.Frames.Count == 0)
            {
                if (_reader is not null)
                    Read(batch, cancellation);
                else if (_pages.MoveNext())
                    Open(_pages.Current, batch);
                else
                    return false;
            }

            return true;
        }
    }

    public void Dispose()
    {
        // After a failure a worker may still be waiting for the server.
        if (!_busy.TryEnter(TimeSpan.FromMilliseconds(200)))
            return;
        _reader?.Dispose();
        _pages.Dispose();
        _busy.Exit();
    }

    private void Open(Page page, Batch batch)
    {
        (_reader, _hasRecords) = (page.Answer is null ? null : new InputReader([page.ToInput()], page.SettingsFor(settings)), false);
        if (page.Problem is null)
            return;
        batch.Input = new InputInfo(page.Name);
        batch.Frames.Add(Frame.Notice(null, page.Problem));
    }

    private void Read(Batch batch, CancellationToken cancellation)
    {
        var hasMore = _reader!.Fill(batch, cancellation);
        _hasRecords |= batch.Frames.Exists(frame => !frame.IsNotice || frame.Fault!.Code == ProblemCode.ServerError);
        batch.Frames.RemoveAll(frame => frame.Envelope is { } header && !_seen.Add(Fingerprint(header, frame.Raw)));
        parents?.Watch(batch);
        if (hasMore)
            return;
        SawUnreadable |= _reader.SawUnreadable;
        _reader.Dispose();
        _reader = _hasRecords ? null : throw new SourceException($"{_pages.Current.Name}: {UnknownPayload.Message}");
    }

    private static UInt128 Fingerprint(Envelope header, Text raw) =>
        XxHash128.HashToUInt128(Text.From($"{header.Identifier} {header.Datestamp} {header.IsDeleted}"), (long)XxHash3.HashToUInt64(raw));
}
