using System.IO.Enumeration;

namespace BibConv.Catalog.Harvest;

/// <summary>A folder in which deliveries appear.</summary>
internal abstract record FolderSource : Source
{
    private static readonly string[] Unfinished = [".part", ".partial", ".filepart", ".crdownload", ".tmp"];

    /// <summary>Patterns with * and ?, one of which a delivery's name must fit.</summary>
    public IReadOnlyList<string> Patterns { get; init; } = ["*"];

    /// <summary>How long a file must have been left alone.</summary>
    public TimeSpan Settle { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>The folder's path or address, to which a file's name is appended.</summary>
    public abstract string Location { get; }

    public override string Name => $"deliveries in {Location} ({string.Join(", ", Patterns)})";

    public abstract IFolder Open(Surroundings surroundings);

    public bool Takes(string name) => Path.GetFileName(name) is var file && !file.StartsWith('.')
        && !Unfinished.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
        && Patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, file));
}

/// <summary>An open delivery folder. Its names are only ever handed back to it, and never name a file of ours.</summary>
internal interface IFolder : IDisposable
{
    List<string> List(CancellationToken cancellation);

    FileStamp Stamp(string name, CancellationToken cancellation);

    /// <summary>The whole file, at its start and able to seek.</summary>
    Stream Read(string name, CancellationToken cancellation);
}

/// <summary>What tells, without reading a file, that it has changed.</summary>
internal sealed record FileStamp(long? Size, DateTime? Modified, string? Tag = null)
{
    /// <summary>Null if an equal stamp would prove nothing.</summary>
    public string? Bookmark => Modified is null && Tag is null ? null : $"{Size} {Modified:O} {Tag}".TrimEnd();
}
