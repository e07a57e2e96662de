namespace BibConv.Mapping;

/// <summary>The words for relator codes, from the list <c>role-term</c>. The first word of a code is the DNB's German one, if it has one.</summary>
internal static class RoleTerms
{
    /// <summary>Empty if the word is unknown. A final full stop or comma does not matter, nor the case of an English word.</summary>
    public static Text CodeOf(Text term, MappingSet mappings)
    {
        var list = CodeList.Named(mappings, "role-term");
        var word = new Normalizer(UnicodeForm.Nfc, new Arena(128)).Apply(term).ToString().TrimEnd('.', ',', ' ');
        return list.ValueOf(Text.From(word)) is { IsEmpty: false } code ? code : list.ValueOf(Text.From(word.ToLowerInvariant()));
    }

    /// <summary>Empty if the code is unknown.</summary>
    public static Text TermOf(Text code, MappingSet mappings) => CodeList.Named(mappings, "role-term").CodeOf(code);
}
