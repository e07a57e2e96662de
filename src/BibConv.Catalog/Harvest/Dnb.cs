namespace BibConv.Catalog.Harvest;

/// <summary>What is known of the DNB's services without asking them.</summary>
internal static class Dnb
{
    public const string Isil = "DE-101";

    public const string MarcXml = "MARC21-xml";

    /// <summary>The identifier for GetRecord. It names no set, since a head record need not be in the set of its parts.</summary>
    public static string IdentifierOf(string id, string? partIdentifier) =>
        $"oai:dnb.de/{(partIdentifier?.Contains(".de/zdb", StringComparison.Ordinal) == true ? "zdb" : "dnb")}/{id}";
}
