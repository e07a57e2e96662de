using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>
/// Neighbouring fields that make one statement, such as a name in 100 and its authority number in 102. Where a group may repeat, it does so
/// under further numbers (104 and 106), which are its slots. The tables name only the fields of the first slot.
/// </summary>
internal sealed record MabGroup(int First, int Size, int Slots)
{
    public static readonly MabGroup Persons = new(100, 4, 25), Bodies = new(200, 4, 25), Publishers = new(410, 5, 2), Wholes = new(451, 10, 5);
    public static readonly MabGroup Reproducers = new(611, 3, 2), Chains = new(900, 5, 10);

    private static readonly MabGroup Set = new(89, 2, 1);
    private static readonly MabGroup?[] ByNumber = Index(
        Persons, Bodies, Publishers, Wholes, Reproducers, Chains, Set, new(37, 2, 1), new(340, 4, 4), new(433, 5, 1), new(590, 10, 1), new(617, 1, 2),
        new(621, 6, 2), new(646, 1, 1), new(647, 1, 1), new(750, 3, 3));

    public static MabGroup? Of(Tag tag) => MabTags.Number(tag) is >= 0 and var number ? ByNumber[number] : null;

    /// <summary>The tag that the field would have in the first slot.</summary>
    public static Tag Fold(Tag tag) => Of(tag) is { } group ? group.Move(tag, 0) : tag;

    /// <summary>The tag of the field that a statement was first read from; the default if it was inferred.</summary>
    public static Tag SourceOf(Statement statement, FieldRecord record)
    {
        foreach (var value in statement.Values)
        {
            if (value.Origin >= 0)
                return new Tag((uint)(record.KeyOf(value.Origin) >> 8));
        }

        return default;
    }

    public static bool InOneSlot(Tag one, Tag other) => Of(one) is { } group && ReferenceEquals(group, Of(other)) && group.SlotOf(one) == group.SlotOf(other);

    public int SlotOf(Tag tag) => Slots == 1 ? 0 : (MabTags.Number(tag) - First) / Size;

    public Tag Move(Tag tag, int slot) => MabTags.Of(MabTags.Number(tag) + ((slot - SlotOf(tag)) * Size), MabTags.Indicator(tag));

    private static MabGroup?[] Index(params MabGroup[] groups)
    {
        var index = new MabGroup?[1000];
        foreach (var group in groups)
            index.AsSpan(group.First, group.Size * group.Slots).Fill(group);
        // The number of a volume's set stands apart from its numbering, and 418 is a statement in itself.
        (index[10], index[418]) = (Set, null);
        return index;
    }
}
