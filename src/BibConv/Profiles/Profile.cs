using System.Globalization;
using BibConv.Mapping;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Profiles;

/// <summary>The rules of one delivery profile: the files <c>profiles/NAME.csv</c> and <c>profiles/NAME.*.csv</c>.</summary>
internal sealed class Profile
{
    private readonly ILookup<string, Rule> _byFormat;

    private Profile(MappingSet mappings, string name)
    {
        // A user's further rules may test the kinds that the built-in ones define, so those come first.
        var rows = FilesOf(mappings).Where(file => NameOf(file) == name).OrderBy(file => file.Name.Length).SelectMany(file => file.Read(["field", "check", "expected"])).ToList();
        Rules = rows.ConvertAll(row => new Rule(row, mappings));
        for (var i = 0; i < Rules.Count; i++)
        {
            if (Rules[i].KindsTested.Except(Rules[..i].Where(rule => rule.Check == Check.Kind).Select(rule => rule.Expected)).FirstOrDefault() is { } unknown)
                throw rows[i].Error($"no earlier row defines the kind '{unknown}'");
        }

        _byFormat = Rules.ToLookup(rule => rule.Format);
    }

    public List<Rule> Rules { get; }

    public static IEnumerable<string> Names(MappingSet mappings) => FilesOf(mappings).Select(NameOf).Distinct().Order(StringComparer.Ordinal);

    public static Profile Named(MappingSet mappings, string name) => name.Trim().ToLowerInvariant() is var known && Names(mappings).Contains(known)
        ? mappings.Compiled(set => new Profile(set, known), known)
        : throw new ConversionException($"--profile: '{name}' is no profile; the profiles are {string.Join(", ", Names(mappings))}");

    public bool HasRulesFor(string format) => _byFormat.Contains(format);

    /// <summary>Applies the rules for a format. Those that need other records go to <paramref name="defer"/>.</summary>
    public IEnumerable<Finding> Validate(FieldRecord record, string format, Action<Rule>? defer = null)
    {
        var kinds = new HashSet<string>();
        foreach (var rule in _byFormat[format])
        {
            if (!rule.AppliesTo(record, kinds))
                continue;
            if (rule.Check == Check.Say)
                yield return new Finding(ProblemCode.PartlyChecked, rule.IsError, rule.Expected);
            else if (rule.Check is Check.Parent or Check.NoCycle)
                defer?.Invoke(rule);
            else if (rule.Check == Check.Kind && rule.Select(record).Exists(field => field.Values.Exists(rule.Fits)))
                kinds.Add(rule.Expected);
            foreach (var (tag, found) in Violations(rule, record))
                yield return new Finding(ProblemCode.RuleViolated, rule.IsError, rule.Describe(tag, found));
        }
    }

    private static IEnumerable<TableFile> FilesOf(MappingSet mappings) => mappings.FilesOf("profiles");

    private static string NameOf(TableFile file) => Path.GetFileName(file.Name).Split('.')[0];

    private static IEnumerable<(Tag? Tag, string Found)> Violations(Rule rule, FieldRecord record)
    {
        if (rule.Check is Check.Kind or Check.Say or Check.Parent or Check.NoCycle)
            return [];
        var fields = rule.Select(record);
        var values = fields.SelectMany(field => field.Values, (field, value) => (Tag: (Tag?)field.Tag, Value: value)).ToList();
        return rule.Check switch
        {
            Check.Present => values.Exists(each => rule.Fits(each.Value)) ? [] : [(null, Show(values.Select(each => each.Value)))],
            Check.Each => values.Where(each => !rule.Fits(each.Value)).Select(each => (each.Tag, Show([each.Value]))),
            Check.Absent => values.Where(each => rule.Fits(each.Value)).Select(each => (each.Tag, Show([each.Value]))),
            Check.Date => values.Where(each => !EndsInDay(each.Value)).Select(each => (each.Tag, Show([each.Value]))),
            Check.InEach => fields.Where(field => !field.Values.Exists(rule.Fits)).Select(field => ((Tag?)field.Tag, Show(field.Values))),
            Check.Once when rule.Locator.Kind == Mapping.Fields.LocatorKind.Field =>
                values.Count(each => rule.Fits(each.Value)) is > 1 and var count ? [(null, $"{count} of them")] : [],
            Check.Once => fields.Where(field => field.Values.Count(rule.Fits) > 1).Select(field => ((Tag?)field.Tag, $"{Show(field.Values)} in one field")),
            _ => fields.Where(field => field.Values.Exists(rule.Fits) && !HasPartner(field.Tag, field.Values.FindAll(rule.Fits), rule, record))
                .Select(field => ((Tag?)field.Tag, $"{Show(field.Values)} and no partner")),
        };
    }

    /// <summary>Fields with the same number are linked, so a second field of the same tag may lead on to the partner, as in the DNB's deliveries.</summary>
    private static bool HasPartner(Tag tag, List<string> links, Rule rule, FieldRecord record)
    {
        var numbers = links.Select(NumberOf).ToHashSet();
        foreach (var sibling in rule.Select(record).Where(field => field.Tag == tag && field.Values.Exists(link => links.Contains(link))))
            numbers.UnionWith(sibling.Values.Select(NumberOf));
        foreach (ref readonly var field in record.Fields)
        {
            foreach (var subfield in field.Tag == tag ? default : record.SubfieldsOf(field))
            {
                if (subfield.Code == rule.Locator.Code && numbers.Contains(NumberOf(subfield.Value.ToString())))
                    return true;
            }
        }

        return false;
    }

    private static string NumberOf(string link) => link.Split('\\', '.')[0];

    private static bool EndsInDay(string value) => DateOnly.TryParseExact(value.Split(' ')[^1], "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out _);

    private static string Show(IEnumerable<string> values) =>
        string.Join(", ", values.Where(value => value.Length > 0).Take(4).Select(value => $"'{Text.From(value).Excerpt()}'")) is { Length: > 0 } shown ? shown : "nothing";
}
