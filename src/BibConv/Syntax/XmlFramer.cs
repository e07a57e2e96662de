using System.Net;
using System.Text;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Syntax;

/// <summary>The elements by which a format's records are known, by local name: prefixes and namespaces do not matter.</summary>
/// <param name="Record">The record element.</param>
/// <param name="Children">What may come first in it. That tells it from the <c>record</c> of OAI-PMH and SRU.</param>
internal sealed record XmlRecordShape(string Record, params string[] Children)
{
    /// <summary>True if an element that holds the children directly is a record whatever its name.</summary>
    public bool AnyParent { get; init; }

    /// <summary>A record element that declares this as its default namespace is a record whatever comes first in it.</summary>
    public string? Namespace { get; init; }

    /// <summary>The element that holds the records of a file. One without any is in order.</summary>
    public string Collection { get; init; } = "collection";
}

/// <summary>
/// Finds records in XML without parsing it: bare, in a collection, in OAI-PMH or SRU responses, in several documents one after
/// the other. So a broken record costs only itself. No DTD is read, and no entity is expanded.
/// </summary>
internal sealed class XmlFramer(OpenInput input, Settings settings, XmlRecordShape shape) : Framer(input, settings)
{
    private readonly byte[] _record = Encoding.UTF8.GetBytes(shape.Record);
    private readonly byte[][] _children = [.. shape.Children.Select(Encoding.UTF8.GetBytes)];
    private readonly XmlEnvelope _envelope = new(shape.Collection);
    private byte[] _open = [];

    protected override int Scan(ReadOnlySpan<byte> data, int start, bool isLast)
    {
        var at = start;
        while (XmlTag.Find(data, at, out var tag) is var found && found != XmlScan.End)
        {
            var next = found == XmlScan.Found ? Step(data, tag, isLast) : -1;
            if (next < 0)
            {
                if (isLast)
                    Notice(tag.Start, Finding.Error(ProblemCode.TruncatedInput, $"the XML ends inside '{Text.Excerpt(data[tag.Start..])}'"));
                return isLast ? data.Length : tag.Start;
            }

            at = next;
        }

        if (isLast && _envelope.OpenRoot is { } root)
            Notice(data.Length, Finding.Error(ProblemCode.TruncatedInput, $"the XML ends before </{root}>, so records may be missing"));
        return data.Length;
    }

    protected override int FindResumption(ReadOnlySpan<byte> data) =>
        _open.Length > 0 && FindTag(data, 0, _open, out var start, out var end) ? (data[start + 1] == '/' ? end : start) : -1;

    protected override Envelope? AbandonRecord()
    {
        _open = _open.Length > 0 ? _open : _record;
        return _envelope.Take();
    }

    /// <summary>Handles one piece of markup between records. Returns where to go on, or -1 if more data is needed.</summary>
    private int Step(ReadOnlySpan<byte> data, XmlTag tag, bool isLast)
    {
        if (tag.IsStart && IsChild(tag.LocalName))
        {
            // The start tag is damaged or missing; the fields still make a record that somebody must hear of.
            return Frame(data, tag.Start, tag.Start, [.. tag.Name[..^tag.LocalName.Length], .. _record], isLast,
                Finding.Error(ProblemCode.BadXml, $"<{Text.Excerpt(tag.Name)}> stands outside a <{shape.Record}> element"));
        }

        var isNamedSo = tag.IsStart && tag.LocalName.SequenceEqual(_record);
        if (isNamedSo || (tag.IsStart && shape.AnyParent))
        {
            var first = tag;
            var found = XmlScan.Found;
            while (!tag.IsEmptyElement && (found = XmlTag.Find(data, first.End, out first)) == XmlScan.Found && !first.IsStart && !first.IsEnd)
            {
            }

            if (found != XmlScan.Found && !isLast)
                return -1;
            if (isNamedSo && tag.IsEmptyElement)
            {
                Add(tag.Start, tag.End - tag.Start, _envelope.Take());
                return tag.End;
            }

            if (found != XmlScan.Found || first.IsEnd ? isNamedSo : !tag.IsEmptyElement && (IsChild(first.LocalName) || (isNamedSo && IsDeclaredRecord(tag))))
                return Frame(data, tag.Start, tag.End, tag.Name, isLast, null);
        }

        if (tag.IsStart && tag.LocalName.SequenceEqual("recordData"u8) && Unpack(data, tag, isLast) is var next and not 0)
            return next;

        var after = _envelope.Step(data, tag, isLast, out var deletion, out var finding);
        if (deletion is not null)
            Add(tag.Start, 0, deletion);
        if (finding is not null)
            Notice(tag.Start, finding);
        MayBeEmpty = _envelope.MayBeEmpty;
        return after;
    }

