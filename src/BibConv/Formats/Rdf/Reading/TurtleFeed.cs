using System.Text.RegularExpressions;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Syntax;
using VDS.RDF.Parsing;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>Parses the statements of Turtle under the directives before them.</summary>
internal sealed partial class TurtleFeed(OpenInput input, Settings settings, Grouper grouper) : ParsedFeed(input, settings, grouper)
{
    private readonly Dictionary<string, string> _prefixes = [];
    private string? _base;

    public static Likelihood Detect(ReadOnlySpan<byte> head)
    {
        head = head[TurtleFramer.SkipSpace(head, 0, isLast: true)..];
        if (TurtleFramer.StartsDirective(head) && head[..Math.Min(head.Length, 200)].Contains((byte)'<'))
            return Likelihood.Certain;
        return !Sniffing.IsXml(head) && Statement().IsMatch(Text.Excerpt(head)) ? Likelihood.Likely : Likelihood.No;
    }

    public static RecordSource Open(OpenInput input, Settings settings) =>
        new RdfSource(input, settings, new TurtleFramer(input, settings), grouper => new TurtleFeed(input, settings, grouper));

    protected override void Accept(string text, Origin origin)
    {
        if (Directive().Match(text) is not { Success: true } directive)
        {
            Enqueue(text, origin);
            return;
        }

        Flush();
        var iri = directive.Groups["iri"].Value;
        if (!iri.Contains(':') && Uri.TryCreate(_base ?? BaseIri, UriKind.Absolute, out var outer) && Uri.TryCreate(outer, iri, out var resolved))
            iri = resolved.AbsoluteUri;
        if (directive.Groups["prefix"] is { Success: true } prefix)
            _prefixes[prefix.Value] = iri;
        else
            _base = iri;
    }

    protected override string? Parse(IEnumerable<string> pieces)
    {
        var boundary = $"\n<{TripleCollector.Boundary}> a <{TripleCollector.Boundary}> .\n";
        new TurtleParser(TurtleSyntax.W3C, validateIris: false)
            .Load(Triples, new StringReader(IriShield.InTurtle(Directives(string.Join(boundary, pieces), _base ?? BaseIri ?? IriShield.NoBase, " ")) + boundary), TripleCollector.Uris);
        return null;
    }

    protected override string Enclose(string piece) => Directives(piece, _base, "\n") + "\n";

    protected override (string Subject, IEnumerable<string> Parts) Guess(string piece) =>
        (Spell(Subject().Match(piece).Value), Part().Matches(piece).Select(part => Spell(part.Groups["node"].Value)));

    [GeneratedRegex("""^(?i:@?prefix\s*(?<prefix>[^\s:<]*):|@?base)\s*<(?<iri>[^\s<>"{}|^`]*)>\s*\.?\z""")]
    private static partial Regex Directive();

    [GeneratedRegex(@"^(<[a-zA-Z][a-zA-Z0-9+.-]*:[^\s<>]*(>\s*(<|a\s)|\.\.\.$)|_:\S+\s+(<|a\s)|\[\]?\s*(<|a\s))")]
    private static partial Regex Statement();

    [GeneratedRegex(@"^(<[^\s<>]*>|[\w-]*:[^\s<""]*)")]
    private static partial Regex Subject();

    [GeneratedRegex(@"(?<node>_:[\w-]+)|describedby>?\s*(?<node><[^\s<>]*>)")]
    private static partial Regex Part();

    /// <summary>Puts the directives before statements. Prefixes that they cannot use are left out, since a file may declare thousands.</summary>
    private string Directives(string statements, string? baseIri, string separator)
    {
        var used = _prefixes.Where(prefix => statements.Contains(prefix.Key + ":", StringComparison.Ordinal)).Select(prefix => $"@prefix {prefix.Key}: <{prefix.Value}> .{separator}");
        return (baseIri is null ? "" : $"@base <{baseIri}> .{separator}") + string.Concat(used) + statements;
    }

    private string Spell(string node) => node.Split(':', 2) switch
    {
        ["_", var label] => Triples.BlankOf(label),
        [var prefix, var local] when _prefixes.TryGetValue(prefix, out var space) => TripleCollector.IriOf(space + local),
        _ => node,
    };
}
