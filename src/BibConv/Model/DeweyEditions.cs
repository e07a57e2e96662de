namespace BibConv.Model;

/// <summary>German catalogues label an edition of the DDC <c>DDC22ger</c>, and the model has <c>22/ger</c>. Any other text stays as it is.</summary>
internal static class DeweyEditions
{
    public static Text FromLabel(Text text, Arena arena) =>
        text.StartsWith("DDC"u8) && text.Length == 8 && text[3..5].IsDigits ? arena.Concat(text[3..5], "/"u8, text[5..]) : text;

    public static Text ToLabel(Text text, Arena arena) =>
        text.Length == 6 && text[..2].IsDigits && text[2] == '/' ? arena.Concat("DDC"u8, text[..2], text[3..]) : text;
}
