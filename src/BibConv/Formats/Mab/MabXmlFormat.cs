using BibConv.IO;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>MABxml, bare or inside SRU and OAI-PMH. It spells non-sort words as <c>ns</c>, and the sign between parts as <c>tf</c>.</summary>
internal sealed class MabXmlFormat : Format
{
    private const string Namespace = "http://www.ddb.de/professionell/mabxml/mabxml-1.xsd";

    private static readonly Wrapper File = new($"{XmlText.Declaration}<datei xmlns=\"{Namespace}\">\n", "</datei>\n");
    private static readonly XmlRecordShape Shape = new("datensatz", "feld") { Namespace = Namespace, Collection = "datei" };

    public override string Name => "mabxml";

    public override string Description => "MAB2 in XML";

    public override Family Family => MabFamily.Instance;

    public override IReadOnlyList<string> Extensions => [".mabxml"];

    public override Wrapper RejectsWrapper => File with { Terminator = "\n" };

    public override Likelihood Detect(ReadOnlySpan<byte> head) =>
        !Sniffing.IsXml(head) ? Likelihood.No
        : !Sniffing.FindStartTag(head, "datensatz"u8).IsEmpty && !Sniffing.FindStartTag(head, "feld"u8).IsEmpty ? Likelihood.Certain
        : Sniffing.RootName(head) == "datei" || head.IndexOf("&lt;datensatz"u8) >= 0 ? Likelihood.Likely
        : Sniffing.IsEnvelope(head) ? Likelihood.Possible : Likelihood.No;

    public override RecordSource Open(OpenInput input, Settings settings) => new XmlFramer(input, settings, Shape);

    public override RecordReader CreateReader(Workspace workspace) => new MabXmlReader(workspace);

    public override RecordWriter CreateWriter(Workspace workspace) => new Writer(workspace);

    public override Wrapper WrapperFor(Settings settings) => File;

    private sealed class Writer(Workspace workspace) : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output)
        {
            var fields = (FieldRecord)record;
            MabCharsets.Declare(fields, isIso5426: false, workspace.Arena);
            Attribute("<datensatz typ=\""u8, fields.Leader[MabLeader.Type], output);
            Attribute("\" status=\""u8, fields.Leader[MabLeader.Status], output);
            output.Append("\" mabVersion=\"M2.0\">\n"u8);
            foreach (ref readonly var field in fields.Fields)
            {
                output.Append("  <feld nr=\""u8);
                MabTags.Bare(field.Tag).AppendTo(output);
                Attribute("\" ind=\""u8, MabTags.Indicator(field.Tag), output);
                output.Append("\">"u8);
                foreach (ref readonly var subfield in fields.SubfieldsOf(field))
                    WriteValue(subfield, output);
                output.Append("</feld>\n"u8);
            }

            output.Append("</datensatz>\n"u8);
        }

        private void WriteValue(in Subfield subfield, ByteBuffer output)
        {
            if (subfield.Code != 0)
            {
                Attribute("<uf code=\""u8, subfield.Code, output);
                output.Append("\">"u8);
            }

            // A mark without its partner stays a character, since elements must be closed.
            var text = subfield.Value;
            while (text.Split(NonSort.Begin, out var before, out var rest) && rest.Split(NonSort.End, out var words, out var after))
            {
                WriteParts(before, output);
                output.Append("<ns>"u8);
                WriteParts(words, output);
                output.Append("</ns>"u8);
                text = after;
            }

            WriteParts(text, output);
            if (subfield.Code != 0)
                output.Append("</uf>"u8);
        }

        private void WriteParts(Text text, ByteBuffer output)
        {
            for (var hasMore = true; hasMore;)
            {
                hasMore = text.Split(MabTags.PartSeparator, out var part, out text);
                XmlText.Escape(part, output, workspace);
                output.Append(hasMore ? "<tf/>"u8 : default);
            }
        }

        private void Attribute(ReadOnlySpan<byte> start, byte value, ByteBuffer output)
        {
            output.Append(start);
            XmlText.Escape([value], output, workspace, isAttribute: true);
        }
    }
}
