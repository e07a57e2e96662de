using System.Text;

namespace BibConv.Syntax;

/// <summary>Looks at the first bytes of an input.</summary>
internal static class Sniffing
{
    public static ReadOnlySpan<byte> Start(ReadOnlySpan<byte> head) => head.TrimStart(" \t\r\n"u8);

    /// <summary>True for markup, and false for an IRI in angle brackets.</summary>
    public static bool IsXml(ReadOnlySpan<byte> head) =>
        Start(head) is [(byte)'<', var second, .. var rest]
        && (second is (byte)'?' or (byte)'!' || (XmlTag.IsNameStart(second) && rest[XmlTag.NameAt(rest).Length..] is not [(byte)'/', ..] or [_, (byte)'>', ..]));

    public static bool IsJson(ReadOnlySpan<byte> head) => Start(head) is [(byte)'{' or (byte)'[', ..];

    /// <summary>True for an OAI-PMH or SRU response. One without records is in order in every XML format.</summary>
    public static bool IsEnvelope(ReadOnlySpan<byte> head) => IsXml(head) && RootName(head) is "OAI-PMH" or "searchRetrieveResponse";

    /// <summary>The first start tag with this local name, from <c>&lt;</c> to <c>&gt;</c>; empty if there is none.</summary>
    public static ReadOnlySpan<byte> FindStartTag(ReadOnlySpan<byte> xml, ReadOnlySpan<byte> localName)
    {
        for (var at = 0; XmlTag.Find(xml, at, out var tag) == XmlScan.Found; at = tag.End)
        {
            if (tag.IsStart && (localName.IsEmpty || tag.LocalName.SequenceEqual(localName)))
                return xml[tag.Start..tag.End];
        }

        return default;
    }

    /// <summary>The local name of the document element.</summary>
    public static string? RootName(ReadOnlySpan<byte> xml) =>
        XmlTag.Find(FindStartTag(xml, default), 0, out var tag) == XmlScan.Found ? Text.Excerpt(tag.LocalName) : null;

    public static string? DeclaredEncoding(ReadOnlySpan<byte> head) =>
        Start(head) is var start && start.StartsWith("<?xml"u8) && start.IndexOf("?>"u8) is > 0 and var end
        && XmlTag.Attribute(start[..end], "encoding"u8) is { IsEmpty: false } name ? Encoding.ASCII.GetString(name) : null;

    /// <summary>Says what an input in none of our formats looks like, as the end of a sentence.</summary>
    public static string Describe(ReadOnlySpan<byte> head) => "it looks like " + head switch
    {
        [(byte)'%', (byte)'P', (byte)'D', (byte)'F', ..] => "a PDF document",
        [(byte)'B', (byte)'Z', (byte)'h', ..] => "a bzip2 archive; unpack it first",
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => "an xz archive; unpack it first",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "a Zstandard archive; unpack it first",
        [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => "a 7z archive; unpack it first",
        _ when head.Length > 262 && head[257..].StartsWith("ustar"u8) => "a tar archive; unpack it first",
        _ when IsXml(head) && "html".Equals(RootName(head), StringComparison.OrdinalIgnoreCase) => "an HTML page, perhaps a server's error page",
        _ when IsXml(head) && RootName(head) is { } root => $"XML with the root element <{root}>",
        _ when IsJson(head) => $"JSON that begins with '{Text.Excerpt(Start(head))}'",
        _ when head.ContainsAnyInRange((byte)0, (byte)8) => "binary data",
        _ => $"text that begins with '{Text.Excerpt(Start(head))}'",
    };
}
