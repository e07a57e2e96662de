using BibConv.Model;

namespace BibConv.Formats.Pica;

/// <summary>The elements and parts that only PICA's codecs refer to.</summary>
internal static class PicaParts
{
    public static readonly Element Country = Element.Named("country");
    public static readonly Element NumberingSpan = Element.Named("numberingSpan");
    public static readonly Element RelatedWork = Element.Named("relatedWork");
    public static readonly Element Selection = Element.Named("selection");
    public static readonly Element Synthesis = Element.Named("synthesis");

    public static readonly Part Arrangement = Part.Named("arrangement");
    public static readonly Part Category = Part.Named("category");
    public static readonly Part ChainNumber = Part.Named("chainNumber");
    public static readonly Part CountryCode = Part.Named("country");
    public static readonly Part Coverage = Part.Named("coverage");
    public static readonly Part Edge = Part.Named("edge");
    public static readonly Part EntityType = Part.Named("entityType");
    public static readonly Part Imprint = Part.Named("imprint");
    public static readonly Part Isbn = Part.Named("isbn");
    public static readonly Part Issn = Part.Named("issn");
    public static readonly Part Key = Part.Named("key");
    public static readonly Part Medium = Part.Named("medium");
    public static readonly Part Modifier = Part.Named("modifier");
    public static readonly Part OtherId = Part.Named("otherId");
    public static readonly Part Permutation = Part.Named("permutation");
    public static readonly Part Rules = Part.Named("rules");
    public static readonly Part State = Part.Named("state");
    public static readonly Part Transcriber = Part.Named("transcriber");
    public static readonly Part Version = Part.Named("version");
    public static readonly Part WorkDate = Part.Named("workDate");
}
