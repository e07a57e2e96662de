using System.Xml;
using System.Xml.Linq;

namespace BibConv.Xslt;

/// <summary>Gives stylesheets their includes, DTDs and documents from local files, and from nowhere else.</summary>
/// <param name="load">Makes what the processor gets for an include or a document.</param>
internal sealed class LocalFiles(Func<Uri, object>? load = null) : XmlResolver
{
    private static readonly XmlReaderSettings Settings = new() { DtdProcessing = DtdProcessing.Parse, XmlResolver = new LocalFiles(), CloseInput = true };

    /// <summary>The URI of a path. <see cref="Uri"/> alone would take a percent sign in a name for an escape.</summary>
    public static Uri UriOf(string path) =>
        new("file:///" + string.Join('/', Path.GetFullPath(path).Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString)).Replace("%3A", ":").TrimStart('/'));

    public static XmlReader Read(Uri uri) => XmlReader.Create(Open(uri), Settings, uri.AbsoluteUri);

    public static XDocument Load(Uri uri)
    {
        using var reader = Read(uri);
        return XDocument.Load(reader, LoadOptions.PreserveWhitespace | LoadOptions.SetBaseUri | LoadOptions.SetLineInfo);
    }

    public override object GetEntity(Uri absoluteUri, string? role, Type? ofObjectToReturn) => load is null ? Open(absoluteUri) : load(absoluteUri);

    private static FileStream Open(Uri uri) =>
        uri is { IsFile: true, IsUnc: false } ? File.OpenRead(uri.LocalPath) : throw new IOException($"{uri.OriginalString} is no local file, and stylesheets have no network access");
}
