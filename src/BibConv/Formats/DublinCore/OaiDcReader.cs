using System.Xml;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.DublinCore;

/// <summary>Reads each child of <c>dc</c>, known or not, as its trimmed text. An empty one states nothing; a record of none is rejected.</summary>
internal sealed class OaiDcReader(Workspace workspace) : RecordReader
{
    public override void Read(Text raw, NativeRecord record)
    {
        var elements = ((DcRecord)record).Elements;
        XmlRecordParser.Parse(workspace.Decode(raw), workspace, reader =>
        {
            for (var depth = reader.Depth; XmlRecordParser.NextChild(reader, depth);)
            {
                if (reader.NodeType != XmlNodeType.Element)
                {
                    workspace.Warn(ProblemCode.StrayData, $"'{Text.From(reader.Value).Trim().Excerpt()}' stands between the elements, and was passed over");
                    continue;
                }

                var (name, type, language) = (DcNames.Spell(reader.NamespaceURI, reader.Prefix, reader.LocalName), TypeOf(reader), reader.XmlLang);
                if (XmlRecordParser.ReadText(reader, workspace.Arena).Trim() is { IsEmpty: false } text)
                    elements.Add(new DcElement(name, text, type, language));
            }
        });
        if (elements.Count == 0 && !workspace.IsRejected && workspace.Envelope is not { IsDeleted: true })
            workspace.Reject(ProblemCode.BadField, "the record has no element with a value");
    }

    private static string TypeOf(XmlReader reader)
    {
        if ((reader.GetAttribute("type", DcNames.Xsi) ?? reader.GetAttribute("xsi:type"))?.Trim() is not { Length: > 0 } type)
            return "";
        return type.Split(':', 2) is [var prefix, var name] ? DcNames.Spell(reader.LookupNamespace(prefix), prefix, name) : $"{{}}{type}";
    }
}
