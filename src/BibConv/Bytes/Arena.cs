using System.Runtime.CompilerServices;
using System.Text;

namespace BibConv.Bytes;

/// <summary>Holds the texts that are made while one record is converted, and frees them all at once.</summary>
internal sealed class Arena(int capacity = 16 * 1024)
{
    private TextBuilder? _idle;
    private byte[] _chunk = new byte[capacity];
    private int _used;

    public void Reset() => _used = 0;

    public Text Copy(ReadOnlySpan<byte> value)
    {
        value.CopyTo(Allocate(value.Length, out var text));
        return text;
    }

    public Text Copy(Text value)
    {
        Allocate(value.Length, out var text);
        value.CopyRoughly(_chunk.AsSpan(_used - value.Length));
        return text;
    }

    public Text Copy(string value)
    {
        Encoding.UTF8.GetBytes(value, Allocate(Encoding.UTF8.GetByteCount(value), out var text));
        return text;
    }

    public Text Concat(ReadOnlySpan<byte> a, ReadOnlySpan<byte> b, ReadOnlySpan<byte> c = default, ReadOnlySpan<byte> d = default)
    {
        var target = Allocate(a.Length + b.Length + c.Length + d.Length, out var text);
        a.CopyTo(target);
        b.CopyTo(target[a.Length..]);
        if (!c.IsEmpty)
            c.CopyTo(target[(a.Length + b.Length)..]);
        if (!d.IsEmpty)
            d.CopyTo(target[^d.Length..]);
        return text;
    }

    /// <summary>Joins two texts; the separator stands only between two that are not empty.</summary>
    public Text Join(Text first, ReadOnlySpan<byte> separator, Text second) =>
        first.IsEmpty ? second : second.IsEmpty ? first : Concat(first, separator, second);

    /// <summary>Reserves room for the caller to fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Allocate(int length, out Text text)
    {
        if (length > _chunk.Length - _used)
            Grow(length);
        text = new Text(_chunk, _used, length);
        _used += length;
        return _chunk.AsSpan(_used - length, length);
    }

    /// <summary>Starts a text of unknown length. Several may be open at once.</summary>
    public TextBuilder Begin()
    {
        var builder = _idle ?? new TextBuilder(this);
        _idle = builder.NextIdle;
        return builder;
    }

    /// <summary>Earlier texts keep the old chunk alive.</summary>
    private void Grow(int length) => (_chunk, _used) = (new byte[Math.Max(length, Math.Min(_chunk.Length * 2, 4 << 20))], 0);

    internal sealed class TextBuilder(Arena arena) : ByteBuffer
    {
        public TextBuilder? NextIdle { get; private set; }

        /// <summary>Moves the text into the arena. The builder must not be used afterwards.</summary>
        public Text End()
        {
            var text = arena.Copy(Content);
            Length = 0;
            (NextIdle, arena._idle) = (arena._idle, this);
            return text;
        }
    }
}
