using System.Numerics;
using BibConv.Model;

namespace BibConv.Mapping.Fields;

/// <summary>One way to write a statement as a field: a head row, which gives tag, conditions and constants, and the rows for its parts.</summary>
internal sealed class FieldShape
{
    private readonly SubfieldStep?[] _byPart = new SubfieldStep?[64];

    private FieldShape(FieldRule head, IEnumerable<FieldRule> tagRules, ModelSchema schema)
    {
        Head = head;
        Spreads = head.Target.IsOnce || head.FieldCodecs.Any(codec => codec.Spreads);
        Repeats = head.FieldCodecs.Any(codec => codec.Repeats);
        var rules = tagRules.Where(rule => Serves(rule, head)).ToList();
        Indicators = [.. rules.Where(rule => rule.Locator.Kind is LocatorKind.Indicator1 or LocatorKind.Indicator2 or LocatorKind.Occurrence)];
        var subfields = rules.Where(rule => rule.Locator is { Kind: LocatorKind.Subfield, Code: not Locator.AnyCode }).ToList();

        // Parts whose order has a meaning stay in the statement's order, at the place of the first of them.
        var orderedRank = subfields.FindIndex(rule => schema.IsOrdered(rule.Target.Element, rule.Target.Part!));
        Subfields = [.. subfields];
        for (var rank = subfields.Count - 1; rank >= 0; rank--)
        {
            var (rule, part) = (subfields[rank], subfields[rank].Target.Part!);
            ref var first = ref _byPart[BitOperations.TrailingZeroCount(part.Bit)];
            first = new SubfieldStep(part, rule, schema.IsOrdered(rule.Target.Element, part) ? orderedRank : rank, part != Parts.Source && !head.Target.Fixes(part), first);
            PartBits |= part.Bit;
        }
    }

    /// <summary>The field's own row, or the first subfield row of a field that has none.</summary>
    public FieldRule Head { get; }

    /// <summary>See <see cref="FieldCodec.Spreads"/>. So does every field of an element that occurs once.</summary>
    public bool Spreads { get; }

    /// <summary>See <see cref="FieldCodec.Repeats"/>.</summary>
    public bool Repeats { get; }

    /// <summary>The <see cref="Part.Bit"/> of each part that has a subfield.</summary>
    public ulong PartBits { get; }

    public FieldRule[] Indicators { get; }

    public FieldRule[] Subfields { get; }

    /// <summary>The first of the subfield rows whose part has the same bit.</summary>
    public SubfieldStep? StepFor(Part part) => _byPart[BitOperations.TrailingZeroCount(part.Bit)];

    /// <summary>All shapes: more constants first, then fields with a row of their own, then in table order.</summary>
    public static IEnumerable<FieldShape> Compile(List<FieldRule> rules, ModelSchema schema)
    {
        var writing = rules.FindAll(rule => rule.Row.Writes);
        var byTag = FieldRule.ByTag(writing);
        var heads = writing.FindAll(rule => rule.Locator.Kind == LocatorKind.Field);
        foreach (var rule in writing)
        {
            if (rule.Locator.Kind == LocatorKind.Subfield && !heads.Exists(head => head.Tag == rule.Tag && Serves(rule, head)))
                heads.Add(rule);
        }

        return heads.OrderByDescending(head => head.Target.Constants.Length).Select(head => new FieldShape(head, byTag[head.Tag.Packed]!, schema));
    }

    private static bool Serves(FieldRule rule, FieldRule head) =>
        rule.Target.Element == head.Target.Element && rule.SharesOccurrence(head) && (rule.Target.Constants.Length == 0 || rule.Target.HasSameConstants(head.Target));
}

/// <summary>A row that writes a subfield.</summary>
/// <param name="Part">What it writes.</param>
/// <param name="Rule">The row.</param>
/// <param name="Rank">Subfields are written in order of rank, which is the table's order.</param>
/// <param name="IsContent">False for a constant of the field, and for the name of a vocabulary.</param>
/// <param name="Next">The next row whose part has the same bit.</param>
internal sealed record SubfieldStep(Part Part, FieldRule Rule, int Rank, bool IsContent, SubfieldStep? Next);
