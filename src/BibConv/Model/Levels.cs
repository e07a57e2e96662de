namespace BibConv.Model;

/// <summary>The values of <c>record.level</c>: where a resource stands between whole and part.</summary>
internal static class Levels
{
    public static readonly string[] All = ["single", "set", "independent-part", "dependent-part", "serial", "series", "article"];

    public static ReadOnlySpan<byte> Single => "single"u8;

    public static ReadOnlySpan<byte> Set => "set"u8;

    public static ReadOnlySpan<byte> IndependentPart => "independent-part"u8;

    public static ReadOnlySpan<byte> DependentPart => "dependent-part"u8;

    public static ReadOnlySpan<byte> Serial => "serial"u8;

    public static ReadOnlySpan<byte> Series => "series"u8;

    public static ReadOnlySpan<byte> Article => "article"u8;

    public static bool IsContinuing(Description description) => description.Level.Is(Serial) || description.Level.Is(Series);

    /// <summary>Derives the level from <c>resource.issuance</c> and the reverse, whichever the source left out.</summary>
    public static void Complete(Description description)
    {
        var (record, resource) = (description.Record, description.Resource);
        var issuance = resource[Parts.Issuance];
        if (!record.Has(Parts.Level))
        {
            record.Add(Parts.Level, issuance.Is("serial"u8) ? (resource.Is(Parts.SerialType, "m"u8) ? Series : Serial)
                : issuance.EndsWith("component"u8) ? Article : Single);
        }

        if (issuance.IsEmpty)
            resource.Add(Parts.Issuance, IsContinuing(description) ? "serial"u8 : description.Level.Is(Article) ? "component"u8 : "monograph"u8);
        if (description.Level.Is(Series) && !resource.Has(Parts.SerialType))
            resource.Add(Parts.SerialType, "m"u8);
    }
}
