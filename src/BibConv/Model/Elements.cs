namespace BibConv.Model;

/// <summary>The elements that codecs refer to. Tables reach the others by name.</summary>
internal static class Elements
{
    public static readonly Element Agent = Element.Named("agent");
    public static readonly Element Availability = Element.Named("availability");
    public static readonly Element Chain = Element.Named("chain");
    public static readonly Element Classification = Element.Named("classification");
    public static readonly Element ContentType = Element.Named("contentType");
    public static readonly Element Edition = Element.Named("edition");
    public static readonly Element Genre = Element.Named("genre");
    public static readonly Element Holding = Element.Named("holding");
    public static readonly Element Identifier = Element.Named("identifier");
    public static readonly Element Keyword = Element.Named("keyword");
    public static readonly Element Language = Element.Named("language");
    public static readonly Element Link = Element.Named("link");
    public static readonly Element Note = Element.Named("note");
    public static readonly Element Numbering = Element.Named("numbering");
    public static readonly Element PartOf = Element.Named("partOf");
    public static readonly Element PhysicalForm = Element.Named("physicalForm");
    public static readonly Element Provenance = Element.Named("provenance");
    public static readonly Element Publication = Element.Named("publication");
    public static readonly Element Record = Element.Named("record");
    public static readonly Element Related = Element.Named("related");
    public static readonly Element Reproduction = Element.Named("reproduction");
    public static readonly Element Resource = Element.Named("resource");
    public static readonly Element Series = Element.Named("series");
    public static readonly Element Subject = Element.Named("subject");
    public static readonly Element Thesis = Element.Named("thesis");
    public static readonly Element Title = Element.Named("title");
    public static readonly Element VariantTitle = Element.Named("variantTitle");
    public static readonly Element WorkTitle = Element.Named("workTitle");
}
