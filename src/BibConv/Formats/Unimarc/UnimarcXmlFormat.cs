using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Unimarc;

/// <summary>UNIMARC in the elements of MARCXML, under any namespace and in any envelope. It is written as MarcXchange (ISO 25577).</summary>
internal sealed class UnimarcXmlFormat : Format
{
    private static readonly Wrapper Collection = new(XmlText.Declaration + "<collection xmlns=\"info:lc/xmlns/marcxchange-v1\">\n", "</collection>\n");

    public override string Name => "unimarc-xml";

    public override string Description => "UNIMARC in XML";

    public override Family Family => UnimarcFamily.Instance;

    public override IReadOnlyList<string> Extensions => [".unimarcxml"];

    public override Wrapper RejectsWrapper => Collection with { Terminator = "\n" };

    public override Likelihood Detect(ReadOnlySpan<byte> head) => !Sniffing.IsXml(head) ? Likelihood.No : Flavours.OfXml(head) switch
    {
        Flavour.Unimarc => Likelihood.Certain,
        // Deletions have no title to go by.
        Flavour.Unknown when !Sniffing.FindStartTag(head, "leader"u8).IsEmpty => Likelihood.Likely,
        Flavour.Unknown when Sniffing.IsEnvelope(head) || Sniffing.RootName(head) == "collection" => Likelihood.Possible,
        _ => Likelihood.No,
    };

    public override RecordSource Open(OpenInput input, Settings settings) => new XmlFramer(input, settings, SlimXmlReader.Shape);

    public override RecordReader CreateReader(Workspace workspace) => new SlimXmlReader(workspace, Flavour.Unimarc);

    public override RecordWriter CreateWriter(Workspace workspace) => new Writer(workspace);

    public override Wrapper WrapperFor(Settings settings) => Collection;

    private sealed class Writer(Workspace workspace) : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output) => SlimXmlWriter.Write(
            (FieldRecord)record, UnimarcContainer.PrepareForOutput((FieldRecord)record, workspace.Arena), output, workspace, "<record format=\"UNIMARC\" type=\"Bibliographic\">"u8);
    }
}
