namespace BibConv.Formats.Rdf.Reading;

/// <summary>Labels such as <c>genid1</c> hold within one document only, so they get a hash of their input, and our output can be concatenated.</summary>
internal sealed class BlankLabels(ulong fingerprint)
{
    private const int HashLength = 10;

    /// <summary>True for a label of ours, which ends in a hash already and is kept.</summary>
    public static bool IsUnique(ReadOnlySpan<byte> label)
    {
        if (label.Length < HashLength + 2 || label[^(HashLength + 1)] != '_' || !char.IsAsciiLetter((char)label[0]))
            return false;
        for (var i = 0; i < label.Length; i++)
        {
            if (i < label.Length - HashLength ? !IsPlain(label[i]) && label[i] != '_' : !char.IsAsciiHexDigitUpper((char)label[i]))
                return false;
        }

        return true;
    }

    /// <summary>Appends a label with anything but letters, digits and hyphens in hexadecimal.</summary>
    public static void Escape(ReadOnlySpan<byte> label, ByteBuffer output)
    {
        foreach (var b in label)
        {
            output.Append(IsPlain(b) ? b : (byte)'_');
            if (!IsPlain(b))
                output.AppendHex(b, 2);
        }
    }

    public Node NodeOf(Text label, Arena arena)
    {
        if (IsUnique(label))
            return Node.Blank(label);
        var unique = arena.Begin();
        unique.Append((byte)'b');
        Escape(label, unique);
        unique.Append((byte)'_');
        unique.AppendHex(fingerprint >> (64 - (4 * HashLength)), HashLength);
        return Node.Blank(unique.End());
    }

    private static bool IsPlain(byte b) => char.IsAsciiLetterOrDigit((char)b) || b == '-';
}
