using System.IO.Compression;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.IO;

/// <summary>Opens gzip and zip, which it knows by their first bytes, and yields the files within, one at a time.</summary>
internal sealed class Unpacker(Settings settings, CountingStream root)
{
    /// <summary>Enough for a zip of gzipped files that was itself packed for transport.</summary>
    public const int MaxDepth = 3;

    /// <summary>Library data packs by 10 to 30, and deflate's own ceiling is about 1,000.</summary>
    public const int MaxRatio = 250;

    /// <summary>Below this unpacked size the ratio is not checked.</summary>
    public const long FreeBytes = 64L << 20;

    private long _unpacked;
    private Finding? _fault;

    public static IEnumerable<OpenInput> Unpack(Input input, Settings settings)
    {
        using var stream = input.Open();
        foreach (var file in new Unpacker(settings, stream).Unpack(input.Name, stream, 0))
            yield return file;
    }

    public static bool IsPacked(ReadOnlySpan<byte> head) => IsGzip(head) || head.StartsWith("PK\u0003\u0004"u8) || head.StartsWith("PK\u0005\u0006"u8);

    private static bool IsGzip(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, ..];

    private IEnumerable<OpenInput> Unpack(string name, Stream stream, int depth)
    {
        var peek = new PeekStream(new Guard(this, name, stream, depth), 4);
        if (!IsPacked(peek.Head))
            return [new OpenInput(name, peek, settings, () => _fault)];
        if (depth == MaxDepth)
            return [Unreadable(name, Finding.Error(ProblemCode.LimitExceeded, $"archives are nested more than {MaxDepth} deep"))];
        return IsGzip(peek.Head) ? UnpackGzip(name, peek, depth) : UnpackZip(name, stream, peek, depth);
    }

    private IEnumerable<OpenInput> UnpackGzip(string name, Stream packed, int depth)
    {
        using var gzip = new CheckedGzipStream(packed);
        foreach (var file in Unpack(name, gzip, depth + 1))
            yield return file;
    }

    private IEnumerable<OpenInput> UnpackZip(string name, Stream stream, PeekStream peek, int depth)
    {
        // A zip's directory is at its end, so one that comes through a pipe goes to disk first.
        using var copy = stream.CanSeek ? null : TemporaryFile.Create();
        if (copy is not null)
            peek.CopyTo(copy);
        using var archive = TryOpen(() => new ZipArchive(copy ?? stream, ZipArchiveMode.Read, leaveOpen: true));
        var entries = archive is null ? null : TryOpen(() => archive.Entries);
        if (entries is null)
        {
            yield return Unreadable(name, _fault!);
            yield break;
        }

        foreach (var entry in entries.Where(entry => entry.Name.Length > 0 && !entry.Name.StartsWith('.')))
        {
            var entryName = $"{name}/{entry.FullName}";
            using var content = TryOpen(() => entry.IsEncrypted ? throw new InvalidDataException("The file is encrypted.") : new CheckedZipEntryStream(entry));
            foreach (var file in content is null ? [Unreadable(entryName, _fault!)] : Unpack(entryName, content, depth + 1))
                yield return file;
            if (IsExploding)
                break;
        }
    }

    private bool IsExploding => _unpacked > FreeBytes && _unpacked > root.Count * MaxRatio;

    private T? TryOpen<T>(Func<T> open) where T : class
    {
        try
        {
            return open();
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException or ArgumentException or EndOfStreamException)
        {
            _fault ??= Finding.Error(ProblemCode.UnreadableInput, $"the zip archive cannot be read: {error.Message}");
            return null;
        }
    }

    private OpenInput Unreadable(string name, Finding fault)
    {
        _fault = null;
        return new OpenInput(name, Stream.Null, settings, () => fault);
    }

    /// <summary>Ends a stream where it breaks or explodes, so that the records before that point are kept.</summary>
    private sealed class Guard : ReadOnlyStream
    {
        private readonly Unpacker _owner;
        private readonly string _name;
        private readonly Stream _inner;
        private readonly int _depth;
        private bool _hasEnded;

        public Guard(Unpacker owner, string name, Stream inner, int depth)
        {
            (_owner, _name, _inner, _depth) = (owner, name, inner, depth);
            if (inner is CheckedZipEntryStream)
                owner._fault = null;
        }

        public override int Read(Span<byte> buffer)
        {
            if (_hasEnded)
                return 0;
            try
            {
                var count = _inner.Read(buffer);
                _owner._unpacked += _depth > 0 ? count : 0;
                return _owner.IsExploding ? End(ProblemCode.LimitExceeded, $"the archive unpacks to more than {MaxRatio} times its size; unpack it yourself if that is right") : count;
            }
            catch (InvalidDataException error)
            {
                return End(ProblemCode.TruncatedInput, $"the archive is damaged or cut off, and was read up to there: {error.Message}");
            }
            catch (IOException error)
            {
                throw new ConversionException($"{_name}: cannot be read: {error.Message}", error);
            }
        }

        private int End(ProblemCode code, string message)
        {
            _hasEnded = true;
            _owner._fault ??= Finding.Error(code, message);
            return 0;
        }
    }
}
