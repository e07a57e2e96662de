using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf;

/// <summary>
/// Turns a graph into a description by the table; codecs get at the triples through it. Rows are tried in table order and triples in
/// the order of their values, so the order of the input has no effect. Each triple is taken by the first row that accepts it.
/// </summary>
internal sealed class GraphReader(RdfTable table, IriTable iris, Workspace workspace)
{
    /// <summary>Blank nodes may form a circle.</summary>
    private const int MaxDepth = 8;

    private static readonly LossReason Repeated = LossReason.Ignored("the triple is stated twice");

    private readonly Dictionary<Node, List<int>> _bySubject = [];
    private readonly List<Statement?> _statements = [];
    private readonly List<bool> _isTaken = [];
    private Graph _graph = null!;
    private Statement? _into;
    private int _depth;

    public Workspace Workspace => workspace;

    public Arena Arena => workspace.Arena;

    public IriTable Iris => iris;

    public Description Description { get; private set; } = null!;

    public Node Root => _graph.Root;

    /// <summary>The object of a triple.</summary>
    public Node this[int triple] => _graph.Triples[triple].Object;

    public void Begin(Graph graph, Description description)
    {
        (_graph, Description, _into, _depth) = (graph, description, null, 0);
        _bySubject.Clear();
        _statements.Clear();
        _isTaken.Clear();
        var order = Enumerable.Range(0, graph.ValueCount).ToList();
        order.Sort(Compare);
        _statements.AddRange(order.Select(_ => (Statement?)null));
        _isTaken.AddRange(order.Select(_ => false));
        foreach (var index in order)
        {
            ref readonly var triple = ref graph.Triples[index];
            if (!_bySubject.TryGetValue(triple.Subject, out var triples))
                _bySubject[triple.Subject] = triples = [];
            if (triples.Count > 0 && PredicateOf(triples[^1]).Name == triple.Predicate.Name && this[triples[^1]] == triple.Object)
                workspace.Ledger.Set(index, Repeated);
            else
                triples.Add(index);
        }
    }

    public Node SubjectOf(int triple) => _graph.Triples[triple].Subject;

    public Term PredicateOf(int triple) => _graph.Triples[triple].Predicate;

    /// <summary>The triples of a subject, sorted by property and value.</summary>
    public List<int> About(Node subject) => _bySubject.GetValueOrDefault(subject) ?? [];

    public List<int> About(Node subject, string predicate) => About(subject).FindAll(triple => PredicateOf(triple).Name == predicate);

    /// <summary>The first such triple; -1 if there is none.</summary>
    public int First(Node subject, string predicate) => About(subject, predicate) is [var first, ..] ? first : -1;

    public bool IsTaken(int triple) => _isTaken[triple];

    /// <summary>The statement that a triple went into.</summary>
    public Statement? StatementOf(int triple) => _statements[triple];

    /// <summary>Reads the resource's own properties.</summary>
    public void ReadRoot() => Apply(table.Reading(""), Root);

    /// <summary>Reads a node into a statement, by the rows whose source starts with <paramref name="parent"/>. A node can be read more than once.</summary>
    public void ReadNested(Term parent, Node node, Statement statement)
    {
        if (node == Root || _depth == MaxDepth)
            return;
        foreach (var triple in About(node))
            _isTaken[triple] = false;
        _depth++;
        (var outer, _into) = (_into, statement);
        Apply(table.Reading(parent.Name), node);
        (_into, _depth) = (outer, _depth - 1);
    }

    /// <summary>A literal's text. Empty for any other node, and for -1.</summary>
    public Text TextOf(int triple) => triple >= 0 && this[triple] is { IsLiteral: true } literal ? literal.Text.Trim() : default;

    /// <summary>The script that the language tag of a twin names, such as <c>und-Cyrl</c>; empty if the triple is no twin.</summary>
    public Text ScriptOf(int triple) => this[triple].Language switch
    {
        [(byte)'u', (byte)'n', (byte)'d'] => Arena.Copy("Zzzz"u8),
        [(byte)'u', (byte)'n', (byte)'d', (byte)'-', var initial, _, _, _] tag => Arena.Concat([(byte)char.ToUpperInvariant((char)initial)], tag[5..]),
        _ => default,
    };

    /// <summary>The statement for a row to read a triple into: that of the open node, the only one of its element, or a new one.</summary>
    public Statement Open(RdfRule rule, int triple)
    {
        var target = rule.Target;
        if (_into is not null)
        {
            target.AddConstants(_into);
            return _into;
        }

        if (ScriptOf(triple) is not { IsEmpty: false } script)
            return target.Open(Description);
        var twin = target.IsOnce ? Description.Find(target.Element, Parts.Script, script) : null;
        if (twin is null)
            (twin = Description.Add(target.Element)).Add(Parts.Script, script);
        target.AddConstants(twin);
        return twin;
    }

    /// <summary>Adds a value that comes from a triple. False if the text is empty.</summary>
    public bool Add(Statement statement, Part part, Text text, int triple)
    {
        if (statement.Add(part, text, triple) is null)
            return false;
        if (triple >= 0)
            (_isTaken[triple], _statements[triple]) = (true, statement);
        return true;
    }

    /// <summary>Notes that a triple says no more than a value that the statement has: the given one, or else its first.</summary>
    public bool Claim(Statement statement, int triple, Value? value = null)
    {
        if (triple < 0 || statement.Values.IsEmpty)
            return false;
        Description.AddOrigin(value ?? statement.Values[0], triple);
        (_isTaken[triple], _statements[triple]) = (true, statement);
        return true;
    }

    /// <summary>Names a triple that is carried, but will not come back letter for letter.</summary>
    public void ReportChange(int triple, string cause) => workspace.Warn(ProblemCode.BadValue, $"{PredicateOf(triple)} '{this[triple].Text.Excerpt()}' {cause}");

    public bool Ignore(int triple, LossReason reason)
    {
        workspace.Ledger.Set(triple, reason);
        return _isTaken[triple] = true;
    }

    private void Apply(RdfRule[] rules, Node subject)
    {
        var triples = About(subject);
        foreach (var rule in rules)
        {
            foreach (var triple in triples)
            {
                if (!_isTaken[triple] && rule.IsFor(PredicateOf(triple)))
                    _isTaken[triple] = rule.Row.Ignored is { } reason ? Ignore(triple, reason) : rule.Codec.Read(this, triple);
            }
        }
    }

    private int Compare(int first, int second)
    {
        ref readonly var a = ref _graph.Triples[first];
        ref readonly var b = ref _graph.Triples[second];
        var order = string.CompareOrdinal(a.Predicate.Name, b.Predicate.Name);
        order = order != 0 ? order : (int)a.Object.Kind - (int)b.Object.Kind;
        // The DNB numbers its blank nodes in the order of the authors.
        order = order != 0 || a.Object.Kind != NodeKind.Blank ? order : a.Object.Text.Length - b.Object.Text.Length;
        order = order != 0 ? order : a.Object.Text.Span.SequenceCompareTo(b.Object.Text);
        order = order != 0 || !a.Object.IsLiteral ? order : a.Object.Hash.CompareTo(b.Object.Hash);
        return order != 0 ? order : first - second;
    }
}
