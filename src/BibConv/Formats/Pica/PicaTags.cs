using BibConv.Syntax;

namespace BibConv.Formats.Pica;

/// <summary>The tags that code refers to. They mean the same in all catalogues.</summary>
internal static class PicaTags
{
    public static readonly Tag Created = Tag.Of("001A");
    public static readonly Tag Type = Tag.Of("002@");
    public static readonly Tag Id = Tag.Of("003@");
    public static readonly Tag FirstCataloguer = Tag.Of("007G");
    public static readonly Tag Title = Tag.Of("021A");
    public static readonly Tag PartTitle = Tag.Of("021B");
    public static readonly Tag Subseries = Tag.Of("021C");
    public static readonly Tag Numbering = Tag.Of("031N");
    public static readonly Tag SetStatement = Tag.Of("036C");
    public static readonly Tag Library = Tag.Of("101@");
    public static readonly Tag CopyStart = Tag.Of("208@");
    public static readonly Tag CopyId = Tag.Of("203@");

    /// <summary>0 for the title, 1 for a library's data, 2 for a copy.</summary>
    public static int LevelOf(in Field field) => field.IsControl ? 0 : field.Tag[0] - '0';

    public static bool IsTag(ReadOnlySpan<byte> text) =>
        text is [>= (byte)'0' and <= (byte)'9', >= (byte)'0' and <= (byte)'9', >= (byte)'0' and <= (byte)'9', >= (byte)'@' and <= (byte)'Z'];
}
