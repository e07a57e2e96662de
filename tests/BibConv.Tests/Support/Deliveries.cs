namespace BibConv.Tests.Support;

/// <summary>The six real DNB deliveries as one file of ISO 2709.</summary>
public static class Deliveries
{
    public const int Records = 4452;

    private static byte[]? s_bytes;

    public static byte[] Bytes => s_bytes ??= [.. Repository.SharedFiles("data/dnb/deliveries").SelectMany(File.ReadAllBytes)];
}
