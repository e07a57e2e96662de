using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>The fields that belong to MARC's structure rather than to a table row.</summary>
internal static class MarcTags
{
    public static readonly Tag Id = Tag.Of("001");
    public static readonly Tag Catalogue = Tag.Of("003");
    public static readonly Tag FixedData = Tag.Of("008");
    public static readonly Tag OriginalScript = Tag.Of("880");
}
