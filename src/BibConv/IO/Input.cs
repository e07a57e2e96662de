namespace BibConv.IO;

/// <summary>A file or stream as the user named it; it may be an archive of several.</summary>
/// <param name="name">The name in reports.</param>
/// <param name="open">Opens the stream.</param>
/// <param name="leaveOpen">True if the stream is somebody else's.</param>
internal sealed class Input(string name, Func<Stream> open, bool leaveOpen = false)
{
    private Func<long> _bytesRead = () => 0;

    public string Name => name;

    /// <summary>Null for a stream.</summary>
    public string? Path { get; private init; }

    /// <summary>The packed size, if it is known.</summary>
    public long? Size { get; private init; }

    public long BytesRead => _bytesRead();

    public static Input Borrow(Stream stream, string name = "-") => new(name, () => stream, leaveOpen: true);

    public static Input File(string path) =>
        new(path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0, FileOptions.SequentialScan))
        {
            Path = path,
            Size = new FileInfo(path).Length is > 0 and var size ? size : null,
        };

    /// <summary>Copies the input into <paramref name="spool"/>, so that it has a size and can be read again.</summary>
    public Input Spooled(FileStream spool)
    {
        using (var source = Open())
            source.CopyTo(spool);
        return new Input(name, Rewound, leaveOpen: true) { Size = spool.Length };

        Stream Rewound()
        {
            spool.Position = 0;
            return spool;
        }
    }

    /// <summary>Resolves arguments: a folder stands for all files below it that are not hidden, by name, and <c>-</c> for standard input.</summary>
    public static List<Input> Expand(IEnumerable<string> paths)
    {
        var inputs = new List<Input>();
        foreach (var path in paths)
        {
            if (path == "-")
                inputs.Add(new Input("-", Console.OpenStandardInput));
            else if (System.IO.File.Exists(path))
                inputs.Add(File(path));
            else if (Directory.Exists(path))
                inputs.AddRange(FilesBelow(path) is { Count: > 0 } files ? files.Select(File) : throw new ConversionException($"{path}: the folder holds no files"));
            else
                throw new ConversionException($"{path}: no such file or folder");
        }

        return inputs;
    }

    public CountingStream Open()
    {
        try
        {
            var stream = new CountingStream(open(), leaveOpen);
            _bytesRead = () => stream.Count;
            return stream;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ConversionException($"{name}: cannot be read: {error.Message}", error);
        }
    }

    private static List<string> FilesBelow(string folder)
    {
        var files = new List<string>();
        try
        {
            foreach (var entry in new DirectoryInfo(folder).GetFileSystemInfos().Where(entry => !entry.Name.StartsWith('.')).OrderBy(entry => entry.Name, StringComparer.Ordinal))
            {
                var path = System.IO.Path.Join(folder, entry.Name);
                if (entry is FileInfo)
                    files.Add(path);
                else if (entry.LinkTarget is null) // A linked folder could lead in a circle.
                    files.AddRange(FilesBelow(path));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ConversionException($"{folder}: cannot be read: {error.Message}", error);
        }

        return files;
    }
}
