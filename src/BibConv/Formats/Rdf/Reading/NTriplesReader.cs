using System.Text.RegularExpressions;
using BibConv.Mapping;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>Parses a record as the <see cref="Grouper"/> gives it, whatever the input's syntax was. The first subject is the root; a bad line rejects the record.</summary>
internal sealed partial class NTriplesReader(Workspace workspace) : RecordReader
{
    private const int MaxTerms = 4096;

    private static readonly BlankLabels Unsalted = new(0);

    private readonly Vocabulary _vocabulary = Vocabulary.Of(workspace.Settings);
    private readonly Dictionary<Text, Term> _terms = [];

    public override void Read(Text raw, NativeRecord record)
    {
        var graph = (Graph)record;
        var rest = workspace.Decode(raw);
        (Text Spelling, Node Node) subject = default;
        while (Lines.TryTake(ref rest, out var line))
        {
            var isWhole = TripleLine.TryParse(line, out var triple);
            if (triple.Subject != subject.Spelling)
                subject = (triple.Subject, NodeOf(triple.Subject));
            if (graph.Root.Kind == NodeKind.None)
                graph.Root = subject.Node;
            if (!isWhole || subject.Node.Kind == NodeKind.None || TermOf(triple.Predicate) is not { } predicate || ObjectOf(triple) is not { Kind: not NodeKind.None } value)
            {
                workspace.Reject(ProblemCode.BadRdf, $"a line is no triple of absolute IRIs, labels and literals: '{line[triple.Subject.Length..].Trim().Excerpt()}'");
                return;
            }

            graph.Add(new Triple(subject.Node, predicate, value));
        }
    }

    [GeneratedRegex(@"^@[a-zA-Z]+(-[a-zA-Z0-9]+)*\z")]
    private static partial Regex LanguageTag();

    private Node NodeOf(Text spelling) =>
        spelling.StartsWith("_"u8) ? (workspace.Input.FormatState as BlankLabels ?? Unsalted).NodeOf(spelling[2..], workspace.Arena)
        : TryIri(spelling, workspace.Arena, out var iri) ? Node.Of(iri) : default;

    private Node ObjectOf(in TripleLine triple)
    {
        if (triple.Object[0] != '"' && NodeOf(triple.Object) is { Kind: not NodeKind.None } node)
            return node;
        if (!TripleLine.TryUnescape(triple.Object[1..^1], workspace.Arena, out var text))
            return default;
        if (triple.Object[0] == '<')
            workspace.Warn(ProblemCode.BadIri, $"'{text.Excerpt()}' is no absolute IRI, and was read as text");
        // The case of a tag means nothing, and dotNetRDF gives the other syntaxes' in lower case.
        if (triple.Suffix.StartsWith("@"u8) && triple.Suffix.ToString() is var tag)
            return LanguageTag().IsMatch(tag) ? Node.Literal(text, language: workspace.Arena.Copy(tag[1..].ToLowerInvariant())) : default;
        if (triple.Suffix.IsEmpty || triple.Suffix.Is("<http://www.w3.org/2001/XMLSchema#string>"u8))
            return Node.Literal(text);
        return TermOf(triple.Suffix) is { } datatype ? Node.Literal(text, datatype) : default;
    }

    private Term? TermOf(Text spelling)
    {
        if (_terms.TryGetValue(spelling, out var term))
            return term;
        var lasting = new Text(spelling.Span.ToArray());
        if (!TryIri(lasting, new Arena(0), out var iri))
            return null;
        term = _vocabulary.TermOf(iri);
        // A term that was repaired is not kept, so that each record gets the warning.
        if (_terms.Count < MaxTerms && iri.Text == spelling[1..^1])
            _terms[lasting] = term;
        return term;
    }

    private bool TryIri(Text spelling, Arena arena, out Iri iri)
    {
        iri = default;
        if (spelling.IsEmpty || !TripleLine.TryUnescape(spelling[1..^1], arena, out var text) || !Iri.TryCreate(text, arena, out iri))
            return false;
        if (iri.Text != text)
            workspace.Warn(ProblemCode.BadIri, $"'{text.Excerpt()}' has characters that not every reader takes in an IRI; they were encoded");
        return true;
    }
}
