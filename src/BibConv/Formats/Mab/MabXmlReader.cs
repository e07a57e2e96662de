using System.Text;
using System.Xml;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>Reads a <c>datensatz</c>. Values keep their white space; a foreign element, a missing tag or ill-formed XML rejects the record.</summary>
internal sealed class MabXmlReader(Workspace workspace) : RecordReader
{
    public override void Read(Text raw, NativeRecord record) => XmlRecordParser.Parse(workspace.Decode(raw), workspace, reader =>
    {
        var fields = (FieldRecord)record;
        var leader = workspace.Arena.Allocate(FieldRecord.LeaderLength, out var text);
        MabLeader.Default.CopyTo(leader);
        ReadCode(reader, "status", ref leader[MabLeader.Status]);
        ReadCode(reader, "typ", ref leader[MabLeader.Type]);
        fields.Leader = text;
        while (!workspace.IsRejected && XmlRecordParser.NextChild(reader, 0))
        {
            if (reader.LocalName == "feld")
                ReadField(reader, fields);
            else if (reader.NodeType == XmlNodeType.Element)
                workspace.Reject(ProblemCode.BadField, $"the record holds an unexpected element <{reader.Name}>");
            else if (!string.IsNullOrWhiteSpace(reader.Value))
                workspace.Warn(ProblemCode.StrayData, $"the record holds text outside any field, which was left out: '{Text.From(reader.Value.Trim()).Excerpt()}'");
        }

        if (fields.Fields.IsEmpty && !workspace.IsRejected)
            workspace.Reject(ProblemCode.BadField, "the record has no fields");
    });

    private static byte[] Attribute(XmlReader reader, string name) => Encoding.UTF8.GetBytes(reader.GetAttribute(name) ?? "");

    private void ReadCode(XmlReader reader, string name, ref byte code)
    {
        if (Attribute(reader, name) is [var given] && FieldChecks.IsIndicator(given))
            code = given;
        else
            workspace.Warn(ProblemCode.BadLeader, $"the record has no {name} of one character; '{(char)code}' was assumed");
    }

    private void ReadField(XmlReader reader, FieldRecord record)
    {
        if (!FieldChecks.TryTag(Attribute(reader, "nr"), workspace, out var tag))
            return;
        tag = MabTags.With(tag, reader.GetAttribute("ind") is "" ? (byte)' ' : FieldChecks.Indicator(Attribute(reader, "ind"), tag, workspace));
        record.AddField(tag);
        var text = workspace.Arena.Begin();
        for (var isOpen = !reader.IsEmptyElement; isOpen && !workspace.IsRejected && XmlRecordParser.Next(reader) && reader.Depth > 1;)
        {
            if (reader is not { NodeType: XmlNodeType.Element, LocalName: "uf" })
            {
                ReadInline(reader, text, tag);
                continue;
            }

            AddLooseText(text, record);
            var code = FieldChecks.Code(Attribute(reader, "code"), tag, workspace);
            ReadContent(reader, text, tag);
            record.AddSubfield(code, workspace.Arena.Copy(text.Span));
            text.Length = 0;
        }

        if (record.Last.Count == 0)
            record.AddSubfield(0, workspace.Arena.Copy(text.Span));
        else
            AddLooseText(text, record);
        text.End();
    }

    /// <summary>Text beside subfields is indentation if it is blank. After a subfield it has no place of its own in MAB2.</summary>
    private void AddLooseText(ByteBuffer text, FieldRecord record)
    {
        if (!text.Content.Trim().IsEmpty)
            record.AddSubfield(record.Last.Count == 0 ? (byte)0 : FieldChecks.Code(default, record.Last.Tag, workspace), workspace.Arena.Copy(text.Span));
        text.Length = 0;
    }

    private void ReadContent(XmlReader reader, ByteBuffer text, Tag tag)
    {
        var (depth, isOpen) = (reader.Depth, !reader.IsEmptyElement);
        while (isOpen && !workspace.IsRejected && XmlRecordParser.Next(reader) && reader.Depth > depth)
            ReadInline(reader, text, tag);
    }

    private void ReadInline(XmlReader reader, ByteBuffer text, Tag tag)
    {
        var name = reader.LocalName;
        if (reader.NodeType != XmlNodeType.Element)
        {
            text.Append(reader.Value);
        }
        else if (name is "ns" or "stw" or "tf")
        {
            // The other forms have a keyword between braces.
            text.Append(name == "ns" ? NonSort.Begin : name == "stw" ? "{"u8 : MabTags.PartSeparator);
            ReadContent(reader, text, tag);
            text.Append(name == "ns" ? NonSort.End : name == "stw" ? "}"u8 : default);
        }
        else
        {
            workspace.Reject(ProblemCode.BadField, $"field {tag} holds an unexpected element <{reader.Name}>");
        }
    }
}
