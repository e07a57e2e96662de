using System.Runtime.InteropServices;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf;

/// <summary>The native record of RDF: the triples of one resource and of the nodes that hang on it. Each triple is a value of the ledger.</summary>
internal sealed class Graph : NativeRecord
{
    private readonly List<Triple> _triples = [];
    private readonly List<int> _ranks = [];
    private readonly List<long> _order = [];
    private readonly Dictionary<Node, int> _subjects = [];
    private readonly Dictionary<long, int> _groups = [];
    private readonly List<Triple> _arranged = [];

    /// <summary>The resource that the record describes.</summary>
    public Node Root { get; set; }

    public ReadOnlySpan<Triple> Triples => CollectionsMarshal.AsSpan(_triples);

    public override int ValueCount => _triples.Count;

    public override void Clear()
    {
        Root = default;
        _triples.Clear();
        _ranks.Clear();
    }

    /// <summary>Adds a triple. Within its subject, properties of lower <paramref name="rank"/> are written first.</summary>
    public void Add(in Triple triple, int rank = 0)
    {
        _triples.Add(triple);
        _ranks.Add(rank);
    }

    /// <summary>
    /// The triples as writers need them: without repetitions, the root's first, and those of one subject and of one property together.
    /// Otherwise they keep their order. Valid until the next call.
    /// </summary>
    public ReadOnlySpan<Triple> Arrange()
    {
        _order.Clear();
        _subjects.Clear();
        _groups.Clear();
        _arranged.Clear();
        var triples = Triples;
        var keys = triples.Length <= 256 ? stackalloc long[triples.Length] : new long[triples.Length];
        var places = triples.Length <= 256 ? stackalloc int[triples.Length] : new int[triples.Length];
        for (var i = 0; i < triples.Length; i++)
        {
            ref readonly var triple = ref triples[i];
            long subject = triple.Subject == Root ? 0 : _subjects.TryAdd(triple.Subject, _subjects.Count + 1) ? _subjects.Count : _subjects[triple.Subject];
            ref var group = ref CollectionsMarshal.GetValueRefOrAddDefault(_groups, triple.Predicate.Key + subject, out var isKnown);
            if (!isKnown)
            {
                group = _order.Count;
                _order.Add((subject << 42) | ((long)Math.Min(_ranks[i], 1023) << 32) | (uint)group);
            }

            (keys[i], places[i]) = (_order[group], i);
        }

        keys.Sort(places);
        for (int from = 0, to; from < keys.Length; from = to)
        {
            for (to = from + 1; to < keys.Length && keys[to] == keys[from];)
                to++;
            AddDistinct(places[from..to]);
        }

        return CollectionsMarshal.AsSpan(_arranged);
    }

    public override long KeyOf(int value) => _triples[value].Predicate.Key;

    public override string LabelOf(int value) => _triples[value].Predicate.Name;

    public override void Normalize(Normalizer normalizer)
    {
        foreach (ref var triple in CollectionsMarshal.AsSpan(_triples))
        {
            if (triple.Object is { IsLiteral: true } literal && !System.Text.Ascii.IsValid(literal.Text.Span))
                triple = triple with { Object = Node.Literal(normalizer.Apply(literal.Text), literal.Term, literal.Language) };
        }
    }

    /// <summary>Never needed: with <c>--min-confidence</c>, RDF goes through its crosswalk.</summary>
    public override void Omit(Ledger ledger) => throw new NotSupportedException();

    /// <summary>Appends the triples of one subject and property, each object once.</summary>
    private void AddDistinct(Span<int> places)
    {
        places.Sort();
        var (triples, start) = (_triples, _arranged.Count);
        var seen = places.Length > 32 ? new HashSet<Node>() : null;
        foreach (var place in places)
        {
            ref readonly var triple = ref CollectionsMarshal.AsSpan(triples)[place];
            var isNew = seen?.Add(triple.Object) ?? true;
            for (var i = start; seen is null && isNew && i < _arranged.Count; i++)
                isNew = CollectionsMarshal.AsSpan(_arranged)[i].Object != triple.Object;
            if (isNew)
                _arranged.Add(triple);
        }
    }
}
