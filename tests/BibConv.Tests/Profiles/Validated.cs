using BibConv.Profiles;
using BibConv.Tests.Support;

namespace BibConv.Tests.Profiles;

public static class Validated
{
    public static List<Problem> Findings(string profile, string records, ConversionOptions? options = null) =>
        Findings(profile, System.Text.Encoding.UTF8.GetBytes(records), options);

    public static List<Problem> Findings(string profile, byte[] records, ConversionOptions? options = null)
    {
        using var folder = new TempFolder();
        List<Problem> findings = [];
        Validation.Run(profile, options ?? new(), [folder.Write("records", records)], null, findings.Add, CancellationToken.None);
        return findings;
    }
}
