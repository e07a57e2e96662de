using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.DublinCore;

/// <summary>The <c>dc</c> element of OAI-PMH and SRU, bare, in their responses or in any wrapper.</summary>
internal sealed class OaiDcFormat : Format
{
    private static readonly XmlRecordShape Shape = new("dc");
    private static readonly Wrapper Records = new(XmlText.Declaration + "<records>\n", "</records>\n") { Alone = new Wrapper(XmlText.Declaration, "") };

    public override string Name => "oai_dc";

    public override string Description => "Dublin Core as in OAI-PMH; DNB Casual";

    public override Family Family => DublinCoreFamily.Instance;

    public override IReadOnlyList<string> Extensions => [".xml", ".dc"];

    public override Wrapper RejectsWrapper => Records with { Terminator = "\n" };

    public override Likelihood Detect(ReadOnlySpan<byte> head)
    {
        if (!Sniffing.IsXml(head))
            return Likelihood.No;
        if (!Sniffing.FindStartTag(head, "dc"u8).IsEmpty)
            return Likelihood.Certain;
        if (head.IndexOf("&lt;dc:title"u8) >= 0 || XmlTag.Attribute(Sniffing.FindStartTag(head, "request"u8), "metadataPrefix"u8).SequenceEqual("oai_dc"u8))
            return Likelihood.Likely;
        return Sniffing.IsEnvelope(head) || Sniffing.RootName(head) == "records" ? Likelihood.Possible : Likelihood.No;
    }

    public override RecordSource Open(OpenInput input, Settings settings) => new XmlFramer(input, settings, Shape);

    public override RecordReader CreateReader(Workspace workspace) => new OaiDcReader(workspace);

    public override RecordWriter CreateWriter(Workspace workspace) => new OaiDcWriter(workspace);

    public override Wrapper WrapperFor(Settings settings) => Records;
}
