using BibConv.Model;

namespace BibConv.Mapping.Fields;

/// <summary>The reading rows of one tag, in table order.</summary>
internal sealed class TagRules
{
    private readonly ReadingStep[]?[] _byCode = new ReadingStep[]?[128];
    private readonly ReadingStep[] _anyCode;

    /// <summary>Compiles the rows, and adds their conditions about the whole record to <paramref name="shared"/>.</summary>
    public TagRules(FieldRule[] rules, List<Condition> shared)
    {
        Heads = Steps(rule => rule.Locator.Kind == LocatorKind.Field && rule.Row.Ignored is null);
        Fixed = Steps(rule => rule.Locator.Kind is not (LocatorKind.Field or LocatorKind.Subfield) && rule.Row.Ignored is null);
        _anyCode = Steps(IsForAnyCode);
        foreach (var named in Array.FindAll(rules, rule => rule.Locator.Kind == LocatorKind.Subfield))
            _byCode[named.Locator.Code] ??= Steps(rule => IsForAnyCode(rule) || (rule.Locator.Kind == LocatorKind.Subfield && rule.Locator.Code == named.Locator.Code));

        ReadingStep[] Steps(Predicate<FieldRule> isFor)
        {
            var chosen = Array.FindAll(rules, isFor);
            var steps = new ReadingStep[chosen.Length];
            for (var i = 0; i < steps.Length; i++)
                steps[i] = new ReadingStep(chosen[i], shared);
            return steps;
        }
    }

    /// <summary>The rows for the field as a whole.</summary>
    public ReadingStep[] Heads { get; }

    /// <summary>The rows for indicators, occurrences and positions.</summary>
    public ReadingStep[] Fixed { get; }

    public ReadingStep[] For(byte code) => _byCode[code & 0x7F] ?? _anyCode;

    private static bool IsForAnyCode(FieldRule rule) =>
        rule.Locator.Kind == LocatorKind.Field ? rule.Row.Ignored is not null : rule.Locator is { Kind: LocatorKind.Subfield, Code: Locator.AnyCode };
}

/// <summary>What reading needs of a row, in one place: following a row's references for every value costs a cache miss each.</summary>
internal readonly struct ReadingStep
{
    public readonly FieldRule Rule;

    /// <summary>Null if the row ignores its source.</summary>
    public readonly Element? Element;

    /// <summary>Null if the row ignores its source, or is for a whole field.</summary>
    public readonly Part? Part;

    public readonly ValueCodec? Codec;

    /// <summary>The row's conditions about the whole record, as bits of <see cref="RecordConditions"/>.</summary>
    public readonly ulong RecordBits;

    /// <summary>Its other conditions; null if there are none.</summary>
    public readonly Condition[]? When;

    public readonly short FirstOccurrence, LastOccurrence;

    public readonly bool HasConstants;

    /// <summary>True if the row applies to every field without an occurrence.</summary>
    public readonly bool IsUnconditional;

    /// <summary>True if, moreover, it only puts the value as it is into a part.</summary>
    public readonly bool IsPlain;

    /// <summary>True if the value continues the one before it: that is what a joining codec means in a row that only reads.</summary>
    public readonly bool Joins;

    /// <summary>True if a condition requires a subfield of the row's own field to have one value.</summary>
    public readonly bool TestsSubfield;

    /// <summary>True if a codec for the whole field has a part in reading.</summary>
    public readonly bool ReadsField, ContinuesField;

    public ReadingStep(FieldRule rule, List<Condition> shared)
    {
        (Rule, Element, Part, Codec) = (rule, rule.Row.Target?.Element, rule.Row.Target?.Part, rule.Codec);
        (FirstOccurrence, LastOccurrence) = ((short)rule.FirstOccurrence, (short)rule.LastOccurrence);
        HasConstants = rule.Row.Target is { Constants.Length: > 0 };
        Joins = rule.Codec is { Joiner.IsEmpty: false } && !rule.Row.Writes;
        IsUnconditional = rule.When.Length == 0 && rule.FirstOccurrence == 0;
        IsPlain = IsUnconditional && Part is not null && Codec is null && !HasConstants;
        foreach (var codec in rule.FieldCodecs)
            (ReadsField, ContinuesField) = (ReadsField || codec.Read is not null, ContinuesField || codec.Continues is not null);
        foreach (var condition in rule.When)
        {
            if (BitOf(condition, shared) is > 0 and var bit)
                RecordBits |= bit;
            else
                When = [.. When ?? [], condition];
            TestsSubfield |= condition.RequiresSubfield;
        }
    }

    private static ulong BitOf(Condition condition, List<Condition> shared)
    {
        if (condition.OtherField is null)
            return 0;
        var at = shared.FindIndex(other => other.Word == condition.Word);
        if (at < 0)
        {
            at = shared.Count;
            shared.Add(condition);
        }

        return at < 64 ? 1UL << at : 0;
    }
}
