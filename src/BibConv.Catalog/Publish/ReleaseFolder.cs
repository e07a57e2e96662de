using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace BibConv.Catalog.Publish;

/// <summary>The folder of releases, locked for one writer. A release is made out of sight, and comes and goes by one rename.</summary>
internal sealed class ReleaseFolder : IDisposable
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly string _root, _scratch;
    private readonly FileStream _lock;

    public ReleaseFolder(string root)
    {
        (_root, _scratch) = (root, Path.Join(root, ".bibconv", "scratch"));
        if (File.Exists(root))
            throw new ConversionException($"{root}: is a file; releases need a folder");
        if (new FileInfo(Path.Join(root, "latest")) is { LinkTarget: null } latest && Path.Exists(latest.FullName))
            throw new ConversionException($"{root}: 'latest' is in the way of the link to the newest release; move it, or choose another folder");
        Directory.CreateDirectory(Path.Join(root, ".bibconv"));
        try
        {
            _lock = new FileStream(StatePath("lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error)
        {
            throw new ConversionException($"{root}: the folder cannot be locked; is another run publishing to it? {error.Message}", error);
        }

        ClearScratch();
    }

    /// <summary>Where the next release is made.</summary>
    public string Draft => Directory.CreateDirectory(Path.Join(_scratch, "draft")).FullName;

    public long LastNumber => Numbers().DefaultIfEmpty().Max();

    /// <summary>Null if the file is missing or is not what was written.</summary>
    public static T? ReadJson<T>(string path) where T : class
    {
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize<T>(File.ReadAllBytes(path), Json) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static void WriteJson<T>(string path, T value)
    {
        File.WriteAllText(path + ".tmp", JsonSerializer.Serialize(value, Json) + "\n");
        File.Move(path + ".tmp", path, overwrite: true);
    }

    public string StatePath(string name) => Path.Join(_root, ".bibconv", name);

    public string PathOf(long number, string file = "") => Path.Join(_root, Release.NameOf(number), file);

    public Release? Find(long number) =>
        ReadJson<Release>(PathOf(number, Release.Manifest)) is { } release && release.Number == number && release.Dumps.Any(file => file.Name == Release.Dump) ? release : null;

    /// <summary>True if these files of a release are there and match their checksums.</summary>
    public bool IsIntact(Release release, params IEnumerable<string> names) =>
        names.Select(name => PathOf(release.Number, name)).All(path => File.Exists(path) && release.Files.Contains(ReleaseFile.Of(path)));

    public void Commit(Release release)
    {
        foreach (var path in Directory.GetFiles(Draft))
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Write);
            file.Flush(flushToDisk: true);
        }

        Directory.Move(Draft, PathOf(release.Number));
    }

    /// <summary>Points <c>latest</c> to a release. On Windows, links take a privilege that a job cannot count on.</summary>
    public void MarkLatest(Release release)
    {
        if (OperatingSystem.IsWindows())
            return;
        var link = Path.Join(Directory.CreateDirectory(_scratch).FullName, "latest");
        File.CreateSymbolicLink(link, release.Name);
        File.Move(link, Path.Join(_root, "latest"), overwrite: true);
    }

    /// <summary>Removes all but the newest releases. A folder without a manifest of ours is not ours to remove.</summary>
    public void Prune(int keep)
    {
        foreach (var number in Numbers().Where(number => Find(number) is not null).OrderDescending().Skip(keep).ToList())
            Directory.Move(PathOf(number), Path.Join(Directory.CreateDirectory(_scratch).FullName, Release.NameOf(number)));
        ClearScratch();
    }

    public void Dispose()
    {
        using (_lock)
            ClearScratch();
    }

    private IEnumerable<long> Numbers() => Directory.EnumerateDirectories(_root).Select(Path.GetFileName)
        .Select(name => long.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && Release.NameOf(number) == name ? number : 0)
        .Where(number => number > 0);

    private void ClearScratch()
    {
        if (Directory.Exists(_scratch))
            Directory.Delete(_scratch, recursive: true);
    }
}
