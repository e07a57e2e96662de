using BibConv.Model;

namespace BibConv.Formats.Mab;

/// <summary>The elements and parts of the model that only MAB2's code refers to.</summary>
internal static class MabParts
{
    public static readonly Element Selection = Element.Named("selection");
    public static readonly Part Category = Part.Named("category");
    public static readonly Part ChainNumber = Part.Named("chainNumber");
    public static readonly Part EntityType = Part.Named("entityType");
    public static readonly Part Series = Part.Named("series");
}
