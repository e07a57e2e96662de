using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace BibConv.Bytes;

/// <summary>
/// 32 bytes that are examined at once. Most values are shorter, and for them the framework's searches and copies cost more in calls and
/// case distinctions than in work. In a mask, bit <c>i</c> stands for byte <c>i</c>.
/// </summary>
internal readonly struct Window
{
    public const int Size = 32;

    private readonly Vector128<byte> _low, _high;

    /// <summary>Opens on the start of at least <see cref="Size"/> bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Window(ReadOnlySpan<byte> bytes)
    {
        ref var first = ref MemoryMarshal.GetReference(bytes[..Size]);
        _low = Vector128.LoadUnsafe(ref first);
        _high = Vector128.LoadUnsafe(ref first, Size / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Window(Vector128<byte> low, Vector128<byte> high)
    {
        _low = low;
        _high = high;
    }

    /// <summary>The bytes whose top bit is set: those that passed a test or, in a window on text, those that are not ASCII.</summary>
    public uint Mask
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _low.ExtractMostSignificantBits() | (_high.ExtractMostSignificantBits() << (Size / 2));
    }

    /// <summary>The place of the first byte in <see cref="Mask"/>; <see cref="Size"/> if there is none.</summary>
    public int First
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => BitOperations.TrailingZeroCount(Mask);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Window operator |(Window left, Window right) => new(left._low | right._low, left._high | right._high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Window operator ~(Window window) => new(~window._low, ~window._high);

    /// <summary>The number of bytes before the first one of a class, or of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LengthUpTo<TClass>(ReadOnlySpan<byte> bytes) where TClass : struct, IByteClass => LengthUpTo<TClass>(bytes, bytes.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LengthUpTo<TClass>(Text text) where TClass : struct, IByteClass => LengthUpTo<TClass>(text.Onward, text.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Window Equal(byte value) => new(Vector128.Equals(_low, Vector128.Create(value)), Vector128.Equals(_high, Vector128.Create(value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Window Below(byte value) => new(Vector128.LessThan(_low, Vector128.Create(value)), Vector128.LessThan(_high, Vector128.Create(value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Window Within(char first, char last) => new Window(_low - Vector128.Create((byte)first), _high - Vector128.Create((byte)first)).Below((byte)(last - first + 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(Span<byte> target)
    {
        ref var first = ref MemoryMarshal.GetReference(target[..Size]);
        _low.StoreUnsafe(ref first);
        _high.StoreUnsafe(ref first, Size / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LengthUpTo<TClass>(ReadOnlySpan<byte> onward, int length) where TClass : struct, IByteClass
    {
        for (var at = 0; ; at += Size)
        {
            var rest = onward[at..];
            var first = rest.Length >= Size ? TClass.In(new Window(rest)).First : FirstInShort<TClass>(rest);
            if ((first < Size) | (at + Size >= length))
                return Math.Min(at + first, length);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int FirstInShort<TClass>(ReadOnlySpan<byte> rest) where TClass : struct, IByteClass
    {
        Span<byte> padded = stackalloc byte[Size];
        rest.CopyTo(padded);
        return TClass.In(new Window(padded)).First;
    }
}

/// <summary>Some bytes, such as those that a syntax must escape.</summary>
internal interface IByteClass
{
    static abstract Window In(Window window);
}
