using System.IO.Compression;
using System.IO.Hashing;

namespace BibConv.IO;

/// <summary>Reads a zip entry and compares its checksum at the end, which <see cref="ZipArchive"/> does not.</summary>
internal sealed class CheckedZipEntryStream(ZipArchiveEntry entry) : ReadOnlyStream
{
    private readonly Stream _content = entry.Open();
    private readonly Crc32 _checksum = new();

    public override int Read(Span<byte> buffer)
    {
        var count = _content.Read(buffer);
        _checksum.Append(buffer[..count]);
        return count > 0 || buffer.IsEmpty || _checksum.GetCurrentHashAsUInt32() == entry.Crc32
            ? count
            : throw new InvalidDataException("The file does not match its checksum.");
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _content.Dispose();
        base.Dispose(disposing);
    }
}
