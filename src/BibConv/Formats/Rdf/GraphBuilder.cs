using System.Runtime.InteropServices;
using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf;

/// <summary>Turns a description into a graph by the table; codecs add their triples through it.</summary>
internal sealed class GraphBuilder(RdfTable table, IriTable iris, Workspace workspace)
{
    private readonly List<(Term Predicate, Node Object)> _pending = [];
    private readonly HashSet<ulong> _hashes = [];
    private readonly List<Iri> _constants = [];
    private readonly Sieve<RdfRule> _top = table.Writing("");
    private readonly bool _tellsProvenance = workspace.Options.Provenance;
    private Graph _graph = null!;
    private Statement? _current;
    private QualifiedId _own;
    private Text _labelStart;
    private int _openNodes, _rank;

    public Workspace Workspace => workspace;

    public Arena Arena => workspace.Arena;

    public IriTable Iris => iris;

    public Node Root => _graph.Root;

    /// <summary>The id that <see cref="Root"/> was made from.</summary>
    public QualifiedId RootId { get; private set; }

    /// <summary>The catalogue whose IRIs the profile prefers; empty for the record's own.</summary>
    public Text PreferredCatalogue { get; init; }

    /// <summary>Turns the IRI of a linked record into that of the thing meant, if they differ.</summary>
    public Func<string, string>? LinkTarget { get; init; }

    /// <summary>With <c>--provenance</c>, what each statement has said of the resource.</summary>
    public List<(Statement Statement, Term Predicate, Node Object)> Said { get; } = [];

    public void Begin(Description description, Graph graph)
    {
        (_graph, _openNodes, _rank, _current) = (graph, 0, 0, null);
        _pending.Clear();
        Said.Clear();

        var own = new QualifiedId(description.Record.Take(Parts.Catalogue), description.Record.Take(Parts.Id));
        RootId = !PreferredCatalogue.IsEmpty && description.Find(Elements.Identifier, Parts.Kind, "zdb"u8)?[Parts.Value] is { IsEmpty: false } zdb
            ? new QualifiedId(PreferredCatalogue, zdb) : own;
        if (!iris.ForRecord(RootId, own.Isil, Arena, out var iri))
        {
            workspace.Warn(ProblemCode.UnknownCatalogue, own.Isil.IsEmpty
                ? "the record names no catalogue, so its IRI is a urn:bibconv: name; give --base-iri or --isil"
                : $"iris.csv does not know the catalogue {own.Isil.Excerpt()}, so the record's IRI is a urn:bibconv: name; give --base-iri");
        }

        graph.Root = Node.Of(iri);
        (_own, _labelStart) = (own, default);
    }

    /// <summary>Writes what the table says of a statement. A value takes the first row that accepts it; a whole statement takes every row.</summary>
    public void Write(Statement statement)
    {
        _current = statement;
        foreach (var rule in _top.For(statement))
            Apply(rule, statement);
    }

    /// <summary>Writes a statement into the open node, by the rows whose source starts with <paramref name="parent"/>.</summary>
    public void WriteNested(Term parent, Statement statement)
    {
        foreach (var rule in table.Writing(parent.Name).For(statement))
            Apply(rule, statement);
    }

    /// <summary>Says something of the open node, or else of the resource.</summary>
    public void Emit(Term predicate, in Node value)
    {
        if (_openNodes > 0)
        {
            _pending.Add((predicate, value));
            return;
        }

        _graph.Add(Root, predicate, value, _rank);
        if (_tellsProvenance && _current is not null)
            Said.Add((_current, predicate, value));
    }

    /// <summary>Says something of another subject.</summary>
    public void Emit(in Node subject, Term predicate, in Node value) => _graph.Add(subject, predicate, value);

    /// <summary>Emits a text without its non-sort marks; that of a twin is tagged with its script. False if nothing is left of it.</summary>
    public bool EmitText(Term predicate, Text text, Statement statement, Text language = default)
    {
        if ((text = NonSort.Strip(text, Arena)).IsEmpty)
            return false;
        if (statement.Find(Parts.Script) is { } script)
            language = LanguageOf(script.Take());
        Emit(predicate, Node.Literal(text, language: language));
        return true;
    }

    /// <summary>Opens a node: what is emitted until <see cref="Close"/> is said of it.</summary>
    public int Open()
    {
        _openNodes++;
        return _pending.Count;
    }

