using System.Text;
using BibConv.Reporting;

namespace BibConv.Web;

/// <summary>The embedded files of <c>Assets/</c>.</summary>
internal static class Asset
{
    /// <summary>What the server's pages add to the look of <see cref="HtmlPage"/>.</summary>
    public static Html Style { get; } = $"<style>\n{Html.Verbatim(Encoding.UTF8.GetString(Bytes("site.css")))}</style>";

    public static byte[] Bytes(string name)
    {
        using var stream = typeof(Asset).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
