using System.Text;
using System.Text.RegularExpressions;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using VDS.RDF.JsonLd;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>Expands the node objects of JSON-LD under their document's context. Items that come before the context wait on disk.</summary>
internal sealed partial class JsonLdFeed(OpenInput input, Settings settings, Grouper grouper) : ParsedFeed(input, settings, grouper)
{
    private const int Memory = 1 << 20;

    private readonly int _sizeLimit = settings.Options.MaxRecordSize;
    private readonly StringBuilder _members = new();
    private Spool _waiting = new(Memory);
    private Origin _membersOrigin;
    private string? _context;

    public static Likelihood Detect(ReadOnlySpan<byte> head) =>
        !Sniffing.IsJson(head) ? Likelihood.No
        : head.IndexOf("\"@context\""u8) >= 0 || head.IndexOf("\"@graph\""u8) >= 0 || head.IndexOf("\"@id\""u8) >= 0 ? Likelihood.Certain : Likelihood.No;

    public static RecordSource Open(OpenInput input, Settings settings) =>
        new RdfSource(input, settings, new JsonLdFramer(input, settings), grouper => new JsonLdFeed(input, settings, grouper));

    public override void Complete() => EndDocument();

    public override void Dispose()
    {
        _waiting.Dispose();
        base.Dispose();
    }

    protected override void Accept(string text, Origin origin)
    {
        if (text == "}")
            EndDocument();
        else if (text.StartsWith("\"@context\"", StringComparison.Ordinal) && _context is null && origin.Fault is not { IsError: true })
            _context = text;
        else if (text.StartsWith('"'))
            AddMember(text, origin);
        else if (_context is null || _waiting.Length > 0)
            new Block(0, origin, IsUnparsed: true, default, default, Text.From(text)).Write(_waiting);
        else
            Enqueue(text, origin);
    }

    protected override string? Parse(IEnumerable<string> pieces)
    {
        // A named graph for each piece keeps them apart in the result.
        var graphs = string.Join(',', pieces.Select(piece => $"{{\"@id\":\"{TripleCollector.Boundary}\",\"@graph\":[{piece}]}}"));
        using var json = new JsonTextReader(new StringReader(Enclose(graphs))) { DateParseHandling = DateParseHandling.None, MaxDepth = JsonText.MaxDepth + 8 };
        var document = JToken.ReadFrom(json, new JsonLoadSettings { DuplicatePropertyNameHandling = DuplicatePropertyNameHandling.Error, LineInfoHandling = LineInfoHandling.Ignore });
        if (document is JContainer all && all.Descendants().OfType<JProperty>().FirstOrDefault(IsRemoteContext) is { } remote)
            throw new InvalidDataException($"its context is elsewhere and is never fetched; put it into the file: {remote.Value.ToString(Formatting.None)}");

        var warnings = new List<JsonLdProcessorWarning>();
        var options = new JsonLdProcessorOptions
        {
            Base = BaseIri is null ? null : new Uri(BaseIri),
            SafeMode = true,
            DocumentLoader = (address, _) => throw new InvalidDataException($"{address} is never fetched"),
        };
        foreach (var graph in JsonLdProcessor.Expand(document, options, warnings))
        {
            new ExpandedJsonLd(Triples).AddNode((JObject)graph);
            Triples.EndPiece();
        }

        return warnings is [var first, ..] ? $"something in the record gives no triple, and was left out: {first.Message}" : null;
    }

    protected override string Enclose(string piece) => $"{{{_context}{(_context is null ? "" : ",\n")}\"@graph\": [\n{piece}\n]}}\n";

    protected override (string Subject, IEnumerable<string> Parts) Guess(string piece) =>
        (Subject().Match(piece) is { Success: true } subject ? Spell(subject) : "", Part().Matches(piece).Select(Spell));

    private static bool IsRemoteContext(JProperty property) =>
        property.Name is "@context" or "@import" && (property.Value.Type == JTokenType.String || (property.Value is JArray list && list.Any(item => item.Type == JTokenType.String)));

    [GeneratedRegex("""^\{[^{]*?"@?id"\s*:\s*"(?<node>[^"\s]*)""")]
    private static partial Regex Subject();

    [GeneratedRegex("""(?:"(?<node>_:[^"\s]+)|describedby"[^"]*"@id"\s*:\s*"(?<node>[^"\s]*))""")]
    private static partial Regex Part();

    private string Spell(Match match) => new ExpandedJsonLd(Triples).Spell(match.Groups["node"].Value);

    /// <summary>The members of an outer object make a node object of their own.</summary>
    private void AddMember(string text, Origin origin)
    {
        _membersOrigin = _members.Length == 0 ? origin : _membersOrigin with { Fault = origin.Fault is { IsError: true } ? origin.Fault : _membersOrigin.Fault ?? origin.Fault };
        if (_members.Length + text.Length <= _sizeLimit)
            _members.Append(_members.Length == 0 ? "{" : ",\n").Append(text);
        else
            _membersOrigin = _membersOrigin with { Fault = Finding.Error(ProblemCode.RecordTooLarge, $"the object is larger than {_sizeLimit} bytes; --max-record-size raises the limit") };
    }

    private void EndDocument()
    {
        var arena = new Arena();
        for (long position = 0; position < _waiting.Length; arena.Reset())
        {
            var item = Block.Read(_waiting, ref position, arena);
            Enqueue(item.Content.ToString(), item.Origin);
        }

        if (_members.Length > 0)
            Enqueue($"{_members}}}", _membersOrigin);
        Flush();
        _waiting.Dispose();
        (_waiting, _context, _members.Length) = (new Spool(Memory), null, 0);
        Triples.Document++;
    }
}
