namespace BibConv.Model;

/// <summary>International Standard Book Numbers.</summary>
internal static class Isbn
{
    /// <summary>The 10 or 13 characters without hyphens and blanks, with a capital X; empty if the text has another shape. The check digit is not judged.</summary>
    public static Text Compact(Text text, Arena arena)
    {
        if (text.IsDigits)
            return text.Length is 10 or 13 ? text : default;
        var target = arena.Allocate(text.Length, out var compact);
        var length = 0;
        foreach (var b in text.Span)
        {
            if (b is not ((byte)'-' or (byte)' '))
                target[length++] = b == 'x' ? (byte)'X' : b;
        }

        return length is 10 or 13 && compact[..(length == 10 && compact[9] == 'X' ? 9 : length)].IsDigits ? compact[..length] : default;
    }

    /// <summary>Makes a value compact, and keeps its printed form beside it if that differs.</summary>
    public static void SetPrintedApart(Statement statement, Value? value)
    {
        if (value is null || Compact(value.Text, statement.Owner.Arena) is not { IsEmpty: false } compact || compact == value.Text)
            return;
        statement.Add(Parts.Display, value.Text, value.Origin);
        value.Text = compact;
    }
}
