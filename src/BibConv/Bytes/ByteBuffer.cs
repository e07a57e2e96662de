using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;

namespace BibConv.Bytes;

/// <summary>A growing run of bytes that is cleared and used again.</summary>
internal class ByteBuffer(int capacity = 256)
{
    private byte[] _bytes = new byte[capacity];

    /// <summary>Setting a smaller length takes back what was appended.</summary>
    public int Length { get; set; }

    public Span<byte> Span => _bytes.AsSpan(0, Length);

    /// <summary>The content, valid until the buffer changes.</summary>
    public Text Content => new(_bytes, 0, Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(byte value)
    {
        if (Length == _bytes.Length)
            Grow(1);
        _bytes[Length++] = value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(ReadOnlySpan<byte> value) => value.CopyTo(Extend(value.Length));

    public void Append(Text value)
    {
        if (value.Length > _bytes.Length - Length)
            Grow(value.Length);
        value.CopyRoughly(_bytes.AsSpan(Length));
        Length += value.Length;
    }

    /// <summary>Appends a text between two delimiters.</summary>
    public void Append(byte open, Text value, byte close)
    {
        if (value.Length + 2 > _bytes.Length - Length)
            Grow(value.Length + 2);
        var room = _bytes.AsSpan(Length);
        value.CopyRoughly(room[1..]);
        room[0] = open;
        room[value.Length + 1] = close;
        Length += value.Length + 2;
    }

    public void Append(string value) => Encoding.UTF8.GetBytes(value, Extend(Encoding.UTF8.GetByteCount(value)));

    public void Append(Rune value) => value.EncodeToUtf8(Extend(value.Utf8SequenceLength));

    /// <summary>Appends a decimal number, with leading zeros up to <paramref name="digits"/>.</summary>
    public void AppendNumber(long value, byte digits = 1) => AppendFormatted((ulong)value, 'D', digits);

    public void AppendHex(ulong value, byte digits) => AppendFormatted(value, 'X', digits);

    /// <summary>Appends the separator unless the buffer is empty, then the value. An empty value appends nothing.</summary>
    public void AppendItem(ReadOnlySpan<byte> separator, ReadOnlySpan<byte> value)
    {
        if (Length > 0 && !value.IsEmpty)
            Append(separator);
        Append(value);
    }

    /// <summary>Lengthens the content and returns the new, uninitialised end for the caller to fill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Extend(int count)
    {
        if (count > _bytes.Length - Length)
            Grow(count);
        var added = _bytes.AsSpan(Length, count);
        Length += count;
        return added;
    }

    public override string ToString() => Content.ToString();

    private void AppendFormatted(ulong value, char format, byte digits)
    {
        const int Room = 24;
        Utf8Formatter.TryFormat(value, Extend(Room), out var written, new(format, digits));
        Length -= Room - written;
    }

    private void Grow(int count) => Array.Resize(ref _bytes, Math.Max(checked(Length + count), (int)Math.Min(_bytes.Length * 2L, Array.MaxLength)));
}
