using System.Net;
using System.Security;
using System.Text.RegularExpressions;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Syntax;
using VDS.RDF.Parsing;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>Parses the descriptions of RDF/XML under their <c>rdf:RDF</c>. The documents made here have no DTD, so no entity can be declared.</summary>
internal sealed partial class RdfXmlFeed(OpenInput input, Settings settings, Grouper grouper) : ParsedFeed(input, settings, grouper)
{
    private const string Rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

    private string _start = "", _end = "";
    private Envelope? _envelope;

    protected override bool IsXml => true;

    public static Likelihood Detect(ReadOnlySpan<byte> head)
    {
        if (!Sniffing.IsXml(head))
            return Likelihood.No;
        XmlTag.Find(Sniffing.FindStartTag(head, default), 0, out var root);
        if (Sniffing.RootName(head) == "RDF" || RdfXmlFramer.IsDescription(root))
            return Likelihood.Certain;
        if (!Sniffing.FindStartTag(head, "RDF"u8).IsEmpty || head.IndexOf("&lt;rdf:RDF"u8) >= 0
            || XmlTag.Attribute(Sniffing.FindStartTag(head, "request"u8), "metadataPrefix"u8).SequenceEqual("RDFxml"u8))
        {
            return Likelihood.Likely;
        }

        return Sniffing.IsEnvelope(head) ? Likelihood.Possible : Likelihood.No;
    }

    public static RecordSource Open(OpenInput input, Settings settings) =>
        new RdfSource(input, settings, new RdfXmlFramer(input, settings), grouper => new RdfXmlFeed(input, settings, grouper));

    protected override void Accept(string text, Origin origin)
    {
        if (Root().Match(text) is not { Success: true } root)
        {
            Enqueue(text, text.Length == 0 ? origin : origin with { Scope = _envelope is null ? 0 : Triples.Document, Envelope = _envelope });
            return;
        }

        Flush();
        Triples.Document++;
        (_start, _end, _envelope) = (text.ReplaceLineEndings(" "), $"</{root.Groups[1].Value}>", origin.Envelope);
    }

    protected override string? Parse(IEnumerable<string> pieces)
    {
        var boundary = $"<rdf:Description xmlns:rdf=\"{Rdf}\" rdf:about=\"{TripleCollector.Boundary}\" rdf:value=\"1\"/>";
        var start = _start.Contains("xml:base", StringComparison.Ordinal) ? _start : $"{_start[..^1]} xml:base=\"{SecurityElement.Escape(BaseIri ?? IriShield.NoBase)}\">";
        // dotNetRDF refuses a literal whose text is interrupted by a comment or a CDATA section.
        var body = Interruption().Replace(string.Join(boundary, pieces), match => match.Value[2] == '[' ? SecurityElement.Escape(match.Value[9..^3]) : "");
        var document = IriShield.InXml($"{start}{body}{boundary}{_end}");
        new RdfXmlParser(RdfXmlParserMode.Streaming).Load(Triples, new StringReader(document), TripleCollector.Uris);
        return null;
    }

    protected override string Enclose(string piece) => $"{_start}\n{piece}\n{_end}\n";

    protected override (string Subject, IEnumerable<string> Parts) Guess(string piece) =>
        (Subject().Match(piece) is { Success: true } subject ? Spell(subject) : "", Part().Matches(piece).Select(Spell));

    [GeneratedRegex(@"<!\[CDATA\[.*?\]\]>|<!--.*?-->|<\?.*?\?>", RegexOptions.Singleline)]
    private static partial Regex Interruption();

    [GeneratedRegex(@"^<((?:[^\s:>]+:)?RDF)[\s>]")]
    private static partial Regex Root();

    [GeneratedRegex("""^<[^>]*?:(?:about|(?<blank>nodeID))\s*=\s*["'](?<node>[^"']*)""")]
    private static partial Regex Subject();

    [GeneratedRegex("""(?:describedby\s+\w+:resource|:(?<blank>nodeID))\s*=\s*["'](?<node>[^"']*)""")]
    private static partial Regex Part();

    private string Spell(Match match) =>
        match.Groups["blank"].Success ? Triples.BlankOf(match.Groups["node"].Value) : TripleCollector.IriOf(WebUtility.HtmlDecode(match.Groups["node"].Value));
}
