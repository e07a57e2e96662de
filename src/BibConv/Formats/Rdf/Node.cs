using System.IO.Hashing;
using System.Runtime.CompilerServices;
using BibConv.Mapping;

namespace BibConv.Formats.Rdf;

internal enum NodeKind : byte
{
    None,
    Iri,
    Blank,
    Literal,
}

/// <summary>A subject or object. An IRI node can only be made from a checked <see cref="Iri"/>.</summary>
internal readonly struct Node : IEquatable<Node>
{
    private Node(NodeKind kind, Text text, Term? term, Text language) => (Kind, Text, Term, Language) = (kind, text, term, language);

    public NodeKind Kind { get; }

    /// <summary>The IRI, the label (a valid XML name of ASCII letters, digits, hyphens and underscores) or the lexical form.</summary>
    public Text Text { get; }

    /// <summary>Of a literal, its datatype, and null for a string. Of an IRI, the term that it is, if known, so that it can be abbreviated.</summary>
    public Term? Term { get; }

    public Text Language { get; }

    public bool IsIri => Kind == NodeKind.Iri;

    public bool IsLiteral => Kind == NodeKind.Literal;

    /// <summary>A hash that is the same in every run.</summary>
    public ulong Hash => XxHash3.HashToUInt64(Text, IsLiteral ? (Term?.Key ?? 1) + (Language.IsEmpty ? 0 : (long)XxHash3.HashToUInt64(Language)) : 0);

    public static bool operator ==(Node left, Node right) => left.Equals(right);

    public static bool operator !=(Node left, Node right) => !left.Equals(right);

    public static Node Of(Iri iri) => new(NodeKind.Iri, iri.Text, null, default);

    public static Node Of(Term term) => new(NodeKind.Iri, term.Iri.Text, term, default);

    public static Node Blank(Text label) => new(NodeKind.Blank, label, null, default);

    public static Node Literal(Text text, Term? datatype = null, Text language = default) => new(NodeKind.Literal, text, datatype, language);

    public bool Equals(Node other) => Equals(in other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Equals(in Node other) => Text == other.Text && Kind == other.Kind && (!IsLiteral || (Term?.Key == other.Term?.Key && Language == other.Language));

    public override bool Equals(object? obj) => obj is Node other && Equals(other);

    public override int GetHashCode() => (int)Hash;
}

/// <summary>A triple is large, so it is filled in place and passed by reference.</summary>
internal struct Triple(Node subject, Term predicate, Node value)
{
    public Node Subject = subject;
    public Term Predicate = predicate;
    public Node Object = value;
}
