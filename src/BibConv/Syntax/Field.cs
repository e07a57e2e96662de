namespace BibConv.Syntax;

/// <summary>A field's head. Its subfields are <see cref="Count"/> values of the record from <see cref="First"/>.</summary>
internal struct Field
{
    public const short NoOccurrence = -1;

    public Tag Tag;
    public byte Indicator1, Indicator2;

    /// <summary>PICA+ only.</summary>
    public short Occurrence;

    /// <summary>True if the field is one value without a code.</summary>
    public bool IsControl;
    public int First, Count;
}

/// <summary>A subfield, or the whole of a control field.</summary>
internal struct Subfield
{
    /// <summary>0 in a control field.</summary>
    public byte Code;
    public Text Value;

    /// <summary>The ledger's number of the source value: the subfield's own in a record that was read.</summary>
    public int Origin;

    /// <summary>The field's tag, so that a lost value can be named without a search.</summary>
    public Tag Tag;
}
