using System.Runtime.CompilerServices;

namespace BibConv.Model;

/// <summary>One part of a statement. It remembers where it came from and whether a writer took it, which is all the ledger needs.</summary>
internal sealed class Value(Statement owner)
{
    /// <summary>The origin of a value that was inferred rather than read.</summary>
    public const int Inferred = -1;

    private Part _part = Parts.Value;

    public Part Part
    {
        get => _part;
        set
        {
            _part = value;
            owner.NoteRenamed(value);
        }
    }

    /// <summary>The text, for looking at. To put it in the output, use <see cref="Take"/>.</summary>
    public Text Text { get; set; }

    /// <summary>The index of the source value in its native record.</summary>
    public int Origin { get; set; }

    public bool IsCarried { get; set; }

    /// <summary>For its statement, which uses the value anew.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset(Part part, Text text, int origin)
    {
        _part = part;
        Text = text;
        Origin = origin;
        IsCarried = false;
    }

    public Text Take()
    {
        IsCarried = true;
        return Text;
    }
}
