using System.Text;
using System.Xml;

namespace BibConv.Xslt;

/// <summary>XSLT of any version on Saxon-HE.</summary>
internal sealed class SaxonStylesheet : Stylesheet
{
    private readonly SaxonProcess _saxon;
    private readonly string _uri;
    private readonly CancellationToken _cancellation;

    public SaxonStylesheet(string path, IReadOnlyDictionary<XmlQualifiedName, string> parameters, SaxonProcess saxon, CancellationToken cancellation)
        : base(path)
    {
        (_saxon, _uri, _cancellation) = (saxon, LocalFiles.UriOf(path).AbsoluteUri, cancellation);
        var answer = saxon.Ask(Fields(["compile", _uri, .. parameters.SelectMany(pair => new[] { $"{{{pair.Key.Namespace}}}{pair.Key.Name}", pair.Value })]), cancellation);
        if (Words(answer[0]) != "ok")
            throw new ConversionException($"{path}: the stylesheet cannot be compiled: {Words(answer[1])}");
        Method = Words(answer[1]) switch
        {
            "html" => OutputMethod.Html,
            "text" or "adaptive" => OutputMethod.Text,
            "json" => OutputMethod.Json,
            _ => OutputMethod.Xml,
        };
    }

    public override OutputMethod Method { get; }

    public override Outcome Transform(byte[] document, Uri baseUri)
    {
        var answer = _saxon.Ask([.. Fields(["transform", _uri, baseUri.AbsoluteUri]), document], _cancellation);
        return Words(answer[0]) == "ok" ? new Outcome(answer[1], [.. answer.Skip(2).Select(Words)]) : new Outcome(null, [], Words(answer[1]));
    }

    private static byte[][] Fields(string[] texts) => [.. texts.Select(Encoding.UTF8.GetBytes)];

    private static string Words(byte[] field) => Encoding.UTF8.GetString(field);
}
