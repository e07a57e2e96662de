using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;

namespace BibConv.Bytes;

/// <summary>
/// What is asked of nearly every value. A short text is handled together with the bytes that follow it in its array, in one step whatever
/// its length; any other is left to the framework.
/// </summary>
internal static class ShortText
{
    extension(Text text)
    {
        public bool IsAscii
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => text.Length <= Window.Size && text.Onward is { Length: >= Window.Size } onward ? new Window(onward).First >= text.Length : Ascii.IsValid(text.Span);
        }

        public bool IsDigits => text.Length > 0 && Window.LengthUpTo<NoDigit>(text) == text.Length;

        /// <summary>The length and the first seven bytes as one number. Equal texts have equal prints.</summary>
        public ulong Print
        {
            get
            {
                var length = Math.Min(text.Length, 7);
                var bytes = text.Onward;
                var print = 0UL;
                if (bytes.Length >= sizeof(ulong))
                    print = BinaryPrimitives.ReadUInt64LittleEndian(bytes) & ((1UL << (8 * length)) - 1);
                for (var i = 0; bytes.Length < sizeof(ulong) && i < length; i++)
                    print |= (ulong)bytes[i] << (8 * i);
                return print | ((ulong)text.Length << 56);
            }
        }

        public int IndexOf(byte value)
        {
            if (text.Onward is { Length: >= Window.Size } onward && new Window(onward).Equal(value).First is var at && (at < Window.Size || text.Length <= Window.Size))
                return at < text.Length ? at : -1;
            return text.Span.IndexOf(value);
        }

        /// <summary>Copies the text. A short one goes as two whole windows, so bytes behind it in <paramref name="target"/> may change too.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void CopyRoughly(Span<byte> target)
        {
            var source = text.Onward;
            if (text.Length > 2 * Window.Size || source.Length < 2 * Window.Size || target.Length < 2 * Window.Size)
            {
                text.Span.CopyTo(target);
                return;
            }

            var first = new Window(source);
            var second = new Window(source[Window.Size..]);
            first.CopyTo(target);
            second.CopyTo(target[Window.Size..]);
        }
    }

    private readonly struct NoDigit : IByteClass
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Window In(Window window) => ~window.Within('0', '9');
    }
}
