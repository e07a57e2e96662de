using System.Runtime.CompilerServices;
using BibConv.Pipeline;

namespace BibConv.Syntax;

/// <summary>Writes the record syntax of MARCXML and MarcXchange, control fields first as the schemas demand.</summary>
internal static class SlimXmlWriter
{
    public static void Write(FieldRecord record, ReadOnlySpan<byte> leader, ByteBuffer output, Workspace workspace, ReadOnlySpan<byte> startTag = default)
    {
        output.Append(startTag.IsEmpty ? "<record>"u8 : startTag);
        output.Append("\n  <leader>"u8);
        XmlText.Escape(leader, output, workspace);
        output.Append("</leader>\n"u8);
        foreach (ref readonly var field in record.Fields)
        {
            if (!field.IsControl)
                continue;
            output.Append("  <controlfield tag=\""u8);
            field.Tag.AppendTo(output);
            output.Append("\">"u8);
            XmlText.Escape(record.ValueOf(field, 0), output, workspace);
            output.Append("</controlfield>\n"u8);
        }

        foreach (ref readonly var field in record.Fields)
        {
            if (!field.IsControl)
                WriteDataField(record, field, output, workspace);
        }

        output.Append("</record>\n"u8);
    }

    private static void WriteDataField(FieldRecord record, in Field field, ByteBuffer output, Workspace workspace)
    {
        output.Append("  <datafield tag=\""u8);
        field.Tag.AppendTo(output);
        output.Append("\" ind1=\""u8);
        AppendCharacter(field.Indicator1, output, workspace);
        output.Append("\" ind2=\""u8);
        AppendCharacter(field.Indicator2, output, workspace);
        output.Append("\">\n"u8);
        foreach (ref readonly var subfield in record.SubfieldsOf(field))
        {
            output.Append("    <subfield code=\""u8);
            AppendCharacter(subfield.Code, output, workspace);
            output.Append("\">"u8);
            XmlText.Escape(subfield.Value, output, workspace);
            output.Append("</subfield>\n"u8);
        }

        output.Append("  </datafield>\n"u8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AppendCharacter(byte character, ByteBuffer output, Workspace workspace)
    {
        if (character is (byte)'<' or (byte)'>' or (byte)'&' or (byte)'"')
            AppendEscaped(character, output, workspace);
        else
            output.Append(character);
    }

    private static void AppendEscaped(byte character, ByteBuffer output, Workspace workspace) => XmlText.Escape([character], output, workspace, isAttribute: true);
}
