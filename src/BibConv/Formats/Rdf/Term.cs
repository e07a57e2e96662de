using System.IO.Hashing;
using BibConv.Mapping;

namespace BibConv.Formats.Rdf;

/// <summary>A property, class or datatype, with its spellings worked out once.</summary>
internal sealed class Term
{
    public Term(Iri iri, string? name, bool hasDeclaredPrefix)
    {
        Iri = iri;
        Name = name ?? $"<{iri}>";
        Prefixed = hasDeclaredPrefix ? Text.Padded(Name) : default;
        Bracketed = Text.Padded($"<{iri}>");
        Key = (long)XxHash3.HashToUInt64(iri.Text);
    }

    public Iri Iri { get; }

    /// <summary>The name in tables and reports, which is the same in every profile: <c>dc:title</c>, or the IRI in angle brackets.</summary>
    public string Name { get; }

    /// <summary>The name, if the documents that we write declare its prefix; else empty.</summary>
    public Text Prefixed { get; }

    public Text Bracketed { get; }

    /// <summary>A hash of the IRI.</summary>
    public long Key { get; }

    public override string ToString() => Name;
}
