using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>MARCXML, bare or inside OAI-PMH, SRU and MARC21plus envelopes.</summary>
internal sealed class MarcXmlFormat : Format
{
    private static readonly Wrapper Collection = new(XmlText.Declaration + "<collection xmlns=\"http://www.loc.gov/MARC21/slim\">\n", "</collection>\n");

    public override string Name => "marcxml";

    public override string Description => "MARC 21 in XML";

    public override Family Family => MarcFamily.Instance;

    public override IReadOnlyList<string> Extensions => [".xml", ".marcxml", ".mrcx"];

    public override Wrapper RejectsWrapper => Collection with { Terminator = "\n" };

    public override Likelihood Detect(ReadOnlySpan<byte> head)
    {
        if (!Sniffing.IsXml(head) || Flavours.OfXml(head) == Flavour.Unimarc)
            return Likelihood.No;
        if (!Sniffing.FindStartTag(head, "leader"u8).IsEmpty || !Sniffing.FindStartTag(head, "controlfield"u8).IsEmpty)
            return Likelihood.Certain;
        if (XmlTag.Attribute(Sniffing.FindStartTag(head, "datafield"u8), "tag"u8).Length == 3 || head.IndexOf("leader&gt;"u8) >= 0)
            return Likelihood.Likely;
        return Sniffing.IsEnvelope(head) || Sniffing.RootName(head) == "collection" ? Likelihood.Possible : Likelihood.No;
    }

    public override RecordSource Open(OpenInput input, Settings settings) => new XmlFramer(input, settings, SlimXmlReader.Shape);

    public override RecordReader CreateReader(Workspace workspace) => new SlimXmlReader(workspace, Flavour.Marc21);

    public override RecordWriter CreateWriter(Workspace workspace) => new Writer(workspace);

    public override Wrapper WrapperFor(Settings settings) => Collection;

    private sealed class Writer(Workspace workspace) : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output) =>
            SlimXmlWriter.Write((FieldRecord)record, MarcLeader.ForOutput((FieldRecord)record, workspace.Arena), output, workspace);
    }
}
