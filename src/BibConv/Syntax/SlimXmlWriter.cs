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
        AppendAround("\" ind1=\""u8, field.Indicator1, "\" ind2=\""u8, output, workspace);
        AppendAround(default, field.Indicator2, "\">\n"u8, output, workspace);
        foreach (ref readonly var subfield in record.SubfieldsOf(field))
        {
            AppendAround("    <subfield code=\""u8, subfield.Code, "\">"u8, output, workspace);
            XmlText.Escape(subfield.Value, output, workspace);
            output.Append("</subfield>\n"u8);
        }

        output.Append("  </datafield>\n"u8);
    }

    /// <summary>Appends a character between two pieces of markup.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AppendAround(ReadOnlySpan<byte> before, byte character, ReadOnlySpan<byte> after, ByteBuffer output, Workspace workspace)
    {
        if (character is (byte)'<' or (byte)'>' or (byte)'&' or (byte)'"')
        {
            AppendEscaped(before, character, after, output, workspace);
            return;
        }

        var room = output.Extend(before.Length + 1 + after.Length);
        before.CopyTo(room);
        room[before.Length] = character;
        after.CopyTo(room[(before.Length + 1)..]);
    }

    private static void AppendEscaped(ReadOnlySpan<byte> before, byte character, ReadOnlySpan<byte> after, ByteBuffer output, Workspace workspace)
    {
        output.Append(before);
        XmlText.Escape([character], output, workspace, isAttribute: true);
        output.Append(after);
    }
}
