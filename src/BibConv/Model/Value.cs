namespace BibConv.Model;

/// <summary>One part of a statement. It remembers where it came from and whether a writer took it, which is all the ledger needs.</summary>
internal sealed class Value(Statement owner)
{
    /// <summary>The origin of a value that was inferred rather than read.</summary>
    public const int Inferred = -1;

    public Part Part
    {
        get;
        set
        {
            field = value;
            owner.PartBits |= value.Bit;
        }
    } = Parts.Value;

    /// <summary>The text, for looking at. To put it in the output, use <see cref="Take"/>.</summary>
    public Text Text { get; set; }

    /// <summary>The index of the source value in its native record.</summary>
    public int Origin { get; set; }

    public bool IsCarried { get; set; }

    public Text Take()
    {
        IsCarried = true;
        return Text;
    }
}
