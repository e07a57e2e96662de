namespace BibConv.Model;

/// <summary>The codes of <c>physicalForm</c>, which have a fixed length for each category of material.</summary>
internal static class PhysicalForms
{
    /// <summary>Lengthens a code of which only the start is known with fill characters.</summary>
    public static Text Filled(Text code, Arena arena)
    {
        var length = code.IsEmpty ? 0 : (char)code[0] switch { 'a' => 8, 'c' or 's' => 14, 'd' or 'k' => 6, 'f' => 10, 'g' or 'v' => 9, 'h' => 13, 'r' => 11, _ => 0 };
        return code.Length >= length ? code : arena.Concat(code, "||||||||||||||"u8[code.Length..length]);
    }
}
