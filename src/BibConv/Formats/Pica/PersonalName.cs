namespace BibConv.Formats.Pica;

/// <summary>A name in one piece, <c>Goethe, Johann Wolfgang {von</c>, and its surname, forename and prefix.</summary>
internal static class PersonalName
{
    public static Text Compose(Text surname, Text forename, Text prefix, Arena arena)
    {
        var name = arena.Begin();
        name.Append(surname.Trim());
        name.AppendItem(", "u8, forename.Trim());
        for (prefix = prefix.Trim(); !prefix.IsEmpty;)
        {
            prefix.Split(" "u8, out var word, out prefix);
            name.AppendItem(" {"u8, word);
        }

        return name.End();
    }

    /// <summary>Takes the prefix off the end of a name.</summary>
    public static Text SplitPrefix(ref Text name, Arena arena)
    {
        if (!name.Split(" {"u8, out var head, out var rest) || rest.Span.Count((byte)' ') != rest.Span.Count(" {"u8))
            return default;
        var prefix = arena.Begin();
        for (name = head; !rest.IsEmpty;)
        {
            rest.Split(" {"u8, out var word, out rest);
            prefix.AppendItem(" "u8, word);
        }

        return prefix.End();
    }
}
