using System.Text;
using BibConv.IO;
using BibConv.Syntax;

namespace BibConv.Xslt;

/// <summary>
/// Joins the results of batches into one document. What a stylesheet writes for no records is its frame; that is written once, with
/// what each batch adds to it. If the frame varies with the records, the contents of the root element, or of an HTML body, are joined.
/// </summary>
/// <param name="chain">What made the results.</param>
/// <param name="empty">The result for no records; null if the stylesheet fails on that.</param>
/// <param name="write">Receives the document.</param>
internal sealed class ResultJoiner(Chain chain, byte[]? empty, Action<ReadOnlySpan<byte>> write)
{
    private byte[]? _blank, _head;
    private byte[] _tail = [];
    private Markup? _frame;
    private string? _context = "";
    private bool _isText, _isHtml, _needsRoot, _fitsFrame;

    /// <summary>How the document that was written can be joined with those of other shards.</summary>
    public DocumentFrame Frame => new(_head?.Length ?? 0, _tail.Length, "", _context);

    public void Add(byte[] result)
    {
        if (empty is not null && result.AsSpan().SequenceEqual(empty))
            return;
        if (_head is null)
            Examine(result);
        if (_needsRoot)
            result = WithRoot(result);
        if (_head is not null && _context is not null && result.Length >= _head.Length + _tail.Length && result.AsSpan().StartsWith(_head) && result.AsSpan().EndsWith(_tail))
        {
            write(result.AsSpan(_head.Length..^_tail.Length));
            return;
        }

        if (Cut(result) is not var (body, context))
        {
            _blank = result;
            return;
        }

        if (_head is null)
        {
            (_head, _tail, _context) = (result[..body.Start], result[body.End..], context);
            write(_head);
        }
        else if (context is null || context != _context)
        {
            throw new ConversionException($"{chain.Name}: the results of two batches do not fit into one document; --xslt-batch 0 passes the whole input at once");
        }

        write(result.AsSpan(body));
    }

    public void Complete()
    {
        if (_head is not null)
        {
            write(_tail);
            return;
        }

        // All is head, since no record has left a trace.
        var blank = _blank ?? empty ?? [];
        _head = chain.Method == OutputMethod.Xml && new Markup(blank, false) is { Roots: 0 } markup && IsBlank(blank.AsSpan(markup.PrologLength)) ? WithRoot(blank) : blank;
        write(_head);
    }

    private static bool IsBlank(ReadOnlySpan<byte> text) => !text.ContainsAnyExcept(" \t\r\n"u8);

    private static byte[] WithRoot(byte[] result)
    {
        var prolog = new Markup(result, false).PrologLength;
        return [.. result.AsSpan(0, prolog), .. prolog > 0 ? "\n"u8 : [], .. "<records>"u8, .. result.AsSpan(prolog), .. "</records>\n"u8];
    }

    private void Examine(byte[] first)
    {
        _isHtml = chain.Method == OutputMethod.Html || (!first.AsSpan().StartsWith("<?xml"u8) && "html".Equals(Sniffing.RootName(first), StringComparison.OrdinalIgnoreCase));
        var markup = new Markup(chain.Method is OutputMethod.Text or OutputMethod.Json ? [] : first, _isHtml);
        var (roots, frame) = (markup.Roots, empty is null ? null : new Markup(empty, _isHtml));
        // With a record per batch, a root that is no frame is the record's own, and its attributes must not be lost.
        var isPerRecord = frame?.Roots == 0 || (chain.BatchSize == 1 && !_isHtml && (frame is null || markup.Beyond(frame) is null));
        _isText = roots == 0 || (_isHtml && (isPerRecord || roots > 1));
        _needsRoot = !_isText && (isPerRecord || roots > 1);
        _frame = empty is null || _isText ? null : new Markup(_needsRoot ? WithRoot(empty) : empty, _isHtml);
    }

    /// <summary>Finds what the records added, and the context that it stands in; that is null if nothing can be joined to it.</summary>
    private (Range Body, string? Context)? Cut(byte[] result)
    {
        if (_isText)
            return CutText(result);
        var markup = new Markup(result, _isHtml);
        if (_frame is not null && markup.IsSameAs(_frame))
            return null;
        var added = _frame is not null && (_head is null || _fitsFrame) ? markup.Beyond(_frame) : null;
        _fitsFrame |= added is not null;
        if ((added ?? markup.Content(_isHtml)) is { } body)
            return (body, $"{(added is null ? "content" : "frame")} {markup.ContextAt(body.Start.Value)}");
        return _isHtml || markup.Roots == 0 ? (.., null) : null;
    }

    private (Range Body, string? Context) CutText(byte[] result)
    {
        var frame = empty ?? [];
        for (var head = result.AsSpan().CommonPrefixLength(frame); head >= 0 && chain.Method != OutputMethod.Json && result.Length >= frame.Length; head--)
        {
            // A cut within a line would take the first letters of a record for those of the footer.
            if ((head == 0 || head == frame.Length || frame[head - 1] is (byte)'\n' or (byte)'>' or (byte)'[') && result.AsSpan().EndsWith(frame.AsSpan(head)))
                return (head..^(frame.Length - head), "text " + Encoding.Latin1.GetString(frame, 0, head));
        }

        return (.., null);
    }
}
