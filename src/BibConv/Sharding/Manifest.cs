using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using BibConv.IO;

namespace BibConv.Sharding;

/// <summary>All that merging must know of a finished shard. It is written after the output, so its presence says that the shard is done.</summary>
/// <param name="Shard">Which shard it is.</param>
/// <param name="Job">A digest of the inputs and options, the same for all shards of one job.</param>
/// <param name="Output">The output file, relative to the manifest.</param>
/// <param name="Length">The length of the output, unpacked.</param>
/// <param name="Frame">What stands around the output's records.</param>
/// <param name="LastFile">The input in which the shard ends.</param>
/// <param name="RecordsOfLastFile">How many of that input's records it holds.</param>
/// <param name="SawUnreadable">True if some input held nothing that could be read.</param>
/// <param name="Errors">The exact number of errors.</param>
/// <param name="Warnings">The exact number of warnings.</param>
/// <param name="Report">The report, as <c>--report</c> writes it.</param>
internal sealed record Manifest(
    Shard Shard, string Job, string Output, long Length, DocumentFrame Frame, string? LastFile, long RecordsOfLastFile,
    bool SawUnreadable, long Errors, long Warnings, JsonElement Report)
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static string Digest(IEnumerable<string> parts) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))));

    /// <summary>Tells a file from a later one of the same name.</summary>
    public static string Stamp(string? path) => path is null || !File.Exists(path) ? "" : $"{new FileInfo(path).Length} {File.GetLastWriteTimeUtc(path):s}";

    public static JsonElement JsonOf(Report report)
    {
        using var json = new MemoryStream();
        report.WriteJson(json);
        return JsonSerializer.Deserialize<JsonElement>(json.ToArray());
    }

    /// <summary>Reads a manifest, and makes the path of its output usable from here.</summary>
    public static Manifest Read(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            var manifest = JsonSerializer.Deserialize<Manifest>(file, Json) ?? throw new JsonException();
            return manifest with { Output = Path.Combine(Path.GetDirectoryName(path) ?? "", manifest.Output) };
        }
        catch (JsonException error)
        {
            throw new ConversionException($"{path}: is no file that --manifest wrote, or it is damaged", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ConversionException($"{path}: cannot be read: {error.Message}", error);
        }
    }

    public void Write(Stream stream) => JsonSerializer.Serialize(stream, this, Json);
}
