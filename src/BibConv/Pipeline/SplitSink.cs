using BibConv.IO;

namespace BibConv.Pipeline;

/// <summary>
/// Writes a file per record into a folder that is new or empty, so nothing is ever replaced. The files are gathered in a hidden folder within
/// it, and appear when the run is complete.
/// </summary>
internal sealed class SplitSink : IRecordSink
{
    private const int MaxNameLength = 120;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, int> _repeats = [];
    private readonly string _folder, _staging, _extension;
    private readonly Wrapper _wrapper;
    private readonly bool _isNew;
    private bool _isClosed;

    public SplitSink(string folder, string extension, Wrapper wrapper)
    {
        if (folder.Length == 0 || File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
            throw new ConversionException($"--split: '{folder}' is no new or empty folder");
        (_folder, _extension, _wrapper, _isNew) = (folder, extension, wrapper.Alone ?? wrapper, !Directory.Exists(folder));
        _staging = Path.Join(folder, $".bibconv-{Guid.NewGuid():N}.tmp");
        Guarded(() => Directory.CreateDirectory(_staging));
    }

    public bool NeedsIds => true;

    /// <summary>An id, or the end of an IRI, as a name that is harmless on every system: ASCII, not hidden, no option, no device of Windows.</summary>
    public static string NameOf(string id)
    {
        if (id.Contains("://", StringComparison.Ordinal))
            id = id.TrimEnd('/').Split('/')[^1];
        var name = string.Concat(id.Take(MaxNameLength).Select((c, at) => char.IsAsciiLetterOrDigit(c) || (c is '-' or '.' && at > 0) ? c : '_'));
        return name.Split('.')[0].ToUpperInvariant() is "" or "CON" or "PRN" or "AUX" or "NUL" or ['C', 'O', 'M', >= '0' and <= '9'] or ['L', 'P', 'T', >= '0' and <= '9'] ? "_" + name : name;
    }

    public void Write(Batch batch) => Guarded(() =>
    {
        foreach (var result in batch.Results.Where(result => result.Fate == Fate.Written))
        {
            using var file = new FileStream(FreePath(NameOf(result.Id ?? "")), FileMode.CreateNew);
            file.Write(Text.From(_wrapper.Header));
            file.Write(batch.Output.Span.Slice(result.Start, result.Length));
            file.Write(Text.From(_wrapper.Footer));
        }
    });

    public void Complete() => Guarded(() =>
    {
        foreach (var path in Directory.EnumerateFiles(_staging))
            File.Move(path, Path.Join(_folder, Path.GetFileName(path)));
        Directory.Delete(_staging);
        _isClosed = true;
    });

    public void Dispose()
    {
        lock (_lock)
        {
            if (_isClosed)
                return;
            _isClosed = true;
            Directory.Delete(_staging, recursive: true);
            if (_isNew && !Directory.EnumerateFileSystemEntries(_folder).Any())
                Directory.Delete(_folder);
        }
    }

    /// <summary>A name that is taken gets a number after a tilde, which no name from an id holds. The file system says what is taken.</summary>
    private string FreePath(string name)
    {
        var path = Path.Join(_staging, name + _extension);
        while (File.Exists(path))
            path = Path.Join(_staging, $"{name}~{_repeats[name] = _repeats.GetValueOrDefault(name, 1) + 1}{_extension}");
        return path;
    }

    private void Guarded(Action action)
    {
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            try
            {
                action();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new ConversionException($"{_folder}: cannot be written: {(error is IOException ? error.Message.Split(" : '")[0] : "permission denied")}", error);
            }
        }
    }
}
