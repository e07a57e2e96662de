using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Plus;

/// <summary>PICA-XML, bare or inside SRU, OAI-PMH or any other wrapper.</summary>
internal sealed class PicaXmlFormat : PicaFormat
{
    private const string Namespace = "info:srw/schema/5/picaXML-v1.0";

    private static readonly Wrapper Collection = new($"{XmlText.Declaration}<collection xmlns=\"{Namespace}\">\n", "</collection>\n");
    private static readonly XmlRecordShape Shape = new("record", "datafield") { AnyParent = true };

    public override string Name => "pica-xml";

    public override string Description => "PICA+ in XML";

    public override IReadOnlyList<string> Extensions => [".picaxml"];

    public override Wrapper RejectsWrapper => Collection with { Terminator = "\n" };

    public override Likelihood Detect(ReadOnlySpan<byte> head) =>
        !Sniffing.IsXml(head) ? Likelihood.No
        : PicaTags.IsTag(XmlTag.Attribute(Sniffing.FindStartTag(head, "datafield"u8), "tag"u8)) ? Likelihood.Certain
        : head.IndexOf("picaXML-v1"u8) >= 0 ? Likelihood.Likely
        : Sniffing.IsEnvelope(head) || Sniffing.RootName(head) == "collection" ? Likelihood.Possible : Likelihood.No;

    public override Wrapper WrapperFor(Settings settings) => Collection;

    protected override RecordSource CreateFramer(OpenInput input, Settings settings) => new XmlFramer(input, settings, Shape);

    protected override Parser CreateParser(Workspace workspace) => new PicaXmlReader(workspace, "datafield", "tag", "occurrence", "subfield", "code").Read;

    protected override Serializer CreateSerializer(Workspace workspace) => (record, output) =>
    {
        output.Append("<record>\n"u8);
        foreach (ref readonly var field in record.Content.Fields)
        {
            output.Append("  <datafield tag=\""u8);
            field.Tag.AppendTo(output);
            if (field.Occurrence != Field.NoOccurrence)
            {
                output.Append("\" occurrence=\""u8);
                PlusFields.AppendOccurrence(field, output);
            }

            output.Append("\">\n"u8);
            foreach (ref readonly var subfield in record.Content.SubfieldsOf(field))
            {
                output.Append("    <subfield code=\""u8);
                output.Append([subfield.Code, (byte)'"', (byte)'>']);
                XmlText.Escape(subfield.Value, output, workspace);
                output.Append("</subfield>\n"u8);
            }

            output.Append("  </datafield>\n"u8);
        }

        output.Append("</record>\n"u8);
    };
}
