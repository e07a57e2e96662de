using BibConv.Model;

namespace BibConv.Mapping.Fields;

/// <summary>What reading needs of a row, in one place: following a row's references for every value costs a cache miss each.</summary>
internal readonly struct ReadingStep
{
    public readonly FieldRule Rule;

    /// <summary>Null if the row ignores its source.</summary>
    public readonly Element? Element;

    /// <summary>Null if the row ignores its source, or is for a whole field.</summary>
    public readonly Part? Part;

    public readonly ValueCodec? Codec;

    /// <summary>Null if the row has none.</summary>
    public readonly (Part Part, Text Text)[]? Constants;

    /// <summary>The row's conditions about the whole record, as bits of <see cref="RecordConditions"/>.</summary>
    public readonly ulong RecordBits;

    /// <summary>Its other conditions; null if there are none.</summary>
    public readonly Condition[]? When;

    public readonly short FirstOccurrence, LastOccurrence;

    /// <summary>See <see cref="ModelSchema.IsOnce"/>.</summary>
    public readonly bool IsOnce;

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

    public ReadingStep(FieldRule rule, RecordConditions shared)
    {
        (Rule, Element, Part, Codec) = (rule, rule.Row.Target?.Element, rule.Row.Target?.Part, rule.Codec);
        (FirstOccurrence, LastOccurrence) = ((short)rule.FirstOccurrence, (short)rule.LastOccurrence);
        (Constants, IsOnce) = (rule.Row.Target?.Constants is { Length: > 0 } constants ? constants : null, rule.Row.Target?.IsOnce == true);
        Joins = rule.Codec is { Joiner.IsEmpty: false } && !rule.Row.Writes;
        foreach (var codec in rule.FieldCodecs)
            (ReadsField, ContinuesField) = (ReadsField || codec.Read is not null, ContinuesField || codec.Continues is not null);
        foreach (var condition in rule.When)
        {
            if (shared.BitOf(condition) is > 0 and var bit)
                RecordBits |= bit;
            else if (!condition.AlwaysHolds)
                When = [.. When ?? [], condition];
            TestsSubfield |= condition.RequiresSubfield;
        }

        IsUnconditional = When is null && RecordBits == 0 && FirstOccurrence == 0;
        IsPlain = IsUnconditional && Part is not null && Codec is null && Constants is null;
    }
}
