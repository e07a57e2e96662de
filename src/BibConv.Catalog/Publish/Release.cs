using System.Globalization;
using System.Security.Cryptography;
using System.Text.Json.Serialization;

namespace BibConv.Catalog.Publish;

internal sealed record ReleaseFile(string Name, long Bytes, string Sha256)
{
    public static ReleaseFile Of(string path)
    {
        using var file = File.OpenRead(path);
        return new ReleaseFile(Path.GetFileName(path), file.Length, Convert.ToHexStringLower(SHA256.HashData(file)));
    }
}

/// <summary>What leads to a release from the one before it, which is known by its number and the checksum of its dump.</summary>
internal sealed record Delta(long From, string FromSha256, long Added, long Removed);

/// <summary>What <c>release.json</c> says. <paramref name="Run"/> is the store's last run that the release includes.</summary>
internal sealed record Release(long Number, DateTime Issued, long Run, long Records, long Triples, Delta? Delta, DatasetInfo Dataset, IReadOnlyList<ReleaseFile> Files)
{
    public const string Dump = "dump.nt.gz", Added = "added.nt.gz", Removed = "removed.nt.gz", Manifest = "release.json";

    [JsonIgnore]
    public string Name => NameOf(Number);

    [JsonIgnore]
    public string Sha256 => Files.First(file => file.Name == Dump).Sha256;

    [JsonIgnore]
    public IEnumerable<ReleaseFile> Dumps => Files.Where(file => file.Name.StartsWith("dump.", StringComparison.Ordinal));

    public static string NameOf(long number) => number.ToString("D6", CultureInfo.InvariantCulture);
}

/// <summary>What the user says about the data. All but the title are IRIs; <paramref name="Url"/> is where the folder of releases is served.</summary>
internal sealed record DatasetInfo(string? Title = null, string? License = null, string? Publisher = null, string? Url = null);
