using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace BibConv.Bytes;

/// <summary>
/// A slice of UTF-8 in an input buffer, an <see cref="Arena"/> or a table. A slice of a record is valid until the
/// next record is read; the default is the empty text.
/// </summary>
internal readonly struct Text : IEquatable<Text>
{
    private readonly byte[]? _array;

    // Start and length share a field, so that a text is passed and returned in two registers.
    private readonly ulong _place;

    /// <summary>The bounds are checked here and in <see cref="Slice"/>, so that reading the text needs no check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Text(byte[] array, int start, int length)
    {
        _array = array;
        _place = (uint)start | ((ulong)(uint)array.AsSpan(start, length).Length << 32);
    }

    public Text(byte[] array) : this(array, 0, array.Length)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Text(Text whole, int offset, int count)
    {
        _array = whole._array;
        _place = (whole.Start + (uint)offset) | ((ulong)(uint)count << 32);
    }

    public int Length => (int)(_place >> 32);

    public bool IsEmpty => Length == 0;

    public ReadOnlySpan<byte> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _array is null ? default : MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_array), Start), Length);
    }

    public byte this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Span[index];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator ReadOnlySpan<byte>(Text text) => text.Span;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator ==(Text left, Text right) => left.Equals(right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator !=(Text left, Text right) => !left.Equals(right);

    /// <summary>Allocates; for tables and constants, not for records.</summary>
    public static Text From(string value) => new(Encoding.UTF8.GetBytes(value));

    /// <summary>The same with room behind it, so that a <see cref="Window"/> can open on a constant that many records use.</summary>
    public static Text Padded(string value)
    {
        var bytes = new byte[Math.Max(Encoding.UTF8.GetByteCount(value), 2 * Window.Size)];
        return new Text(bytes, 0, Encoding.UTF8.GetBytes(value, bytes));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Text Slice(int offset, int count)
    {
        if ((ulong)(uint)offset + (uint)count > (uint)Length)
            ThrowOutOfRange();
        return new Text(this, offset, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Is(ReadOnlySpan<byte> other) => Span.SequenceEqual(other);

    public bool IsAnyOf(Text[] others)
    {
        foreach (var other in others)
        {
            if (Equals(other))
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool StartsWith(ReadOnlySpan<byte> prefix) => Span.StartsWith(prefix);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool EndsWith(ReadOnlySpan<byte> suffix) => Span.EndsWith(suffix);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(ReadOnlySpan<byte> part) => part.Length == 1 ? this.IndexOf(part[0]) : Span.IndexOf(part);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(ReadOnlySpan<byte> part) => IndexOf(part) >= 0;

    /// <summary>The text and whatever follows it in its array, so that a <see cref="Window"/> can open on a short one.</summary>
    public ReadOnlySpan<byte> Onward
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _array is null ? default : MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_array), Start), _array.Length - (int)Start);
    }

    private uint Start => (uint)_place;

    /// <summary>Removes blanks and control characters at both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Text Trim() => IsTrimmed ? this : Trimmed(this);

    /// <summary>True if the text is not empty, and <see cref="Trim"/> has nothing to remove.</summary>
    public bool IsTrimmed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Span is [> (byte)' ', ..] and [.., > (byte)' '];
    }

    /// <summary>Cuts at the first separator. Without one, all is the head and the result is false.</summary>
    public bool Split(ReadOnlySpan<byte> separator, out Text head, out Text tail) =>
        Cut(IndexOf(separator), separator.Length, out head, out tail);

    /// <summary>Cuts at the last separator. Without one, all is the head and the result is false.</summary>
    public bool SplitLast(ReadOnlySpan<byte> separator, out Text head, out Text tail) =>
        Cut(Span.LastIndexOf(separator), separator.Length, out head, out tail);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Equals(Text other) => Length == other.Length && Span.SequenceEqual(other.Span);

    /// <summary>True for the very same bytes in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSameSlice(Text other) => _place == other._place && _array == other._array;

    public override bool Equals(object? obj) => obj is Text other && Equals(other);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(Span);
        return hash.ToHashCode();
    }

    public override string ToString() => Encoding.UTF8.GetString(Span);

    /// <summary>The beginning of the text on one line, for a message.</summary>
    public string Excerpt() => Excerpt(Span);

    public static string Excerpt(ReadOnlySpan<byte> bytes)
    {
        const int Limit = 80;
        var text = Encoding.UTF8.GetString(bytes[..Math.Min(bytes.Length, Limit)]);
        return OnOneLine(text) + (bytes.Length > Limit ? "..." : "");
    }

    /// <summary>Replaces control characters by blanks.</summary>
    public static string OnOneLine(string text) => new(Array.ConvertAll(text.ToCharArray(), c => char.IsControl(c) ? ' ' : c));

    [DoesNotReturn]
    private static void ThrowOutOfRange() => throw new ArgumentOutOfRangeException(null, "the slice lies outside the text");

    private static Text Trimmed(Text text)
    {
        var span = text.Span;
        int from = 0, to = span.Length;
        while (from < to && span[from] <= ' ')
            from++;
        while (to > from && span[to - 1] <= ' ')
            to--;
        return new Text(text, from, to - from);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Cut(int at, int width, out Text head, out Text tail)
    {
        // The caller may pass this very text as head or tail.
        var whole = this;
        head = at < 0 ? whole : whole[..at];
        tail = at < 0 ? default : whole[(at + width)..];
        return at >= 0;
    }
}
