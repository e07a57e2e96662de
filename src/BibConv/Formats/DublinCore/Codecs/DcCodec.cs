using BibConv.Mapping;
using BibConv.Model;

namespace BibConv.Formats.DublinCore.Codecs;

/// <summary>How one row's text is composed and taken apart. Instances have no state and are shared by all workers.</summary>
internal abstract class DcCodec(DcRule rule)
{
    private static readonly Dictionary<string, Func<DcRule, MappingSet, DcCodec>> ForValues = new(StringComparer.OrdinalIgnoreCase)
    {
        [""] = (rule, _) => new TextCodec(rule),
        ["after"] = (rule, _) => new AfterCodec(rule),
        ["word"] = (rule, _) => new WordCodec(rule),
        ["address"] = (rule, _) => new ShapeCodec(rule, text => text.StartsWith("http"u8) && text.Contains("://"u8) && !text.Contains(" "u8)),
        ["media-type"] = (rule, _) => new ShapeCodec(rule, text => text.Split("/"u8, out var type, out Text _) && type.ToString() is "application" or "text" or "image" or "audio" or "video"),
        ["language"] = (rule, mappings) => new LanguageCodec(rule, mappings),
        ["subject-group"] = (rule, mappings) => new SubjectGroupCodec(rule, mappings),
        ["issn"] = (rule, _) => new IssnCodec(rule),
        ["resolver"] = (rule, _) => new ResolverCodec(rule),
    };

    private static readonly Dictionary<string, Func<DcRule, MappingSet, DcCodec>> ForStatements = new(StringComparer.OrdinalIgnoreCase)
    {
        ["title"] = (rule, _) => new TitleCodec(rule),
        ["agent"] = (rule, _) => new AgentCodec(rule),
        ["heading"] = (rule, _) => new HeadingCodec(rule),
        ["publisher"] = (rule, _) => new PublisherCodec(rule),
        ["date"] = (rule, _) => new DateCodec(rule),
        ["isbn"] = (rule, _) => new IsbnCodec(rule),
        ["own-id"] = (rule, _) => new OwnIdCodec(rule),
        ["part-of"] = (rule, mappings) => new PartOfCodec(rule, mappings),
    };

    protected DcRule Rule => rule;

    /// <summary>The words after the codec's name.</summary>
    protected string[] Arguments => rule.Row.Cells.Words("codec")[1..];

    public static DcCodec Create(DcRule rule, MappingSet mappings)
    {
        var name = rule.Row.Cells.Words("codec").FirstOrDefault("");
        var codecs = rule.Target.Part is null ? ForStatements : ForValues;
        return codecs.TryGetValue(name, out var create) ? create(rule, mappings) : throw rule.Row.Error(
            $"'{name}' is no codec for {(rule.Target.Part is null ? "a whole element; name a part in the target" : "a part")}; there are {string.Join(", ", codecs.Keys.Where(key => key.Length > 0))}");
    }

    /// <summary>Emits what earlier rows have left of a statement, and takes the values that it uses. False if there is nothing.</summary>
    public abstract bool Write(DcCrosswalk dc, Statement statement);

    /// <summary>Reads the text of the element at <paramref name="origin"/>; false leaves it to the next row.</summary>
    public abstract bool Read(DcCrosswalk dc, Text text, int origin);

    protected Statement Open(DcCrosswalk dc) => rule.Target.Open(dc.Description);
}
