using System.Buffers.Binary;
using System.Text;

namespace BibConv.Syntax;

/// <summary>A field's tag: three ASCII characters, or four in PICA+. Tags of one length compare in alphabetical order.</summary>
internal readonly record struct Tag(uint Packed)
{
    public Tag(ReadOnlySpan<byte> text)
        : this(text.Length == 3 ? (uint)((text[0] << 16) | (text[1] << 8) | text[2]) : BinaryPrimitives.ReadUInt32BigEndian(text))
    {
    }

    public int Length => Packed >> 24 == 0 ? 3 : 4;

    public byte this[int index] => (byte)(Packed >> (8 * (Length - 1 - index)));

    /// <summary>True for <c>00X</c>.</summary>
    public bool IsControl => Packed >> 8 == 0x3030;

    public static Tag Of(string text) => new(Encoding.ASCII.GetBytes(text));

    public void WriteTo(Span<byte> target)
    {
        if (Length == 3)
            (target[2], target[1], target[0]) = ((byte)Packed, (byte)(Packed >> 8), (byte)(Packed >> 16));
        else
            BinaryPrimitives.WriteUInt32BigEndian(target, Packed);
    }

    public void AppendTo(ByteBuffer output) => WriteTo(output.Extend(Length));

    public override string ToString() => string.Create(Length, this, static (chars, tag) =>
    {
        for (var i = 0; i < chars.Length; i++)
            chars[i] = (char)tag[i];
    });
}
