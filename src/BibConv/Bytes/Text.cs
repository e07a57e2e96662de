using System.Runtime.CompilerServices;
using System.Text;

namespace BibConv.Bytes;

/// <summary>
/// A slice of UTF-8 in an input buffer, an <see cref="Arena"/> or a table. A slice of a record is valid until the
/// next record is read; the default is the empty text.
/// </summary>
internal readonly struct Text(byte[] array, int start, int length) : IEquatable<Text>
{
    private readonly byte[]? _array = array;

    public Text(byte[] array) : this(array, 0, array.Length)
    {
    }

    public int Length { get; } = length;

    public bool IsEmpty => Length == 0;

    public ReadOnlySpan<byte> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_array, start, Length);
    }

    public byte this[int index] => Span[index];

    public static implicit operator ReadOnlySpan<byte>(Text text) => text.Span;

    public static bool operator ==(Text left, Text right) => left.Equals(right);

    public static bool operator !=(Text left, Text right) => !left.Equals(right);

    /// <summary>Allocates; for tables and constants, not for records.</summary>
    public static Text From(string value) => new(Encoding.UTF8.GetBytes(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Text Slice(int offset, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)(uint)offset + (uint)count, (uint)Length, nameof(count));
        return new Text(_array!, start + offset, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Is(ReadOnlySpan<byte> other) => Span.SequenceEqual(other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool StartsWith(ReadOnlySpan<byte> prefix) => Span.StartsWith(prefix);

    public bool EndsWith(ReadOnlySpan<byte> suffix) => Span.EndsWith(suffix);

    public int IndexOf(ReadOnlySpan<byte> part) => Span.IndexOf(part);

    public bool Contains(ReadOnlySpan<byte> part) => Span.IndexOf(part) >= 0;

    public bool IsDigits => Length > 0 && !Span.ContainsAnyExceptInRange((byte)'0', (byte)'9');

    /// <summary>Removes blanks and control characters at both ends.</summary>
    public Text Trim()
    {
        var span = Span;
        int from = 0, to = span.Length;
        while (from < to && span[from] <= ' ')
            from++;
        while (to > from && span[to - 1] <= ' ')
            to--;
        return new Text(_array!, start + from, to - from);
    }

    /// <summary>Cuts at the first separator. Without one, all is the head and the result is false.</summary>
    public bool Split(ReadOnlySpan<byte> separator, out Text head, out Text tail) =>
        Cut(Span.IndexOf(separator), separator.Length, out head, out tail);

    /// <summary>Cuts at the last separator. Without one, all is the head and the result is false.</summary>
    public bool SplitLast(ReadOnlySpan<byte> separator, out Text head, out Text tail) =>
        Cut(Span.LastIndexOf(separator), separator.Length, out head, out tail);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Equals(Text other) => Length == other.Length && Span.SequenceEqual(other.Span);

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
        return string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)) + (bytes.Length > Limit ? "..." : "");
    }

    private bool Cut(int at, int width, out Text head, out Text tail)
    {
        // The caller may pass this very text as head or tail.
        var whole = this;
        head = at < 0 ? whole : whole[..at];
        tail = at < 0 ? default : whole[(at + width)..];
        return at >= 0;
    }
}
