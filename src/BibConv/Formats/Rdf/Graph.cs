using System.Runtime.InteropServices;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf;

/// <summary>The native record of RDF: the triples of one resource and of the nodes that hang on it. Each triple is a value of the ledger.</summary>
internal sealed class Graph : NativeRecord
{
    /// <summary>A sort key is the subject's number, the property's rank, the property's number and the triple's, in this many bits each.</summary>
    private const int NumberBits = 18, RankBits = 9;

    public const int MaxTriples = 1 << NumberBits;

    private readonly Dictionary<Node, int> _subjects = [];
    private readonly Dictionary<long, long> _groups = [];
    private Triple[] _triples = new Triple[128];
    private int[] _ranks = new int[128], _order = [];
    private long[] _keys = [];
    private int _count;

    /// <summary>The resource that the record describes.</summary>
    public Node Root { get; set; }

    public ReadOnlySpan<Triple> Triples => new(_triples, 0, _count);

    public override int ValueCount => _count;

    public override void Clear() => (Root, _count) = (default, 0);

    public void Add(in Triple triple) => Add(triple.Subject, triple.Predicate, triple.Object);

    /// <summary>Adds a triple. Within its subject, properties of lower <paramref name="rank"/> are written first.</summary>
    public void Add(in Node subject, Term predicate, in Node value, int rank = 0)
    {
        if (_count == _triples.Length)
        {
            Array.Resize(ref _triples, _count * 2);
            Array.Resize(ref _ranks, _count * 2);
        }

        _ranks[_count] = Math.Min(rank, (1 << RankBits) - 1);
        ref var triple = ref _triples[_count++];
        triple.Subject = subject;
        triple.Predicate = predicate;
        triple.Object = value;
    }

    /// <summary>
    /// The triples as writers need them: without repetitions, the root's first, and those of one subject and of one property together.
    /// Otherwise they keep their order. Valid until the next call.
    /// </summary>
    public ArrangedTriples Arrange()
    {
        if (_count > MaxTriples)
            throw new InvalidDataException($"the record has {_count} triples, and {MaxTriples} can be written");
        if (_keys.Length < _count)
            (_keys, _order) = (new long[_triples.Length], new int[_triples.Length]);
        _subjects.Clear();
        _groups.Clear();

        var root = Root;
        var keys = _keys.AsSpan(0, _count);
        for (var i = 0; i < keys.Length; i++)
        {
            ref var triple = ref _triples[i];
            long subject = triple.Subject.Equals(root) ? 0 : _subjects.TryAdd(triple.Subject, _subjects.Count + 1) ? _subjects.Count : _subjects[triple.Subject];
            ref var group = ref CollectionsMarshal.GetValueRefOrAddDefault(_groups, triple.Predicate.Key + subject, out var isKnown);
            if (!isKnown)
                group = (((subject << RankBits) + _ranks[i]) << NumberBits) + i;
            keys[i] = (group << NumberBits) + i;
        }

        keys.Sort();
        var count = 0;
        for (int from = 0, to; from < keys.Length; from = to)
        {
            for (to = from + 1; to < keys.Length && keys[to] >> NumberBits == keys[from] >> NumberBits;)
                to++;
            count += Distinct(keys[from..to], _order.AsSpan(count));
        }

        return new ArrangedTriples(_triples, _order.AsSpan(0, count));
    }

    public override long KeyOf(int value) => _triples[value].Predicate.Key;

    public override string LabelOf(int value) => _triples[value].Predicate.Name;

    public override void Normalize(Normalizer normalizer)
    {
        foreach (ref var triple in _triples.AsSpan(0, _count))
        {
            if (triple.Object is { IsLiteral: true } literal && !System.Text.Ascii.IsValid(literal.Text.Span))
                triple.Object = Node.Literal(normalizer.Apply(literal.Text), literal.Term, literal.Language);
        }
    }

    /// <summary>Never needed: with <c>--min-confidence</c>, RDF goes through its crosswalk.</summary>
    public override void Omit(Ledger ledger) => throw new NotSupportedException();

    /// <summary>Lists the triples of one subject and property, each object once, and returns their number.</summary>
    private int Distinct(ReadOnlySpan<long> keys, Span<int> kept)
    {
        var seen = keys.Length > 32 ? new HashSet<Node>() : null;
        var count = 0;
        foreach (var key in keys)
        {
            var place = (int)(key & (MaxTriples - 1));
            var isNew = seen?.Add(_triples[place].Object) ?? true;
            for (var i = 0; seen is null && isNew && i < count; i++)
                isNew = !_triples[kept[i]].Object.Equals(_triples[place].Object);
            if (isNew)
                kept[count++] = place;
        }

        return count;
    }
}

/// <summary>A graph's triples in the order of writing.</summary>
internal readonly ref struct ArrangedTriples(Triple[] triples, ReadOnlySpan<int> order)
{
    private readonly ReadOnlySpan<int> _order = order;

    public int Length => _order.Length;

    public bool IsEmpty => _order.IsEmpty;

    public ref readonly Triple this[int index] => ref triples[_order[index]];

    public ArrangedTriples Slice(int start, int length) => new(triples, _order.Slice(start, length));
}
