using System.Text;
using System.Xml;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Syntax;

/// <summary>
/// Reads the record syntax of MARCXML and MarcXchange, under any prefix or namespace. Values keep their white space. A missing indicator
/// or code is repaired with a warning; a missing tag, a foreign element in a field or ill-formed XML rejects the record.
/// </summary>
internal sealed class SlimXmlReader(Workspace workspace, Flavour flavour = Flavour.Unknown) : RecordReader
{
    public static XmlRecordShape Shape { get; } = new("record", "leader", "controlfield", "datafield") { Namespace = "http://www.loc.gov/MARC21/slim" };

    public override void Read(Text raw, NativeRecord record)
    {
        var xml = workspace.Decode(raw);
        if (!new SlimXmlTokenizer(xml, (FieldRecord)record, workspace.Arena).TryRead())
        {
            record.Clear();
            ReadAnyXml(xml, (FieldRecord)record);
        }

        if (!workspace.IsRejected)
            Flavours.Admit((FieldRecord)record, flavour, workspace);
    }

    /// <summary>The general way, for what the tokenizer leaves.</summary>
    public void ReadAnyXml(Text xml, FieldRecord record)
    {
        XmlRecordParser.Parse(xml, workspace, reader =>
        {
            while (!workspace.IsRejected && XmlRecordParser.NextChild(reader, 0))
                ReadChild(reader, record);
        });
        FieldChecks.Finish(record, workspace);
    }

    /// <summary>The text of the first 001, found without parsing.</summary>
    public static Text GuessId(Text raw)
    {
        for (var at = 0; XmlTag.Find(raw, at, out var tag) == XmlScan.Found; at = tag.End)
        {
            if (tag.IsStart && tag.Attribute("tag"u8).SequenceEqual("001"u8) && raw[tag.End..].Split("<"u8, out var id, out _))
                return id.Trim();
        }

        return default;
    }

    private void ReadChild(XmlReader reader, FieldRecord record)
    {
        if (reader.LocalName == "leader" && record.Leader.IsEmpty)
        {
            record.Leader = XmlRecordParser.ReadText(reader, workspace.Arena);
        }
        else if (reader.LocalName is not ("controlfield" or "datafield"))
        {
            Unexpected(reader, "the record");
        }
        else if (FieldChecks.TryTag(Attribute(reader, "tag"), workspace, out var tag))
        {
            if (reader.LocalName == "controlfield")
                record.AddControlField(tag, XmlRecordParser.ReadText(reader, workspace.Arena));
            else
                ReadDataField(reader, tag, record);
        }
    }

    private void ReadDataField(XmlReader reader, Tag tag, FieldRecord record)
    {
        record.AddField(tag, FieldChecks.Indicator(Attribute(reader, "ind1"), tag, workspace), FieldChecks.Indicator(Attribute(reader, "ind2"), tag, workspace));
        if (reader.GetAttribute("ind3") is not null)
            workspace.Warn(ProblemCode.BadIndicator, "the record has more than two indicators; the further ones were left out");
        while (!workspace.IsRejected && XmlRecordParser.NextChild(reader, 1))
        {
            if (reader.LocalName == "subfield")
                record.AddSubfield(FieldChecks.Code(Attribute(reader, "code"), tag, workspace), XmlRecordParser.ReadText(reader, workspace.Arena));
            else
                Unexpected(reader, $"field {tag}");
        }
    }

    private void Unexpected(XmlReader reader, string where)
    {
        // Some exports put elements of their own into a record. One that looks like a misspelt field is another matter.
        if (reader is { NodeType: XmlNodeType.Element, Depth: 1, LocalName: not ("leader" or "subfield") } && reader.GetAttribute("tag") is null)
            workspace.Warn(ProblemCode.StrayData, $"{where} holds the foreign element <{reader.Name}>, which was left out");
        else if (reader.NodeType == XmlNodeType.Element)
            workspace.Reject(ProblemCode.BadField, $"{where} holds an unexpected element <{reader.Name}>");
        else if (!string.IsNullOrWhiteSpace(reader.Value))
            workspace.Warn(ProblemCode.StrayData, $"{where} holds text outside any value, which was left out: '{Text.From(reader.Value.Trim()).Excerpt()}'");
    }

    private static byte[] Attribute(XmlReader reader, string name) => Encoding.UTF8.GetBytes(reader.GetAttribute(name) ?? "");
}
