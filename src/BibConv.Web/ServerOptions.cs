namespace BibConv.Web;

/// <summary>What <c>serve</c> is told.</summary>
/// <param name="Conversion">How stored records are written, and the defaults for uploaded ones.</param>
internal sealed record ServerOptions(ConversionOptions Conversion)
{
    public const string DefaultUrls = "http://127.0.0.1:8080";
    public const int DefaultMaxUpload = 4 << 20;

    /// <summary>Without a store, there are only the workbench and <c>/convert</c>.</summary>
    public string? Store { get; init; }

    /// <summary>The addresses to listen on, separated by semicolons.</summary>
    public string Urls { get; init; } = DefaultUrls;

    /// <summary>The size in bytes that an upload may have, packed or unpacked.</summary>
    public int MaxUpload { get; init; } = DefaultMaxUpload;

    /// <summary>Receives what is for the operator: the addresses, and faults whose details no client should see.</summary>
    public Action<string> Log { get; init; } = _ => { };
}
