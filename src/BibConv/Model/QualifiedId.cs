namespace BibConv.Model;

/// <summary>
/// An id with the catalogue or authority file that issued it. The model spells it <c>(ISIL)id</c>; an <c>id</c> part
/// may also hold an IRI, or a bare id of the record's own catalogue.
/// </summary>
internal readonly record struct QualifiedId(Text Isil, Text Id)
{
    public static QualifiedId Parse(Text text) =>
        text.StartsWith("("u8) && text[1..].Split(")"u8, out var isil, out var id) ? new(isil.Trim(), id.Trim()) : new(default, text);

    /// <summary>Reads the id of a linked record; one without a prefix belongs to the linking record's catalogue.</summary>
    public static QualifiedId OfLink(Text text, Description from)
    {
        var id = Parse(text);
        return id.Isil.IsEmpty && !id.IsIri ? id with { Isil = from.Catalogue } : id;
    }

    public bool IsIri => Id.StartsWith("http://"u8) || Id.StartsWith("https://"u8) || Id.StartsWith("urn:"u8);

    public Text ToText(Arena arena) => Isil.IsEmpty ? Id : arena.Concat("("u8, Isil, ")"u8, Id);
}
