using System.Text;
using System.Xml;
using BibConv.IO;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Xslt;

/// <summary>Cuts XML of any vocabulary into the children of its root element. No DTD is read, and no entity is expanded.</summary>
internal sealed class ElementReader : IDisposable
{
    private static readonly XmlWriterSettings Copying = new() { Encoding = new UTF8Encoding(false), OmitXmlDeclaration = true, NewLineHandling = NewLineHandling.Entitize };

    private readonly OpenInput _input;
    private readonly MemoryStream _buffer = new();
    private readonly XmlWriter _writer;
    private XmlReader? _reader;
    private long _count;

    /// <summary>Reads up to the first record. <paramref name="encoding"/> is the one that the user named.</summary>
    public ElementReader(OpenInput input, Encoding? encoding)
    {
        (_input, _writer) = (input, XmlWriter.Create(_buffer, Copying));
        if (!Sniffing.IsXml(input.Head))
        {
            Fault = Sniffing.Start(input.Head).IsEmpty ? null : Finding.Error(ProblemCode.UnreadableInput, $"--xslt-in takes XML; {Formats.FormatRegistry.Describe(input.Head)}");
            return;
        }

        var strict = (Encoding)((input.Info.IsTranscoded ? null : encoding ?? input.Info.DeclaredEncoding) ?? new UTF8Encoding(false)).Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
        Try(() =>
        {
            _reader = XmlReader.Create(new StreamReader(input.Stream, strict, false, leaveOpen: true), new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore });
            _reader.MoveToContent();
            Footer = Encoding.UTF8.GetBytes($"</{_reader.Name}>");
            _writer.WriteStartElement(_reader.Prefix, _reader.LocalName, _reader.NamespaceURI);
            _writer.WriteAttributes(_reader, defattr: true);
            _writer.WriteString("");
            CopyToNextElement();
            // A message's header, as in ONIX, belongs to every batch.
            if (IsAtRecord && _reader.LocalName.Equals("header", StringComparison.OrdinalIgnoreCase))
            {
                CopySubtree();
                CopyToNextElement();
            }

            Header = Take();
        });
    }

    /// <summary>Null if the input holds no root element.</summary>
    public byte[]? Header { get; private set; }

    public byte[] Footer { get; private set; } = [];

    /// <summary>Why the elements ended early, if they did. Known once they are read.</summary>
    public Finding? Fault { get => _input.Fault ?? field; private set; }

    private bool IsAtRecord => _reader is { Depth: 1, NodeType: XmlNodeType.Element };

    /// <summary>Each child with what follows it up to the next, and its number and line.</summary>
    public IEnumerable<Item<(long Number, int Line)>> Elements()
    {
        while (Header is not null && IsAtRecord)
        {
            var line = ((IXmlLineInfo)_reader!).LineNumber;
            if (!Try(CopySubtree))
                yield break;
            _count++;
            var isWhole = Try(CopyToNextElement);
            yield return new Item<(long, int)>(Take(), (_count, line));
            if (!isWhole)
                yield break;
        }

        // Whatever follows the root element must not pass unnoticed.
        while (Header is not null && !_reader!.EOF && Try(() => _reader.Read()))
        {
        }
    }

    public void Dispose()
    {
        _reader?.Dispose();
        _writer.Dispose();
        _buffer.Dispose();
    }

    /// <summary>Stops on the end tag, so that a fault behind it does not cost this element.</summary>
    private void CopySubtree()
    {
        var reader = _reader!;
        while (true)
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                _writer.WriteStartElement(reader.Prefix, reader.LocalName, reader.NamespaceURI);
                _writer.WriteAttributes(reader, defattr: true);
            }

            if (reader.NodeType == XmlNodeType.EndElement || reader.IsEmptyElement)
            {
                _writer.WriteFullEndElement();
                if (reader.Depth == 1)
                    return;
            }

            CopyLeaf();
        }
    }

    /// <summary>Moves past a tag, and copies what stands before the root's next child.</summary>
    private void CopyToNextElement()
    {
        _reader!.Read();
        while (_reader is { Depth: 1, NodeType: not XmlNodeType.Element })
            CopyLeaf();
    }

    /// <summary>Copies the current node unless it is a tag, and moves on.</summary>
    private void CopyLeaf()
    {
        if (_reader!.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            _reader.Read();
        else
            _writer.WriteNode(_reader, defattr: true);
    }

    private byte[] Take()
    {
        _writer.Flush();
        var bytes = _buffer.ToArray();
        _buffer.SetLength(0);
        return bytes;
    }

    private bool Try(Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (Exception error) when (error is XmlException or DecoderFallbackException)
        {
            Fault = Finding.Error(error is XmlException ? ProblemCode.BadXml : ProblemCode.BadEncoding,
                $"a stylesheet needs well-formed XML, so nothing after element {_count} of the root was read: {error.Message}");
            return false;
        }
    }
}
