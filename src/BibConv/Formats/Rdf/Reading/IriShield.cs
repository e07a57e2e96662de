using System.Text.RegularExpressions;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>
/// dotNetRDF respells each IRI as <see cref="Uri"/> does (<c>http://example.org</c> gains a slash, <c>%7E</c> becomes a tilde), which in RDF is
/// another IRI. So absolute IRIs pass it behind a scheme of our own, and percent signs as a word that no input holds.
/// </summary>
internal static partial class IriShield
{
    private static readonly string Scheme = $"x{Guid.NewGuid():N}"[..13] + ":", Percent = $"p{Guid.NewGuid():N}"[..13];

    /// <summary>The base of a document that has none. It is taken off again, so that the reader can deal with the relative IRI.</summary>
    public static string NoBase { get; } = $"http://{Guid.NewGuid():N}.invalid/";

    public static string InTurtle(string text) =>
        TurtlePercent().Replace(TurtleIri().Replace(text, "<" + Scheme), percent => percent.Value == @"\\" ? percent.Value : Percent);

    public static string InXml(string text) => XmlIri().Replace(text, "$0" + Scheme).Replace("%", Percent, StringComparison.Ordinal);

    public static string IriOf(Uri uri) => TextOf(Uri.UnescapeDataString(uri.OriginalString)).Replace(NoBase, "", StringComparison.Ordinal);

    /// <summary>Restores a text, in which something may have looked like an IRI.</summary>
    public static string TextOf(string text) => text.Replace(Scheme, "", StringComparison.Ordinal).Replace(Percent, "%", StringComparison.Ordinal);

    [GeneratedRegex(@"(?<!^@base )<(?=[a-zA-Z][a-zA-Z0-9+.-]*:)")]
    private static partial Regex TurtleIri();

    [GeneratedRegex(@"\\\\|\\?%")]
    private static partial Regex TurtlePercent();

    [GeneratedRegex("""(?:about|resource|datatype)\s*=\s*["'](?=\s*[a-zA-Z][a-zA-Z0-9+.-]*:)""")]
    private static partial Regex XmlIri();
}
