using System.Text.RegularExpressions;
using BibConv.Mapping;

namespace BibConv.Formats.Pica;

/// <summary>The dialect with the most clues in an input, and by how many it leads.</summary>
internal sealed record DialectGuess(Dialect Dialect, int Lead)
{
    public bool IsUnclear => Lead == 0;

    public bool IsCertain => Lead >= 2;
}

/// <summary>Tells dialects apart by <c>pica-clues.csv</c>: patterns for lines of PICA3 or of PICA plain.</summary>
internal sealed partial class DialectClues
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly bool _isPica3;
    private readonly List<Clue> _clues;

    private DialectClues(MappingSet mappings, bool isPica3)
    {
        _isPica3 = isPica3;
        _clues = mappings.Rows("pica-clues", "syntax", "dialect", "pattern")
            .FindAll(row => row["syntax"].Equals("pica3", StringComparison.OrdinalIgnoreCase) == isPica3)
            .ConvertAll(row => new Clue(Array.ConvertAll(row.Words("dialect"), name => Dialect.Find(name) ?? throw row.Error($"'{name}' is no dialect")), Compile(row), row));
    }

    public static DialectClues Of(MappingSet mappings, bool isPica3) => mappings.Compiled(set => new DialectClues(set, isPica3), isPica3 ? "pica3" : "pica+");

    public DialectGuess Guess(string head)
    {
        var lines = (_isPica3 ? LineStart().Replace(head, "\n$1 ") : AsPlain(head)).Replace('\r', '\n');
        var found = _clues.FindAll(clue => Matches(clue.Pattern, clue.Row, lines));
        var (best, bestScore, nextScore) = (Dialect.All[0], -1, -1);
        foreach (var dialect in Dialect.All)
        {
            var score = found.Count(clue => clue.Dialects.Contains(dialect));
            (best, bestScore, nextScore) = score > bestScore ? (dialect, score, bestScore) : (best, bestScore, Math.Max(nextScore, score));
        }

        return new DialectGuess(best, bestScore - nextScore);
    }

    /// <summary>Respells any PICA+ syntax roughly as PICA plain, which is enough for looking.</summary>
    private static string AsPlain(string head)
    {
        if (head.AsSpan().TrimStart() is ['<', ..])
        {
            return XmlPiece().Replace(head.Replace("&lt;", "<").Replace("&gt;", ">"), match => match.Groups["code"].Success ? $"${match.Groups["code"]}"
                : match.Groups["tag"].Success ? $"\n{match.Groups["tag"]}{(match.Groups["occ"].Success ? "/" + match.Groups["occ"].Value.PadLeft(2, '0') : "")} " : "");
        }

        if (head.AsSpan().TrimStart() is ['[' or '{', ..])
            return JsonSubfield().Replace(JsonField().Replace(head, "\n$1 ").Replace("\"", "\u001F").Replace("\u001F]", "\n"), "$$$1");
        return head.Replace('\u001E', '\n').Replace('\u001D', '\n').Replace('\u001F', '$').Replace('ƒ', '$');
    }

    private static Regex Compile(TableRow row)
    {
        try
        {
            return new Regex($"^(?:{row.Required("pattern")})", RegexOptions.Multiline | RegexOptions.CultureInvariant, Patience);
        }
        catch (ArgumentException error)
        {
            throw row.Error($"the pattern is no regular expression: {error.Message}");
        }
    }

    private static bool Matches(Regex pattern, TableRow row, string lines)
    {
        try
        {
            return pattern.IsMatch(lines);
        }
        catch (RegexMatchTimeoutException)
        {
            throw row.Error("the pattern takes too long");
        }
    }

    [GeneratedRegex(@"(?:^|[\r\n])[ \t]{0,16}([0-9A-Z]{4})[ \t]+")]
    private static partial Regex LineStart();

    [GeneratedRegex("""<[^<>]{0,200}?\b(?:(?:tag|id)=["'](?<tag>\d{3}[A-Z@])["'](?: occ\w*=["'](?<occ>\d+))?|(?:code|id)=["'](?<code>\w)["'])[^<>]*>\s{0,80}|<[^<>]*>\s*""")]
    private static partial Regex XmlPiece();

    [GeneratedRegex("""\[\s*"(\d{3}[A-Z@])"\s*,\s*(?:null|"\d*")""")]
    private static partial Regex JsonField();

    [GeneratedRegex(@"\x1F?,\s{0,80}\x1F(\w)\x1F\s{0,80},\s{0,80}\x1F")]
    private static partial Regex JsonSubfield();

    private sealed record Clue(Dialect[] Dialects, Regex Pattern, TableRow Row);
}
