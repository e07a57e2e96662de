using System.Numerics;
using System.Runtime.CompilerServices;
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
    private Triple[] _triples = new Triple[128];
    private int[] _ranks = new int[128], _order = [], _firsts = [];
    private long[] _keys = [], _groups = [];
    private int _count;

    /// <summary>The resource that the record describes.</summary>
    public Node Root { get; set; }

    public ReadOnlySpan<Triple> Triples => new(_triples, 0, _count);

    public override int ValueCount => _count;

    public override void Clear() => (Root, _count) = (default, 0);

    public void Add(in Triple triple) => Add(triple.Subject, triple.Predicate, triple.Object);

    /// <summary>Adds a triple. Within its subject, properties of lower <paramref name="rank"/> are written first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Node subject, Term predicate, in Node value, int rank = 0)
    {
        if (_count == _triples.Length)
            Grow();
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
            (_keys, _groups, _order, _firsts) = (new long[_triples.Length], new long[_triples.Length], new int[_triples.Length], new int[_triples.Length * 4]);
        var keys = _keys.AsSpan(0, _count);
        MakeKeys(keys);
        Keys.Sort(keys);
        var count = 0;
        for (int from = 0, to; from < keys.Length; from = to)
        {
            for (to = from + 1; to < keys.Length && keys[to] >> NumberBits == keys[from] >> NumberBits;)
                to++;
            if (to == from + 1)
                _order[count++] = (int)(keys[from] & (MaxTriples - 1));
            else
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
            if (triple.Object is { IsLiteral: true } literal && !literal.Text.IsAscii)
                triple.Object = Node.Literal(normalizer.Apply(literal.Text), literal.Term, literal.Language);
        }
    }

    /// <summary>Never needed: with <c>--min-confidence</c>, RDF goes through its crosswalk.</summary>
    public override void Omit(Ledger ledger) => throw new NotSupportedException();

    private void Grow()
    {
        Array.Resize(ref _triples, _count * 2);
        Array.Resize(ref _ranks, _count * 2);
    }

    /// <summary>Triples of one subject and property share all of their key but its last number with the first of them, which a hash table finds.</summary>
    private void MakeKeys(Span<long> keys)
    {
        var firsts = _firsts.AsSpan(0, (int)BitOperations.RoundUpToPowerOf2((uint)keys.Length * 4));
        firsts.Clear();
        _subjects.Clear();
        var (previous, subject) = (Root.Text, 0L);
        for (var i = 0; i < keys.Length; i++)
        {
            ref var triple = ref _triples[i];
            if (!triple.Subject.Text.IsSameSlice(previous))
                (previous, subject) = (triple.Subject.Text, NumberOf(triple.Subject));
            var group = _groups[i] = triple.Predicate.Key + (subject * 0x9E3779B1);
            var slot = (int)group & (firsts.Length - 1);
            while (firsts[slot] > 0 && _groups[firsts[slot] - 1] != group)
                slot = (slot + 1) & (firsts.Length - 1);
            var first = firsts[slot] > 0 ? firsts[slot] - 1 : i;
            firsts[slot] = first + 1;
            keys[i] = (((((subject << RankBits) + _ranks[first]) << NumberBits) + first) << NumberBits) + i;
        }
    }

    /// <summary>0 for the root, and the others from 1 as they come.</summary>
    private int NumberOf(in Node subject) => subject.Equals(Root) ? 0 : _subjects.TryAdd(subject, _subjects.Count + 1) ? _subjects.Count : _subjects[subject];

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
                isNew = !_triples[kept[i]].Object.Equals(in _triples[place].Object);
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
