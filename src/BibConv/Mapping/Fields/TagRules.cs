using System.Runtime.CompilerServices;

namespace BibConv.Mapping.Fields;

/// <summary>The reading rows of one tag, in table order.</summary>
internal sealed class TagRules
{
    // All steps lie in one array, and their places in this object, so that a field touches few cache lines.
    private readonly ReadingStep[] _steps;
    private readonly Place _heads, _fixed;
    private readonly Places _byCode;

    public TagRules(FieldRule[] rules, RecordConditions shared)
    {
        var chosen = new List<FieldRule>();
        _fixed = Choose(rule => rule.Locator.Kind is not (LocatorKind.Field or LocatorKind.Subfield) && rule.Row.Ignored is null);
        _heads = Choose(rule => rule.Locator.Kind == LocatorKind.Field && rule.Row.Ignored is null);
        var (anyCode, named) = (Choose(IsForAnyCode), Array.FindAll(rules, rule => rule.Locator.Kind == LocatorKind.Subfield));
        for (var code = 0; code < Places.Count; code++)
            _byCode[code] = anyCode;
        foreach (var code in Array.ConvertAll(named, rule => rule.Locator.Code))
        {
            if (_byCode[code].Count == anyCode.Count)
                _byCode[code] = Choose(rule => IsForAnyCode(rule) || (rule.Locator.Kind == LocatorKind.Subfield && rule.Locator.Code == code));
        }

        _steps = new ReadingStep[chosen.Count];
        for (var i = 0; i < _steps.Length; i++)
            _steps[i] = new ReadingStep(chosen[i], shared);

        Place Choose(Predicate<FieldRule> isFor)
        {
            var start = chosen.Count;
            chosen.AddRange(Array.FindAll(rules, isFor));
            return chosen.Count <= ushort.MaxValue ? new Place((ushort)start, (ushort)(chosen.Count - start)) : throw chosen[^1].Row.Error("the tag has too many rows");
        }
    }

    /// <summary>The rows for the field as a whole.</summary>
    public ReadOnlySpan<ReadingStep> Heads => At(_heads);

    /// <summary>The rows for indicators, occurrences and positions.</summary>
    public ReadOnlySpan<ReadingStep> Fixed => At(_fixed);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ReadingStep> For(byte code) => At(_byCode[code % Places.Count]);

    private static bool IsForAnyCode(FieldRule rule) =>
        rule.Locator.Kind == LocatorKind.Field ? rule.Row.Ignored is not null : rule.Locator is { Kind: LocatorKind.Subfield, Code: Locator.AnyCode };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<ReadingStep> At(Place place) => new(_steps, place.Start, place.Count);

    private readonly record struct Place(ushort Start, ushort Count);

    [InlineArray(Count)]
    private struct Places
    {
        public const int Count = 128;

        private Place _first;
    }
}
