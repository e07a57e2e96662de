using System.Text.Json;

namespace BibConv.Catalog.Harvest;

/// <summary>How far a list has been harvested. Stores keep this as JSON, so the property names are part of their format.</summary>
internal sealed record OaiPosition
{
    /// <summary>All changes before this time are harvested; null at the very beginning.</summary>
    public DateTime? From { get; init; }

    /// <summary>The ends of the windows into which the rest was split, the nearest first. After them follows the open one.</summary>
    public DateTime[] Ends { get; init; } = [];

    /// <summary>The resumption token within the current window.</summary>
    public string? Token { get; init; }

    /// <summary>The server's time when the current window was first answered. Later changes may not be in its list.</summary>
    public DateTime? Listed { get; init; }

    public static OaiPosition? Parse(string? bookmark) => string.IsNullOrEmpty(bookmark) ? null : JsonSerializer.Deserialize<OaiPosition>(bookmark);

    public string ToBookmark() => JsonSerializer.Serialize(this);
}