    private int Frame(ReadOnlySpan<byte> data, int start, int inside, ReadOnlySpan<byte> name, bool isLast, Finding? fault)
    {
        if (!name.SequenceEqual(_open))
            _open = name.ToArray();
        var isFound = FindTag(data, inside, _open, out var tagStart, out var end);
        // Comments and CDATA may hold what looks like a tag. They are rare, and get the slow scan.
        if (isFound && data[inside..tagStart].IndexOf("<!"u8) >= 0 && !FindTagCarefully(data, inside, ref tagStart, ref end, isLast))
            return -1;
        if (!isFound && !isLast)
            return -1;

        if (!isFound)
        {
            (end, fault) = (data.Length, Finding.Error(ProblemCode.TruncatedRecord, $"the input ends before </{Text.Excerpt(name)}>"));
            _envelope.Forget();
        }
        else if (data[tagStart + 1] != '/')
        {
            (end, fault) = (tagStart, fault ?? Finding.Error(ProblemCode.BadXml, $"the next record begins before </{Text.Excerpt(name)}>"));
        }

        Add(start, end - start, _envelope.Take(), fault);
        return end;
    }

    /// <summary>Finds the next start or end tag of that name by a vectorised search for the name.</summary>
    private static bool FindTag(ReadOnlySpan<byte> data, int from, ReadOnlySpan<byte> name, out int start, out int end)
    {
        for (var at = from; data[at..].IndexOf(name) is >= 0 and var step; at += name.Length)
        {
            at += step;
            var before = data[from..at];
            start = at - (before.EndsWith("</"u8) ? 2 : before.EndsWith("<"u8) ? 1 : 0);
            if (start < at && XmlTag.Find(data, start, out var tag) == XmlScan.Found && tag.Name.Length == name.Length)
            {
                end = tag.End;
                return true;
            }
        }

        start = end = 0;
        return false;
    }

    /// <summary>Corrects the quick search. A comment that is never closed leaves its result standing, and the parser rejects the record.</summary>
    private bool FindTagCarefully(ReadOnlySpan<byte> data, int from, ref int start, ref int end, bool isLast)
    {
        const int Lookahead = 64 * 1024;
        var window = data[..Math.Min(data.Length, end + Lookahead)];
        for (; XmlTag.Find(window, from, out var tag) == XmlScan.Found; from = tag.End)
        {
            if ((tag.IsStart || tag.IsEnd) && tag.Name.SequenceEqual(_open))
            {
                // Markup that swallows a start tag has swallowed another record.
                if (tag.Start < end || !FindTag(window[..tag.Start], end, _open, out var inner, out _) || window[inner + 1] == '/')
                    (start, end) = (tag.Start, tag.End);
                return true;
            }
        }

        return isLast || window.Length == end + Lookahead;
    }

    /// <summary>SRU may send a record as escaped text. Returns 0 if this one is not.</summary>
    private int Unpack(ReadOnlySpan<byte> data, XmlTag tag, bool isLast)
    {
        var content = Sniffing.Start(data[tag.End..]);
        if (content.Length < 4 && !isLast)
            return -1;
        if (!content.StartsWith("&lt;"u8))
            return 0;
        var length = content.IndexOf((byte)'<');
        if (length < 0)
            return -1;
        Add(tag.Start, Text.From(WebUtility.HtmlDecode(Encoding.UTF8.GetString(content[..length]))), _envelope.Take());
        return data.Length - content.Length + length;
    }

    private bool IsDeclaredRecord(XmlTag tag) => _children.Length == 0 || (shape.Namespace is not null && Ascii.Equals(tag.Attribute("xmlns"u8), shape.Namespace));

    private bool IsChild(ReadOnlySpan<byte> localName)
    {
        foreach (var child in _children)
        {
            if (localName.SequenceEqual(child))
                return true;
        }

        return false;
    }
}
