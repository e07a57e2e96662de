using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Syntax;

internal enum Flavour
{
    Unknown,
    Marc21,
    Unimarc,
}

/// <summary>
/// MARC 21 and UNIMARC share their syntaxes and give the same tags other meanings. Leaders are too often wrong to tell them apart, so the
/// title does: it is in 245 or in 200, and neither format defines the other's tag.
/// </summary>
internal static class Flavours
{
    private const int RecordsAsked = 9;

    private static readonly Tag Marc21Title = Tag.Of("245"), UnimarcTitle = Tag.Of("200");

    /// <summary>Rejects a record that is plainly of the other flavour.</summary>
    public static bool Admit(FieldRecord record, Flavour wanted, Workspace workspace)
    {
        var (own, other) = wanted == Flavour.Marc21 ? (Marc21Title, UnimarcTitle) : (UnimarcTitle, Marc21Title);
        return wanted == Flavour.Unknown || record.IndexOf(own) >= 0 || record.IndexOf(other) < 0 || workspace.Reject(ProblemCode.UnreadableInput, wanted == Flavour.Marc21
            ? "the record has a 200 and no 245, so it is UNIMARC and not MARC 21; read it as unimarc or unimarc-xml"
            : "the record has a 245 and no 200, so it is MARC 21 and not UNIMARC; read it as marc or marcxml");
    }

    /// <summary>What most of the first records are, by their directories.</summary>
    public static Flavour OfIso2709(ReadOnlySpan<byte> head)
    {
        int lead = 0, asked = 0;
        foreach (var range in head.Split(Iso2709.RecordEnd))
        {
            var record = head[range].TrimStart("\0 \t\r\n"u8);
            if (!Iso2709.StartsWithRecord(record))
                continue;
            var directory = record[FieldRecord.LeaderLength..record.IndexOf(Iso2709.FieldEnd)];
            lead += (Lists(directory, UnimarcTitle) ? 1 : 0) - (Lists(directory, Marc21Title) ? 1 : 0);
            if (++asked == RecordsAsked)
                break;
        }

        return Leading(lead);
    }

    /// <summary>What most of the first records are, or else what the first says of itself in the way of MarcXchange.</summary>
    public static Flavour OfXml(ReadOnlySpan<byte> head)
    {
        var lead = 0;
        var isDeclared = false;
        for (var at = 0; Math.Abs(lead) < RecordsAsked && XmlTag.Find(head, at, out var element) == XmlScan.Found; at = element.End)
        {
            if (element.IsStart && element.LocalName.SequenceEqual("datafield"u8))
                lead += element.Attribute("tag"u8) is { Length: 3 } text && new Tag(text) is var tag ? (tag == UnimarcTitle ? 1 : tag == Marc21Title ? -1 : 0) : 0;
            else if (element.IsStart)
                isDeclared |= System.Text.Ascii.EqualsIgnoreCase(element.Attribute("format"u8), "unimarc"u8);
        }

        return lead == 0 && isDeclared ? Flavour.Unimarc : Leading(lead);
    }

    private static Flavour Leading(int lead) => lead > 0 ? Flavour.Unimarc : lead < 0 ? Flavour.Marc21 : Flavour.Unknown;

    private static bool Lists(ReadOnlySpan<byte> directory, Tag tag)
    {
        for (var at = 0; at + Iso2709.EntryLength <= directory.Length; at += Iso2709.EntryLength)
        {
            if (new Tag(directory.Slice(at, 3)) == tag)
                return true;
        }

        return false;
    }
}
