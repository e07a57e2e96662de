using BibConv.Formats.Rdf.Codecs;
using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf;

/// <summary>RDF to and from the model, by <c>mappings/rdf/</c>, <c>hierarchy.csv</c> and <c>iris.csv</c>.</summary>
internal sealed class RdfCrosswalk : Crosswalk
{
    /// <summary>Room for a paper with thousands of authors. Matching them up takes quadratic time.</summary>
    private const int MaxTriples = 20_000;

    private static readonly Text Zdb = Text.From("DE-600");

    private readonly Workspace _workspace;
    private readonly RdfHierarchy _hierarchy;
    private readonly GraphBuilder _builder;
    private readonly GraphReader _reader;

    public RdfCrosswalk(Workspace workspace)
    {
        var vocabulary = Vocabulary.Of(workspace.Settings);
        var table = workspace.Mappings.Compiled(mappings => new RdfTable(RdfTable.RulesOf("rdf", mappings, vocabulary)), vocabulary.Profile);
        var iris = new IriTable(workspace.Mappings, vocabulary.Profile, workspace.Options);
        _workspace = workspace;
        _hierarchy = RdfHierarchy.Of(workspace.Mappings, vocabulary);
        _builder = new GraphBuilder(table, iris, workspace) { PreferredCatalogue = vocabulary.Profile == "zdb" ? Zdb : default };
        _reader = new GraphReader(table, iris, workspace);
    }

    public override void Write(Description description, NativeRecord target)
    {
        _builder.Begin(description, (Graph)target);
        _hierarchy.WriteType(_builder, description);
        foreach (var statement in description.Statements)
        {
            if (statement.Element != Elements.Provenance)
                _builder.Write(statement);
        }

        // A provenance points to triples, so they must be there.
        foreach (var statement in _workspace.Options.Provenance ? description.Statements : default)
        {
            if (statement.Element == Elements.Provenance)
                _builder.Write(statement);
        }
    }

    public override bool Read(NativeRecord source, Description description)
    {
        var graph = (Graph)source;
        if (graph.ValueCount > MaxTriples)
            return _workspace.Reject(ProblemCode.LimitExceeded, $"the record has {graph.ValueCount} triples, and a crosswalk takes {MaxTriples}");
        _reader.Begin(graph, description);
        if (IsAuthority(graph.Root))
            return false;
        if (!_reader.About(graph.Root).Exists(IsBibliographic))
        {
            _workspace.Warn(ProblemCode.StrayData, $"{graph.Root.Text.Excerpt()} has no title, identifier or type of a publication and belongs to no record, so it was skipped");
            return false;
        }

        ReadIdentity(description);
        description.Record.Add(Parts.Level, Levels.Single);
        _hierarchy.ReadType(_reader);
        _reader.ReadRoot();
        _hierarchy.ReadBareLinks(_reader);
        AgentCodec.Complete(description, _workspace.Mappings);
        Complete(description);
        ReportLostTags(graph);
        return true;
    }

    private bool IsAuthority(Node root) =>
        _reader.Iris.TryParse(IriUse.Authority, root.Text, _workspace.Arena, out _)
        || _reader.About(root, "rdf:type").Exists(type => _reader[type].Text.Contains("//d-nb.info/standards/elementset/gnd#"u8));

    private bool IsBibliographic(int triple) => _reader.PredicateOf(triple).Name switch
    {
        "dc:title" or "dcterms:title" or "dc:identifier" or "dcterms:isPartOf" or "dcterms:issued" or "bibo:isbn13" or "bibo:isbn10" or "bibo:issn" => true,
        "rdf:type" => _reader[triple].Text.Contains("//purl.org/ontology/bibo/"u8),
        _ => false,
    };

    /// <summary>The model knows the script of a text and the language of cataloguing, but not the language of each text.</summary>
    private void ReportLostTags(Graph graph)
    {
        for (var triple = 0; triple < graph.ValueCount; triple++)
        {
            if (_reader[triple].Language is { IsEmpty: false } tag && _reader.StatementOf(triple) is { IsTwin: false } statement
                && !(statement.Element == Elements.Note && !statement.Has(Parts.Kind) && tag.Is("de"u8)))
            {
                _reader.ReportChange(triple, $"was read without its language tag @{tag}");
            }
        }
    }

    /// <summary>A ZDB resource that has an IDN is the DNB's record of that number, as it is in MARC.</summary>
    private void ReadIdentity(Description description)
    {
        var arena = _workspace.Arena;
        var id = _reader.Root.IsIri ? _reader.Iris.RecordOf(_reader.Root.Text, arena) : default;
        foreach (var triple in _reader.About(_reader.Root, "dc:identifier"))
        {
            var stated = QualifiedId.Parse(_reader.TextOf(triple));
            var endsRoot = _reader.Root.Text.SplitLast(Iri.Segment(stated.Id, arena), out var before, out var after) && after.IsEmpty && before is [.., (byte)'/' or (byte)':' or (byte)'#' or (byte)'='];
            if (id.Isil == Zdb ? stated.Isil.Is("DE-101"u8) : !stated.Isil.IsEmpty && id.Isil.IsEmpty && !id.IsIri && endsRoot)
            {
                id = stated;
                break;
            }
        }

        description.Record.Add(Parts.Id, id.Id);
        description.Record.Add(Parts.Catalogue, id.Isil);
    }

    /// <summary>Pairs each twin with its partner where only one can be meant, and undoes what codecs took when they compared texts.</summary>
    private static void Complete(Description description)
    {
        foreach (var statement in description.Statements)
        {
            foreach (var value in statement.Values)
                value.IsCarried = false;
            if (statement.IsTwin && statement.About is null
                && Array.FindAll(description.Statements.ToArray(), other => other.Element == statement.Element && !other.IsTwin) is [var partner])
            {
                statement.About = partner;
            }
        }
    }
}
