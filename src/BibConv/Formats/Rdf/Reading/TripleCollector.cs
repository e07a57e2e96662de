using BibConv.Syntax;
using VDS.RDF;
using VDS.RDF.Parsing.Handlers;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>Receives the triples of several pieces from dotNetRDF, and spells them as N-Triples, with an empty line after each piece.</summary>
internal sealed class TripleCollector(long sizeLimit) : BaseRdfHandler(new NodeFactory(new NodeFactoryOptions { NormalizeLiteralValues = false }, uriFactory: Uris))
{
    /// <summary>The subject of a triple that is put after each piece. No input can hold it.</summary>
    public static readonly string Boundary = $"urn:uuid:{Guid.NewGuid()}";

    /// <summary>By default dotNetRDF keeps every IRI for ever.</summary>
    public static readonly IUriFactory Uris = new CachingUriFactory(null) { InternUris = false };

    private const char Anonymous = '\u0001';

    private long _anonymous;

    public ByteBuffer Output { get; } = new();

    /// <summary>Counts the documents of the input; a label holds within its own.</summary>
    public int Document { get; set; }

    public override bool AcceptsAll => true;

    public static string IriOf(string iri) =>
        iri.AsSpan().ContainsAny("<>\\") || iri.AsSpan().ContainsAnyInRange('\0', '\u001F')
            ? $"<{string.Concat(iri.Select(c => c is '<' or '>' or '\\' or < ' ' ? $"\\u{(int)c:X4}" : c.ToString()))}>" : $"<{iri}>";

    public static string LiteralOf(string text, string? language, string? datatype)
    {
        var literal = new ByteBuffer(text.Length + 8);
        JsonText.Quote(Text.From(text), literal);
        return !string.IsNullOrEmpty(language) ? $"{literal}@{language.ReplaceLineEndings(" ")}" : datatype is null ? literal.ToString() : $"{literal}^^{IriOf(datatype)}";
    }

    public string BlankOf(string label)
    {
        if (label.StartsWith(Anonymous))
            return $"_:n{label[1..]}";
        var (text, escaped) = (Text.From(label), new ByteBuffer(label.Length));
        BlankLabels.Escape(text, escaped);
        return BlankLabels.IsUnique(text) ? $"_:{label}" : $"_:d{Document}-{escaped}";
    }

    public void Add(string subject, string predicate, string value)
    {
        // Prefixes let a few bytes stand for very many.
        if (Output.Length > sizeLimit)
            throw new InsufficientMemoryException();
        Output.Append($"{subject} {predicate} {value} .\n");
    }

    public void EndPiece() => Output.Append((byte)'\n');

    public override string GetNextBlankNodeID() => $"{Anonymous}{++_anonymous}";

    public override IBlankNode CreateBlankNode() => new BlankNode(GetNextBlankNodeID());

    public override IBlankNode CreateBlankNode(string nodeId) => new BlankNode(nodeId);

    protected override bool HandleTripleInternal(VDS.RDF.Triple t)
    {
        if (t.Subject is IUriNode subject && subject.Uri.OriginalString.EndsWith(Boundary, StringComparison.Ordinal))
            EndPiece();
        else
            Add(Spell(t.Subject), Spell(t.Predicate), Spell(t.Object));
        return true;
    }

    protected override bool HandleQuadInternal(VDS.RDF.Triple t, IRefNode graph) => HandleTripleInternal(t);

    private string Spell(INode node) => node switch
    {
        IUriNode named => IriOf(IriShield.IriOf(named.Uri)),
        IBlankNode blank => BlankOf(blank.InternalID),
        ILiteralNode literal => LiteralOf(IriShield.TextOf(literal.Value), literal.Language, literal.DataType is { } type ? IriShield.IriOf(type) : null),
        _ => throw new InvalidDataException("a triple about a triple (RDF-star) cannot be read"),
    };
}
