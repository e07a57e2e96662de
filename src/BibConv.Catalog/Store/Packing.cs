using System.IO.Compression;

namespace BibConv.Catalog.Store;

/// <summary>A record's bytes in the store: as they are, or packed with Brotli, which the lengths tell.</summary>
internal static class Packing
{
    /// <summary>A usual record in ISO 2709 would shrink by a third, for a quarter of the time of an ingest. XML and RDF gain far more.</summary>
    private const int SmallestPacked = 4096;

    /// <summary>The stored form, which may lie in the buffer.</summary>
    public static Text Pack(Text raw, ByteBuffer buffer)
    {
        var start = buffer.Length;
        if (raw.Length < SmallestPacked || !BrotliEncoder.TryCompress(raw, buffer.Extend(raw.Length - 1), out var length, quality: 1, window: 18))
        {
            buffer.Length = start;
            return raw;
        }

        buffer.Length = start + length;
        return buffer.Content[start..];
    }

    /// <summary>Null if the content is damaged.</summary>
    public static byte[]? Unpack(ReadOnlySpan<byte> content, long size)
    {
        if (content.Length == size)
            return content.ToArray();
        var raw = new byte[size];
        return BrotliDecoder.TryDecompress(content, raw, out var length) && length == size ? raw : null;
    }
}
