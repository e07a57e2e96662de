using System.Net;
using System.Text;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Syntax;

/// <summary>Follows the markup between records: OAI-PMH headers and errors, SRU diagnostics, and whether the document is closed.</summary>
internal sealed class XmlEnvelope(string collection = "collection")
{
    private Envelope? _header;
    private bool _isHeaderUsed, _isInPayload, _hasForeignContent, _isKnownRoot;
    private int _rootDepth;

    /// <summary>The name of the document element while its end tag is still due.</summary>
    public string? OpenRoot { get; private set; }

    /// <summary>True for a response or collection in which nothing stands where records would.</summary>
    public bool MayBeEmpty => _isKnownRoot && !_hasForeignContent;

    /// <summary>The header of the record that was just found.</summary>
    public Envelope? Take()
    {
        (_isHeaderUsed, _isInPayload) = (true, false);
        return _header;
    }

    /// <summary>The end of the input was reported already.</summary>
    public void Forget() => OpenRoot = null;

    /// <summary>Handles one piece of markup. Returns where to go on, or -1 if more data is needed, in which case nothing has changed.</summary>
    public int Step(ReadOnlySpan<byte> data, XmlTag tag, bool isLast, out Envelope? deletion, out Finding? finding)
    {
        (deletion, finding) = (null, null);
        var name = tag.LocalName;
        if (tag.IsEnd)
        {
            _isInPayload = false;
            if (name.SequenceEqual("record"u8))
                (deletion, _header) = (_header is { IsDeleted: true } && !_isHeaderUsed ? _header : null, null);
            if (OpenRoot is not null && Ascii.Equals(tag.Name, OpenRoot) && --_rootDepth == 0)
                OpenRoot = null;
            return tag.End;
        }

        if (!tag.IsStart)
            return tag.End;

        var isHeader = name.SequenceEqual("header"u8);
        if (!tag.IsEmptyElement && (isHeader || name.SequenceEqual("error"u8) || name.SequenceEqual("diagnostic"u8)))
        {
            var length = data[tag.End..].IndexOf([.. "</"u8, .. tag.Name]);
            if (length < 0)
                return isLast ? tag.End : -1;
            var content = data.Slice(tag.End, length);
            if (isHeader)
                ReadHeader(tag, content, out deletion);
            else
                finding = ServerError(tag, content);
            return tag.End + length;
        }

        if (name.SequenceEqual("error"u8))
            finding = ServerError(tag, default);
        else
            Enter(tag, ref finding);
        return tag.End;
    }

    private void Enter(XmlTag tag, ref Finding? finding)
    {
        var name = tag.LocalName;
        var isCollection = Ascii.Equals(name, collection) || name.SequenceEqual("records"u8);
        if (_isInPayload && !isCollection && OpenRoot is not null)
        {
            finding = Finding.Warning(ProblemCode.StrayData, $"<{Text.Excerpt(tag.Name)}> stands where a record is expected, and was passed over");
            _hasForeignContent = true;
        }

        _isInPayload = !tag.IsEmptyElement && (name.SequenceEqual("metadata"u8) || name.SequenceEqual("recordData"u8));
        if (OpenRoot is null)
        {
            _isKnownRoot |= isCollection || name.SequenceEqual("OAI-PMH"u8) || name.SequenceEqual("searchRetrieveResponse"u8);
            (OpenRoot, _rootDepth) = (tag.IsEmptyElement ? null : Encoding.UTF8.GetString(tag.Name), 1);
            return;
        }

        _hasForeignContent |= OpenRoot.EndsWith(collection, StringComparison.Ordinal);
        if (!tag.IsEmptyElement && Ascii.Equals(tag.Name, OpenRoot))
            _rootDepth++;
    }

    private void ReadHeader(XmlTag tag, ReadOnlySpan<byte> content, out Envelope? earlierDeletion)
    {
        // ListIdentifiers has headers without records around them.
        earlierDeletion = _header is { IsDeleted: true } && !_isHeaderUsed ? _header : null;
        _header = new Envelope(TextOf(content, "identifier"u8), TextOf(content, "datestamp"u8), tag.Attribute("status"u8).SequenceEqual("deleted"u8));
        _isHeaderUsed = false;
    }

    private static Finding? ServerError(XmlTag tag, ReadOnlySpan<byte> content)
    {
        if (tag.LocalName.SequenceEqual("diagnostic"u8))
        {
            var words = new[] { TextOf(content, "uri"u8), TextOf(content, "message"u8), TextOf(content, "details"u8) };
            return Finding.Error(ProblemCode.ServerError, $"the SRU server answered: {string.Join(": ", words.Where(word => word.Length > 0))}");
        }

        var code = Encoding.UTF8.GetString(tag.Attribute("code"u8));
        return code == "noRecordsMatch" ? null : Finding.Error(ProblemCode.ServerError, $"the OAI-PMH server answered: {code}: {Plain(content)}".TrimEnd(' ', ':'));
    }

    private static string TextOf(ReadOnlySpan<byte> xml, ReadOnlySpan<byte> localName)
    {
        for (var at = 0; XmlTag.Find(xml, at, out var tag) == XmlScan.Found; at = tag.End)
        {
            if (tag.IsStart && !tag.IsEmptyElement && tag.LocalName.SequenceEqual(localName))
                return Plain(xml[tag.End..] is var rest && rest.IndexOf("</"u8) is >= 0 and var end ? rest[..end] : rest);
        }

        return "";
    }

    private static string Plain(ReadOnlySpan<byte> content) =>
        Encoding.UTF8.GetString(content[..Math.Min(content.Length, 2000)]).Trim() is var text && text.StartsWith("<![CDATA[", StringComparison.Ordinal)
            ? text[9..].Replace("]]>", "")
            : WebUtility.HtmlDecode(text);
}