    /// <summary>
    /// Closes a node, which is blank unless it gets a <paramref name="name"/>; an empty one gives no node. A label is the record's id and a hash
    /// of what is said, so that labels are stable and never collide between files, nor between versions of a record.
    /// </summary>
    public Node Close(int mark, Node name = default)
    {
        _openNodes--;
        if (_pending.Count == mark)
            return default;
        if (name.Kind == NodeKind.None)
        {
            _hashes.Clear();
            var hash = 0UL;
            foreach (ref readonly var said in CollectionsMarshal.AsSpan(_pending)[mark..])
            {
                if ((said.Object.Hash ^ (ulong)said.Predicate.Key) is var one && _hashes.Add(one))
                    hash += one * 0x9E3779B97F4A7C15;
            }

            var label = Arena.Begin();
            label.Append(_labelStart.IsEmpty ? _labelStart = LabelStart(_own) : _labelStart);
            label.AppendHex(hash >> 24, 10);
            name = Node.Blank(label.End());
        }

        foreach (ref readonly var said in CollectionsMarshal.AsSpan(_pending)[mark..])
            Emit(name, said.Predicate, said.Object);
        _pending.RemoveRange(mark, _pending.Count - mark);
        return name;
    }

    /// <summary>Checks an address from a record, and reports a repair. False, with a warning, if it is no IRI.</summary>
    public bool TryAddress(Text text, out Node node)
    {
        var isIri = Iri.TryCreate(text, Arena, out var iri);
        node = isIri ? Node.Of(iri) : default;
        if (iri.Text != text)
            workspace.Warn(ProblemCode.BadIri, isIri ? $"'{text.Excerpt()}' has characters that an IRI cannot hold; they were encoded" : $"'{text.Excerpt()}' is no absolute IRI, and was written as text");
        return isIri;
    }

    /// <summary>Checks an IRI from a table, once. False if it is none.</summary>
    public bool TryConstant(Text text, out Iri iri)
    {
        foreach (var known in _constants)
        {
            if ((iri = known).Text.IsSameSlice(text))
                return true;
        }

        var isIri = Iri.TryCreate(text, Arena, out iri);
        if (isIri && iri.Text.IsSameSlice(text))
            _constants.Add(iri);
        return isIri;
    }

    /// <summary>The IRI of the record that a statement links to, by the id that suits the profile; none if it has no id.</summary>
    public Node Link(Statement statement)
    {
        if (iris.ChooseLink(statement, PreferredCatalogue) is not { } id)
            return default;
        iris.ForRecord(QualifiedId.OfLink(id.Take(), statement.Owner), statement.Owner.Catalogue, Arena, out var iri);
        return Node.Of(LinkTarget is not null && Iri.TryCreate(LinkTarget(iri.ToString()), out var target) ? target : iri);
    }

    private void Apply(RdfRule rule, Statement statement)
    {
        if (!rule.IsUnconditional && !rule.Applies(statement))
            return;
        _rank = _openNodes == 0 ? rule.Rank : _rank;
        var part = rule.Part;
        var isWritten = part is null && rule.Codec.Write(this, statement, null);
        foreach (var value in part is null ? default : statement.Values)
        {
            if (value.Part == part && (!value.IsCarried || rule.Codec.Repeats) && rule.Codec.Write(this, statement, value))
                value.IsCarried = isWritten = true;
        }

        if (isWritten && !rule.IsUnconditional)
            rule.Target.TakeConstants(statement);
    }

    /// <summary>An undetermined language in a script. It is in lower case, since some parsers fold tags and others do not.</summary>
    private Text LanguageOf(Text script) => Arena.Copy(script.Is("Zzzz"u8) ? "und" : $"und-{script}".ToLowerInvariant());

    /// <summary>Catalogue and id as the start of a label, with anything but letters, digits and hyphens in hexadecimal.</summary>
    private Text LabelStart(QualifiedId id)
    {
        var label = Arena.Begin();
        label.Append(id.Isil.IsEmpty || !char.IsAsciiLetter((char)id.Isil[0]) ? "r"u8 : default);
        foreach (var part in (ReadOnlySpan<Text>)[id.Isil, id.Id])
        {
            foreach (var b in part.Span)
            {
                var isPlain = char.IsAsciiLetterOrDigit((char)b) || b == '-';
                label.Append(isPlain ? b : (byte)'_');
                if (!isPlain)
                    label.AppendHex(b, 2);
            }

            label.Append((byte)'_');
        }

        return label.End();
    }
}
