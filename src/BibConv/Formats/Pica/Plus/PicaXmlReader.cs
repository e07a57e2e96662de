using System.Text;
using System.Xml;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Plus;

/// <summary>
/// Reads PICA-XML and PPXML, which differ in their names. Any elements may group the fields, as PPXML's do by level; a foreign element
/// in a field, or ill-formed XML, rejects the record.
/// </summary>
internal sealed class PicaXmlReader(Workspace workspace, string field, string tag, string occurrence, string subfield, string code)
{
    public void Read(Text xml, PicaRecord record) => XmlRecordParser.Parse(xml, workspace, reader => ReadFields(reader, record.Content));

    private static byte[] Attribute(XmlReader reader, string name) => Encoding.UTF8.GetBytes(reader.GetAttribute(name)?.Trim() ?? "");

    private void ReadFields(XmlReader reader, FieldRecord record)
    {
        var depth = reader.Depth;
        while (!workspace.IsRejected && XmlRecordParser.NextChild(reader, depth))
        {
            if (reader.NodeType == XmlNodeType.Element && reader.LocalName != field && reader.LocalName != subfield && reader.GetAttribute(tag) is null)
                ReadFields(reader, record);
            else if (reader.LocalName != field)
                Unexpected(reader, "the record");
            else if (PlusFields.TryAdd(Attribute(reader, tag), Attribute(reader, occurrence), record, workspace))
                ReadSubfields(reader, record);
        }
    }

    private void ReadSubfields(XmlReader reader, FieldRecord record)
    {
        var depth = reader.Depth;
        while (!workspace.IsRejected && XmlRecordParser.NextChild(reader, depth))
        {
            if (reader.LocalName == subfield)
                record.AddSubfield(PlusFields.Code(Attribute(reader, code), record.Last.Tag, workspace), XmlRecordParser.ReadText(reader, workspace.Arena));
            else
                Unexpected(reader, $"field {record.Last.Tag}");
        }
    }

    private void Unexpected(XmlReader reader, string where)
    {
        if (reader.NodeType == XmlNodeType.Element)
            workspace.Reject(ProblemCode.BadField, $"{where} holds an unexpected element <{reader.Name}>");
        else if (!string.IsNullOrWhiteSpace(reader.Value))
            workspace.Warn(ProblemCode.StrayData, $"{where} holds text outside any value, which was left out: '{Text.From(reader.Value.Trim()).Excerpt()}'");
    }
}
