using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Unimarc;

/// <summary>
/// A link may embed fields of the other record, each after a <c>$1</c> with its tag: <c>$12001 $aTitle</c>. The list <c>unimarc-embedded</c>
/// gives the standard subfield that each stands for, so that one set of rows reads both techniques.
/// </summary>
internal sealed class EmbeddedFields(FieldReader reader, Workspace workspace)
{
    private const byte Unmapped = (byte)'?';

    private readonly CodeList _standard = CodeList.Named(workspace.Mappings, "unimarc-embedded");

    public Statement? Read(FieldRecord record, ref Field field)
    {
        if (field.Tag[0] != '4' || record.ValueOf(field, '1').IsEmpty)
            return reader.Read(ref field, field.Tag);

        var subfields = record.SubfieldsOf(field);
        var original = subfields.ToArray();
        Text tag = default;
        foreach (ref var subfield in subfields)
        {
            if (subfield.Code == '1')
            {
                // A data field brings its two indicators, and a control field its content.
                tag = subfield.Value.Length is >= 3 and <= 5 && !subfield.Value.StartsWith("00"u8) ? subfield.Value[..3] : default;
                if (subfield.Value.StartsWith("001"u8))
                    (subfield.Code, subfield.Value) = ((byte)'0', subfield.Value[3..]);
                else if (tag.IsEmpty)
                    subfield.Code = Unmapped;
            }
            else if (!tag.IsEmpty && subfield.Code != 'v')
            {
                subfield.Code = _standard.ValueOf(workspace.Arena.Concat(tag, [(byte)'$', subfield.Code])) is [(byte)'$', var code] ? code : Unmapped;
            }
        }

        // The record stays as it was read, for the report and for output within the family.
        var statement = reader.Read(ref field, field.Tag);
        original.CopyTo(subfields);
        return statement;
    }
}
