using System.Collections.Concurrent;
using BibConv.Mapping;
using BibConv.Pipeline;

namespace BibConv.Formats.Rdf;

/// <summary>The prefixes of <c>prefixes.csv</c> for one profile. Writing uses the profile's namespaces; reading knows all, by http and https.</summary>
internal sealed class Vocabulary
{
    public const string Rda = "rda";

    public static readonly string[] Profiles = ["dnb", "dnb-classic", "zdb", Rda];

    private readonly List<(string Prefix, string Namespace)> _all = [];
    private readonly ConcurrentDictionary<string, Term> _named = new();

    private Vocabulary(MappingSet mappings, string profile)
    {
        Profile = profile;
        foreach (var row in mappings.Rows("prefixes", "prefix", "iri"))
        {
            var (prefix, space) = (row.Required("prefix").TrimEnd(':'), row.Required("iri"));
            if (!IsLocalName(prefix) || prefix.StartsWith("xml", StringComparison.OrdinalIgnoreCase))
                throw row.Error($"'{prefix}' is no prefix; use letters, digits and hyphens");
            if (!Iri.TryCreate(space, out _) || space[^1] is not ('/' or '#' or ':'))
                throw row.Error($"'{space}' is no absolute IRI that ends in '/', '#' or ':'");
            _all.Add((prefix, space));
            if (row["profile"].Length == 0 || row.Words("profile").Contains(profile))
                Prefixes.TryAdd(prefix, space);
        }
    }

    public string Profile { get; }

    /// <summary>The prefixes that written documents declare.</summary>
    public SortedList<string, string> Prefixes { get; } = new(StringComparer.Ordinal);

    /// <summary>A term that the code itself uses.</summary>
    public Term this[string name] => Find(name) ?? throw new ConversionException($"prefixes.csv lacks the prefix of {name}");

    public static Vocabulary Of(Settings settings)
    {
        var profile = settings.Options.RdfProfile?.Trim().ToLowerInvariant() ?? Profiles[0];
        return Profiles.Contains(profile)
            ? settings.Mappings.Compiled(mappings => new Vocabulary(mappings, profile), profile)
            : throw new ConversionException($"--rdf-profile: '{settings.Options.RdfProfile}' is no profile; the profiles are {string.Join(", ", Profiles)}");
    }

    /// <summary>True for what may follow a prefix in every syntax, and be the name of an XML element.</summary>
    public static bool IsLocalName(ReadOnlySpan<char> name)
    {
        foreach (var c in name)
        {
            if (!char.IsAsciiLetterOrDigit(c) && c is not ('-' or '_'))
                return false;
        }

        return name.Length > 0 && !char.IsAsciiDigit(name[0]) && name[0] != '-';
    }

    /// <summary>Resolves a table's <c>prefix:name</c> or <c>&lt;IRI&gt;</c>.</summary>
    public Term Resolve(string name, TableRow row) =>
        Find(name) ?? throw row.Error($"'{name}' is neither a name with a prefix from prefixes.csv nor an IRI in angle brackets");

    /// <summary>The term for an IRI from the input. It is made anew each time, so the caller keeps it.</summary>
    public Term TermOf(Iri iri)
    {
        var text = iri.ToString();
        var cut = text.LastIndexOfAny(['/', '#', ':']) + 1;
        foreach (var (prefix, space) in IsLocalName(text.AsSpan(cut)) ? _all : [])
        {
            if (WithoutScheme(space).SequenceEqual(WithoutScheme(text.AsSpan(0, cut))))
                return new Term(iri, $"{prefix}:{text[cut..]}", Prefixes.GetValueOrDefault(prefix) == text[..cut]);
        }

        return new Term(iri, null, hasDeclaredPrefix: false);
    }

    private Term? Find(string name)
    {
        if (_named.TryGetValue(name, out var term))
            return term;
        var text = name is ['<', .. var inner, '>'] ? inner
            : name.Split(':', 2) is [var prefix, var local] && Prefixes.TryGetValue(prefix, out var space) ? space + local
            : name.StartsWith("http", StringComparison.Ordinal) ? name : null;
        return text is not null && Iri.TryCreate(text, out var iri) ? _named.GetOrAdd(name, TermOf(iri)) : null;
    }

    private static ReadOnlySpan<char> WithoutScheme(ReadOnlySpan<char> iri) => iri.StartsWith("https:") ? iri[6..] : iri.StartsWith("http:") ? iri[5..] : iri;
}
