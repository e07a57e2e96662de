namespace BibConv;

/// <summary>How letters with accents are spelled in the output.</summary>
public enum UnicodeForm
{
    /// <summary>As in the input.</summary>
    Keep,

    /// <summary>Composed, as the web and most programs expect.</summary>
    Nfc,

    /// <summary>Decomposed, as the Deutsche Nationalbibliothek delivers.</summary>
    Nfd,
}
