using System.Xml;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Syntax;

/// <summary>Parses one framed record with <see cref="XmlReader"/>. Prefixes need no declaration, since that may stand on the envelope.</summary>
internal static class XmlRecordParser
{
    public const int MaxDepth = 64;

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
    };

    /// <summary>Calls <paramref name="read"/> on the record's start tag. Ill-formed XML rejects the record.</summary>
    /// <param name="xml">UTF-8, as <see cref="Workspace.Decode"/> gives it.</param>
    /// <param name="workspace">Receives the problems.</param>
    /// <param name="read">Moves on with <see cref="Next"/>.</param>
    public static void Parse(Text xml, Workspace workspace, Action<XmlReader> read)
    {
        try
        {
            var names = new NameTable();
            var context = new XmlParserContext(names, new AnyPrefix(names), null, XmlSpace.None);
            using var reader = XmlReader.Create(new StringReader(XmlText.Clean(xml, workspace).ToString()), Settings, context);
            reader.MoveToContent();
            read(reader);
            while (!workspace.IsRejected && Next(reader))
            {
            }
        }
        catch (XmlException error)
        {
            workspace.Reject(ProblemCode.BadXml, $"the record is not well-formed XML (lines count from its start): {error.Message}");
        }
        catch (InvalidDataException error)
        {
            workspace.Reject(ProblemCode.LimitExceeded, error.Message);
        }
    }

    /// <summary>Reads the next node, within the limit on depth.</summary>
    public static bool Next(XmlReader reader) =>
        reader.Read() && (reader.Depth <= MaxDepth ? true : throw new InvalidDataException($"the XML is nested more than {MaxDepth} deep"));

    /// <summary>Moves to the next element or text directly inside the element at <paramref name="depth"/>; false at its end tag.</summary>
    public static bool NextChild(XmlReader reader, int depth)
    {
        if (reader.Depth == depth && reader.IsEmptyElement)
            return false;
        while (Next(reader) && reader.Depth > depth)
        {
            if (reader.Depth == depth + 1 && reader.NodeType is XmlNodeType.Element or XmlNodeType.Text or XmlNodeType.CDATA)
                return true;
        }

        return false;
    }

    /// <summary>All text in the current element, that of inner elements included. Stops on the end tag.</summary>
    public static Text ReadText(XmlReader reader, Arena arena)
    {
        var text = arena.Begin();
        var depth = reader.Depth;
        if (!reader.IsEmptyElement)
        {
            while (Next(reader) && reader.Depth > depth)
            {
                if (reader.NodeType is not (XmlNodeType.Element or XmlNodeType.EndElement))
                    text.Append(reader.Value);
            }
        }

        return text.End();
    }

    private sealed class AnyPrefix(XmlNameTable names) : XmlNamespaceManager(names)
    {
        public override string LookupNamespace(string prefix) => base.LookupNamespace(prefix) ?? NameTable!.Add("urn:undeclared:" + prefix);
    }
}
