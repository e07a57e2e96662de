using System.IO.Compression;
using BibConv.IO;

namespace BibConv.Catalog.Publish;

/// <summary>Writes, and reads back, packed N-Triples. A triple is its line without the line break, so equal triples are equal bytes.</summary>
internal sealed class TripleFile(string path) : IDisposable
{
    private const int BufferSize = 64 * 1024;

    private readonly OutputFile _output = OutputFile.Create(path);
    private readonly ByteBuffer _buffer = new(BufferSize);

    public long Count { get; private set; }

    /// <summary>The lines of a file. Each is valid until the next one is read.</summary>
    public static IEnumerable<Text> Read(string path)
    {
        using var input = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        var buffer = new byte[BufferSize];
        for (int kept = 0, count; (count = input.Read(buffer, kept, buffer.Length - kept)) > 0;)
        {
            var rest = new Text(buffer, 0, kept + count);
            for (int end; (end = rest.IndexOf("\n"u8)) >= 0; rest = rest[(end + 1)..])
                yield return rest[..end];
            rest.Span.CopyTo(buffer);
            if ((kept = rest.Length) == buffer.Length)
                Array.Resize(ref buffer, kept * 2);
        }
    }

    public void Add(Text triple)
    {
        _buffer.Append(triple);
        _buffer.Append((byte)'\n');
        Count++;
        if (_buffer.Length < BufferSize)
            return;
        _output.Write(_buffer.Span);
        _buffer.Length = 0;
    }

    public void Complete()
    {
        _output.Write(_buffer.Span);
        _output.Complete();
        // GZipStream leaves an empty file for no content, which gzip refuses.
        if (Count == 0)
            File.WriteAllBytes(path, [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    }

    public void Dispose() => _output.Dispose();
}
