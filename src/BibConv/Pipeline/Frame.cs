using BibConv.Reporting;

namespace BibConv.Pipeline;

/// <summary>The OAI-PMH header of a record.</summary>
internal sealed record Envelope(string Identifier, string Datestamp, bool IsDeleted)
{
    /// <summary>The record's own id. The DNB puts the harvested set before it.</summary>
    public string LocalId => Identifier[(IsDnb ? Identifier.LastIndexOf('/') + 1
        : Identifier.StartsWith("oai:", StringComparison.Ordinal) ? Math.Max(4, Identifier.IndexOf(':', 4) + 1) : 0)..];

    /// <summary>The ISIL of the catalogue that <see cref="LocalId"/> belongs to; empty if the identifier does not tell.</summary>
    public string Catalogue => IsDnb ? "DE-101" : "";

    public bool IsDnb => IsOfDnb(Identifier);

    public static bool IsOfDnb(string identifier) =>
        identifier.StartsWith("oai:dnb.de/", StringComparison.Ordinal) || identifier.StartsWith("oai:d-nb.de/", StringComparison.Ordinal);
}

/// <summary>The bytes of one record, or a finding about the input between records.</summary>
/// <param name="Raw">The record as it stands in the input. Empty for a notice, and for a deletion that has only its envelope.</param>
/// <param name="Offset">Where it starts in the unpacked input; null if that is unknown.</param>
/// <param name="Envelope">Its OAI-PMH header, if any.</param>
/// <param name="Fault">What framing found wrong. An error rejects the record unread.</param>
/// <param name="IsNotice">True if this is no record, only a <paramref name="Fault"/>.</param>
internal readonly record struct Frame(Text Raw, long? Offset, Envelope? Envelope = null, Finding? Fault = null, bool IsNotice = false)
{
    public static Frame Notice(long? offset, Finding finding) => new(default, offset, Fault: finding, IsNotice: true);
}
