using System.Diagnostics;
using System.Runtime.CompilerServices;
using BibConv.Model;

namespace BibConv.Mapping;

/// <summary>
/// Sorts out most of an element's rows that cannot write a statement, without following a reference per row. An identifier alone has
/// twenty rows, which differ in one constant. What passes must still be asked by <see cref="Target.Matches"/>.
/// </summary>
internal sealed class Sieve<TRule> where TRule : class
{
    public static readonly Sieve<TRule> Empty = new([], _ => throw new UnreachableException());

    private readonly Hole[][] _holes;
    private readonly Part?[] _keys;

    public Sieve(IEnumerable<TRule> rules, Func<TRule, Target> targetOf)
    {
        var byElement = new List<List<TRule>>();
        foreach (var rule in rules)
        {
            var index = targetOf(rule).Element.Index;
            while (byElement.Count <= index)
                byElement.Add([]);
            byElement[index].Add(rule);
        }

        (_holes, _keys) = (new Hole[byElement.Count][], new Part?[byElement.Count]);
        for (var element = 0; element < byElement.Count; element++)
        {
            var targets = byElement[element].Select(targetOf).ToArray();
            var key = _keys[element] = Array.FindLast(targets, target => target.Constants.Length > 0)?.Constants[0].Part;
            _holes[element] = new Hole[targets.Length];
            for (var i = 0; i < targets.Length; i++)
                _holes[element][i] = new Hole(byElement[element][i], targets[i], key);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Candidates For(Statement statement) => statement.Element.Index is var element && element < _holes.Length
        ? new(_holes[element], statement.PartBits, _keys[element] is { } key ? statement[key].Print : 0) : new([], 0, 0);

    /// <summary>The parts that a row needs, and the print of the element's key part if the row fixes that.</summary>
    internal readonly struct Hole
    {
        public readonly ulong PartBits, Print, PrintBits;
        public readonly TRule Rule;

        public Hole(TRule rule, Target target, Part? key)
        {
            (Rule, PartBits) = (rule, target.Part?.Bit ?? 0);
            foreach (var (part, text) in target.Constants)
            {
                PartBits |= text.IsEmpty ? 0 : part.Bit;
                if (part == key)
                    (Print, PrintBits) = (text.Print, ulong.MaxValue);
            }
        }
    }

    /// <summary>The rows that pass, in table order.</summary>
    internal struct Candidates(Hole[] holes, ulong partBits, ulong print)
    {
        private int _next;

        public readonly TRule Current => holes[_next - 1].Rule;

        public readonly Candidates GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (_next < holes.Length)
            {
                ref var hole = ref holes[_next++];
                if (((hole.PartBits & ~partBits) | ((hole.Print ^ print) & hole.PrintBits)) == 0)
                    return true;
            }

            return false;
        }
    }
}
