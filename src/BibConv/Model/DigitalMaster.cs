namespace BibConv.Model;

/// <summary>In the model the dates of a digital master are its original's, and its own year belongs to the reproduction.</summary>
internal static class DigitalMaster
{
    /// <summary>Rearranges coded dates that give the master's year first and then the original's.</summary>
    public static void MoveOwnYear(Description description, Value own, Value original)
    {
        if (OwnYear(description).IsEmpty)
            description.FindOrAdd(Elements.Reproduction).Add(Parts.Date, own.Text, own.Origin);
        own.Text = original.Text;
        description.Resource.Remove(original);
        description.Resource.Set(Parts.DateType, "s"u8);
    }

    /// <summary>Empty if no reproduction has a year.</summary>
    public static Text OwnYear(Description description)
    {
        foreach (var statement in description.Statements)
        {
            if (statement.Element == Elements.Reproduction && Display.Year(statement[Parts.Date]) is { IsEmpty: false } year)
                return year;
        }

        return default;
    }
}
