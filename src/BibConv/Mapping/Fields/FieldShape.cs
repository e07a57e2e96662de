using BibConv.Model;

namespace BibConv.Mapping.Fields;

/// <summary>One way to write a statement as a field: a head row, which gives tag, conditions and constants, and the rows for its parts.</summary>
internal sealed class FieldShape
{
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
        Subfields = [.. subfields.Select((rule, rank) => (rule.Target.Part!, rule, schema.IsOrdered(rule.Target.Element, rule.Target.Part!) ? orderedRank : rank))];
        PartBits = subfields.Aggregate(0UL, (bits, rule) => bits | rule.Target.Part!.Bit);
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

    /// <summary>Subfields are written in order of rank, which is the table's order.</summary>
    public (Part Part, FieldRule Rule, int Rank)[] Subfields { get; }

    /// <summary>All shapes: more constants first, then fields with a row of their own, then in table order.</summary>
    public static IEnumerable<FieldShape> Compile(List<FieldRule> rules, ModelSchema schema)
    {
        var writing = rules.FindAll(rule => rule.Row.Writes);
        var byTag = writing.ToLookup(rule => (int)rule.Tag.Packed);
        var heads = writing.FindAll(rule => rule.Locator.Kind == LocatorKind.Field);
        foreach (var rule in writing)
        {
            if (rule.Locator.Kind == LocatorKind.Subfield && !heads.Exists(head => head.Tag == rule.Tag && Serves(rule, head)))
                heads.Add(rule);
        }

        return heads.OrderByDescending(head => head.Target.Constants.Length).Select(head => new FieldShape(head, byTag[(int)head.Tag.Packed], schema));
    }

    private static bool Serves(FieldRule rule, FieldRule head) =>
        rule.Target.Element == head.Target.Element && rule.SharesOccurrence(head) && (rule.Target.Constants.Length == 0 || rule.Target.HasSameConstants(head.Target));
}
