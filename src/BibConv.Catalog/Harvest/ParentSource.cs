using BibConv.Catalog.Store;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Catalog.Harvest;

/// <summary>The OAI-PMH repository that gives head records by GetRecord.</summary>
internal sealed record ParentSource(Remote Remote, string Prefix) : Source
{
    /// <summary>The OAI identifier with <c>{id}</c> in place of the record's id; formed like the part's own when null.</summary>
    public string? Template { get; init; }

    /// <summary>The most head records that one run asks for.</summary>
    public int Limit { get; init; } = 10_000;

    public override string Name => $"head records from {Remote.Name}, {Prefix}";

    /// <summary>Head records in the format of a source's records, from its own repository or from another. Null if it has none.</summary>
    public static ParentSource? For(PagedSource source, Uri? url = null)
    {
        if (url is null && source is not OaiSource)
            return null;
        // Credentials go only to the server that they were named for.
        var remote = url is null || url.GetLeftPart(UriPartial.Authority) == source.Remote.Url.GetLeftPart(UriPartial.Authority)
            ? source.Remote with { Url = url ?? source.Remote.Url }
            : new Remote(url) { Timeout = source.Remote.Timeout, Retries = source.Remote.Retries };
        return new ParentSource(remote, source is OaiSource oai ? oai.Prefix : ((SruSource)source).Schema) { Reading = source.Reading };
    }

    public static Finding Unresolved(MissingParent parent, string cause) =>
        Finding.Warning(ProblemCode.UnresolvedParent, $"the head record {parent.Key} of {parent.Part} is missing: {cause}");

    /// <summary>Null if the repository cannot have this record: the same number means something else in another catalogue.</summary>
    public string? IdentifierOf(MissingParent parent)
    {
        var (key, part) = (parent.Key, parent.PartIdentifier);
        var isForeign = part is not null && !Envelope.IsOfDnb(part);
        if (Template is null && !isForeign)
            return key.Catalogue == Dnb.Isil ? Dnb.IdentifierOf(key.Id, part) : null;
        if (key.Catalogue != parent.Part.Catalogue)
            return null;
        return Template?.Replace("{id}", key.Id, StringComparison.Ordinal)
            ?? StemOf(part!, parent.Part.Id) + key.Id;
    }

    private static string StemOf(string identifier, string id) =>
        identifier[..^(identifier.EndsWith(id, StringComparison.Ordinal) ? id : new Envelope(identifier, "", false).LocalId).Length];
}
