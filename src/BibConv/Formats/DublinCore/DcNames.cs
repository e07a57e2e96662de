namespace BibConv.Formats.DublinCore;

/// <summary>Spells elements and types the same whatever prefixes a document uses: <c>dc:title</c>, <c>tel:ISBN</c>, or else <c>{namespace}name</c>.</summary>
internal static class DcNames
{
    public const string Idn = "dnb:IDN", ZdbId = "dnb:ZDBID";
    public const string OaiDc = "http://www.openarchives.org/OAI/2.0/oai_dc/", Xsi = "http://www.w3.org/2001/XMLSchema-instance";

    public static readonly IReadOnlyDictionary<string, string> Namespaces = new Dictionary<string, string>
    {
        ["dc"] = "http://purl.org/dc/elements/1.1/",
        ["dcterms"] = "http://purl.org/dc/terms/",
        ["dnb"] = "http://d-nb.de/standards/dnbterms",
        ["tel"] = "http://krait.kb.nl/coop/tel/handbook/telterms.html",
    };

    /// <summary>The fifteen elements that <c>oai_dc.xsd</c> allows.</summary>
    public static readonly IReadOnlySet<string> Simple = new HashSet<string>
    {
        "dc:title", "dc:creator", "dc:subject", "dc:description", "dc:publisher", "dc:contributor", "dc:date", "dc:type",
        "dc:format", "dc:identifier", "dc:source", "dc:language", "dc:relation", "dc:coverage", "dc:rights",
    };

    /// <summary>A prefix may be declared on the envelope, which a framed record does not see; it then counts as it is written.</summary>
    public static string Spell(string? space, string prefix, string name)
    {
        foreach (var (known, iri) in Namespaces)
        {
            if (space == iri)
                return $"{known}:{name}";
        }

        var isUndeclared = string.IsNullOrEmpty(space) || space.StartsWith("urn:undeclared:", StringComparison.Ordinal);
        return isUndeclared && Namespaces.ContainsKey(prefix) ? $"{prefix}:{name}"
            : (isUndeclared || space == OaiDc) && Simple.Contains($"dc:{name}") ? $"dc:{name}"
            : $"{{{(isUndeclared ? "" : space)}}}{name}";
    }

    /// <summary>The reverse of <see cref="Spell"/>. A name of an unknown namespace has an empty prefix.</summary>
    public static (string Prefix, string Space, string Name) Split(string spelled) =>
        spelled.LastIndexOf('}') is > 0 and var end ? ("", spelled[1..end], spelled[(end + 1)..])
        : spelled.Split(':', 2) is [var prefix, var name] ? (prefix, Namespaces.GetValueOrDefault(prefix, ""), name) : ("", "", spelled);
}
