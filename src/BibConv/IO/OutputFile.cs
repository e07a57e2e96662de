using System.IO.Compression;
using Microsoft.Win32.SafeHandles;

namespace BibConv.IO;

/// <summary>
/// Somewhere to write. A regular file is written beside its target and renamed by <see cref="Complete"/>, so without that call the
/// target is untouched. Devices and pipes are written to directly. A name that ends in <c>.gz</c> is packed.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly Lock _lock = new();
    private readonly string _name;
    private readonly Stream _file, _stream;
    private readonly bool _leaveOpen;
    private readonly (string Temporary, string Target)? _rename;
    private bool _isClosed;

    private OutputFile(string name, Stream file, bool leaveOpen = false, (string, string)? rename = null)
    {
        (_name, _file, _leaveOpen, _rename) = (name, file, leaveOpen, rename);
        _stream = name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true) : file;
    }

    /// <summary>The number of bytes written, before packing.</summary>
    public long Length { get; private set; }

    public static OutputFile Borrow(Stream stream) => new("the output", stream, leaveOpen: true);

    public static OutputFile StandardOutput()
    {
        // The console's stream swallows a closed pipe, and the run would go on for nobody. A file stream reports it, but
        // keeps an offset of its own, which is wrong for a redirected file.
        var direct = OperatingSystem.IsWindows() ? null : new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, 0);
        return new OutputFile("standard output", direct is { CanSeek: false } ? direct : Console.OpenStandardOutput(), leaveOpen: true);
    }

    public static OutputFile Create(string path) => Guarded(path, () =>
    {
        if (path is "/dev/stdout" or "/dev/fd/1")
            return StandardOutput();
        if (Directory.Exists(path))
            throw new ConversionException($"{path}: is a folder");
        if (File.Exists(path))
        {
            var existing = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, 0);
            if (!existing.CanSeek || IsDevice(path))
                return new OutputFile(path, existing);
            existing.Dispose();
        }

        var target = Resolve(path);
        var folder = Path.GetDirectoryName(target)!;
        if (!Directory.Exists(folder))
            throw new ConversionException($"{path}: the folder {Path.GetDirectoryName(path)} does not exist");
        var temporary = Path.Join(folder, $".bibconv-{Guid.NewGuid():N}.tmp");
        var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Read | FileShare.Delete, 0);
        if (!OperatingSystem.IsWindows() && File.Exists(target))
            File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
        return new OutputFile(path, file, rename: (temporary, target));
    });

    /// <summary>Refuses outputs that would replace an input or each other.</summary>
    public static void EnsureDistinct(IEnumerable<Input> inputs, params (string Option, string? Path)[] outputs)
    {
        var taken = new Dictionary<string, string>(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        foreach (var input in inputs.Where(input => input.Path is not null))
            taken[Resolve(input.Path!)] = "an input";
        foreach (var (option, path) in outputs)
        {
            if (path is "")
                throw new ConversionException($"{option}: the file name is empty");
            if (path is not null && !IsDevice(path) && !taken.TryAdd(Resolve(path), $"the file of {option}"))
                throw new ConversionException($"{option}: {path} is also {taken[Resolve(path)]}; choose another name");
        }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            try
            {
                _stream.Write(bytes);
                Length += bytes.Length;
            }
            catch (Exception error) when (IsFault(error))
            {
                throw Failure(_name, error);
            }
        }
    }

    /// <summary>Writes something small that needs a stream of its own.</summary>
    public void Write(Action<Stream> write)
    {
        using var buffer = new MemoryStream();
        write(buffer);
        Write(buffer.GetBuffer().AsSpan(0, (int)buffer.Length));
    }

    /// <summary>Removes the file that <see cref="Complete"/> would replace. A device or pipe stays.</summary>
    public void RemoveTarget()
    {
        if (_rename is var (_, target))
            File.Delete(target);
    }

    public void Complete() => Guarded(_name, () =>
    {
        if (_stream != _file)
            _stream.Dispose();
        _file.Flush();
        if (!_leaveOpen)
            _file.Dispose();
        if (_rename is var (temporary, target))
            File.Move(temporary, target, overwrite: true);
        return _isClosed = true;
    });

    public void Dispose()
    {
        if (_isClosed)
            return;
        if (_rename is var (temporary, _))
            File.Delete(temporary);
        // A write may be stuck in a pipe that nobody reads; that must not hold up the end of the run.
        if (!_lock.TryEnter(TimeSpan.FromMilliseconds(200)))
            return;
        _isClosed = true;
        if (!_leaveOpen)
            _file.Dispose();
        _lock.Exit();
    }

    private static bool IsDevice(string path) =>
        path.StartsWith("/dev/fd/", StringComparison.Ordinal) || path.StartsWith("/dev/std", StringComparison.Ordinal)
        || (Resolve(path) is var real && real.StartsWith("/dev/", StringComparison.Ordinal) && !real.StartsWith("/dev/shm/", StringComparison.Ordinal));

    /// <summary>The absolute path with every symbolic link followed, in folders too.</summary>
    private static string Resolve(string path, int links = 0)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        parent = Resolve(parent, links);
        path = Path.Join(parent, Path.GetFileName(path));
        return links < 16 && new FileInfo(path).LinkTarget is { } link ? Resolve(Path.Combine(parent, link), links + 1) : path;
    }

    private static T Guarded<T>(string name, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (IsFault(error))
        {
            throw Failure(name, error);
        }
    }

    /// <summary>A file above the size limit of the process or the file system shows as an argument out of range.</summary>
    private static bool IsFault(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    private static ConversionException Failure(string name, Exception error) => new($"{name}: cannot be written: " + error switch
    {
        UnauthorizedAccessException => "permission denied",
        ArgumentOutOfRangeException => "the file is too large for the file system",
        _ => error.Message.Split(" : '")[0],
    }, error);
}
