using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Plus;

/// <summary>The DNB's PicaPlus-XML, which nests copies in the library that owns them.</summary>
internal sealed class PpxmlFormat : PicaFormat
{
    private static readonly Wrapper Collection = new(XmlText.Declaration + "<collection>\n", "</collection>\n");
    private static readonly XmlRecordShape Shape = new("record", "global", "owner");

    public override string Name => "ppxml";

    public override string Description => "PICA+ in the XML of the DNB";

    public override IReadOnlyList<string> Extensions => [".ppxml"];

    public override Wrapper RejectsWrapper => Collection with { Terminator = "\n" };

    public override Likelihood Detect(ReadOnlySpan<byte> head) =>
        !Sniffing.IsXml(head) ? Likelihood.No
        : !Sniffing.FindStartTag(head, "subf"u8).IsEmpty ? Likelihood.Certain
        : head.IndexOf("xmlns/ppxml"u8) >= 0 ? Likelihood.Likely
        : Sniffing.IsEnvelope(head) || Sniffing.RootName(head) == "collection" ? Likelihood.Possible : Likelihood.No;

    public override Wrapper WrapperFor(Settings settings) => Collection;

    protected override RecordSource CreateFramer(OpenInput input, Settings settings) => new XmlFramer(input, settings, Shape);

    protected override Parser CreateParser(Workspace workspace) => new PicaXmlReader(workspace, "tag", "id", "occ", "subf", "id").Read;

    protected override Serializer CreateSerializer(Workspace workspace) => (record, output) => Write(record.Content, output, workspace);

    private static void Write(FieldRecord record, ByteBuffer output, Workspace workspace)
    {
        output.Append("<ppxml:record xmlns:ppxml=\"http://www.oclcpica.org/xmlns/ppxml-1.0\">\n"u8);
        var hasOwner = false;
        for (var fields = record.Fields; !fields.IsEmpty;)
        {
            var level = Math.Min(2, PicaTags.LevelOf(fields[0]));
            var group = fields[..GroupLength(fields)];
            var isNewOwner = level > 0 && (!hasOwner || group[0].Tag == PicaTags.Library);
            if (hasOwner && (level == 0 || isNewOwner))
                output.Append("  </ppxml:owner>\n"u8);
            if (isNewOwner)
            {
                output.Append("  <ppxml:owner iln=\""u8);
                XmlText.Escape(ValueIn(record, group, PicaTags.Library, 'a'), output, workspace, isAttribute: true);
                output.Append("\">\n"u8);
            }

            WriteGroup(record, group, level, output, workspace);
            hasOwner = level > 0;
            fields = fields[group.Length..];
        }

        output.Append(hasOwner ? "  </ppxml:owner>\n</ppxml:record>\n"u8 : "</ppxml:record>\n"u8);
    }

    /// <summary>The number of fields that belong to the same title, library or copy as the first.</summary>
    private static int GroupLength(ReadOnlySpan<Field> fields)
    {
        var (length, level) = (1, PicaTags.LevelOf(fields[0]));
        while (length < fields.Length && PicaTags.LevelOf(fields[length]) == level && fields[length].Tag != PicaTags.Library
            && (level < 2 || fields[length].Occurrence == fields[0].Occurrence || fields[length].Occurrence == Field.NoOccurrence))
        {
            length++;
        }

        return length;
    }

    private static Text ValueIn(FieldRecord record, ReadOnlySpan<Field> group, Tag tag, char code)
    {
        foreach (ref readonly var field in group)
        {
            if (field.Tag == tag)
                return record.ValueOf(field, code);
        }

        return default;
    }

    private static void WriteGroup(FieldRecord record, ReadOnlySpan<Field> group, int level, ByteBuffer output, Workspace workspace)
    {
        output.Append(level == 0 ? "  <ppxml:global opacflag=\"\" status=\"\">\n"u8 : level == 1 ? "  <ppxml:local>\n"u8 : "  <ppxml:copy occ=\""u8);
        if (level == 2)
        {
            output.AppendNumber(Math.Max(1, (int)group[0].Occurrence));
            output.Append("\" opacflag=\"\" status=\"\" epn=\""u8);
            XmlText.Escape(ValueIn(record, group, PicaTags.CopyId, '0'), output, workspace, isAttribute: true);
            output.Append("\">\n"u8);
        }

        foreach (ref readonly var field in group)
        {
            output.Append("    <ppxml:tag id=\""u8);
            field.Tag.AppendTo(output);
            output.Append("\" occ=\""u8);
            if (field.Occurrence != Field.NoOccurrence)
                PlusFields.AppendOccurrence(field, output, digits: 1);
            output.Append("\">\n"u8);
            foreach (ref readonly var subfield in record.SubfieldsOf(field))
            {
                output.Append("      <ppxml:subf id=\""u8);
                output.Append([subfield.Code, (byte)'"', (byte)'>']);
                XmlText.Escape(subfield.Value, output, workspace);
                output.Append("</ppxml:subf>\n"u8);
            }

            output.Append("    </ppxml:tag>\n"u8);
        }

        output.Append(level == 0 ? "  </ppxml:global>\n"u8 : level == 1 ? "  </ppxml:local>\n"u8 : "  </ppxml:copy>\n"u8);
    }
}
