using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace BibConv.Xslt;

/// <summary>What must be known of a stylesheet before an engine gets it.</summary>
/// <param name="Version">The highest version of XSLT in the file and its includes.</param>
/// <param name="NeedsWholeInput">True if <c>&lt;?bibconv whole-input?&gt;</c> stands before the root element.</param>
internal sealed record StylesheetFile(decimal Version, bool NeedsWholeInput)
{
    public static readonly XNamespace Xsl = "http://www.w3.org/1999/XSL/Transform";

    public static StylesheetFile Read(string path)
    {
        if (!File.Exists(path))
            throw new ConversionException($"{path}: no such stylesheet");
        try
        {
            var uri = LocalFiles.UriOf(path);
            var document = LocalFiles.Load(uri);
            if (document.Root!.Name.Namespace != Xsl && document.Root.Attribute(Xsl + "version") is null)
                throw new ConversionException($"{path}: is no XSLT stylesheet; its root element is <{document.Root.Name.LocalName}>");
            return new StylesheetFile(VersionOf(document.Root, uri, [uri]),
                document.Nodes().OfType<XProcessingInstruction>().Any(node => node.Target == "bibconv" && node.Data.Trim() == "whole-input"));
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            throw new ConversionException($"{path}: the stylesheet cannot be read: {error.Message}", error);
        }
    }

    private static decimal VersionOf(XElement root, Uri uri, HashSet<Uri> seen)
    {
        var stated = root.Attribute(root.Name.Namespace == Xsl ? "version" : Xsl + "version")?.Value;
        var version = decimal.TryParse(stated, NumberStyles.Number, CultureInfo.InvariantCulture, out var number) ? number : 1;
        foreach (var href in root.Elements(Xsl + "include").Concat(root.Elements(Xsl + "import")).Attributes("href"))
        {
            try
            {
                if (Uri.TryCreate(uri, href.Value, out var included) && seen.Add(included))
                    version = Math.Max(version, VersionOf(LocalFiles.Load(included).Root!, included, seen));
            }
            catch (Exception error) when (IsUnreadable(error))
            {
                // The engine reports it with its line, or has a use-when that does without it.
            }
        }

        return version;
    }

    private static bool IsUnreadable(Exception error) => error is XmlException or IOException or UnauthorizedAccessException or UriFormatException;
}
