using BibConv.Mapping;
using BibConv.Model;

namespace BibConv.Formats.Rdf.Codecs;

/// <summary>What a codec is made from: its row, and the words after its name in the codec cell.</summary>
internal sealed record CodecSite(RdfRule Rule, string[] Arguments, Vocabulary Vocabulary, MappingSet Mappings)
{
    public string Argument => Arguments.Length > 0 ? Arguments[0] : throw Rule.Row.Error("the codec needs a word after its name");

    public Term TermArgument => Vocabulary.Resolve(Argument, Rule.Row.Cells);
}

/// <summary>How one row's objects are shaped, in both directions. Instances have no state and are shared by all workers.</summary>
internal abstract class RdfCodec(CodecSite site)
{
    /// <summary>The codecs of rows whose target is a part.</summary>
    private static readonly Dictionary<string, Func<CodecSite, RdfCodec>> ForValues = new(StringComparer.OrdinalIgnoreCase)
    {
        [""] = site => new LiteralCodec(site),
        ["merged"] = site => new MergedCodec(site),
        ["unless-set"] = site => new UnlessSetCodec(site),
        ["except"] = site => new ExceptCodec(site),
        ["cataloguing-language"] = site => new CataloguingLanguageCodec(site),
        ["typed"] = site => new TypedCodec(site),
        ["date"] = site => new DateCodec(site, DateCodec.Form.Date),
        ["date-time"] = site => new DateCodec(site, DateCodec.Form.DateTime),
        ["day-start"] = site => new DateCodec(site, DateCodec.Form.DayStart),
        ["iri"] = site => new AddressCodec(site, readsText: true),
        ["iri-only"] = site => new AddressCodec(site, readsText: false),
        ["under"] = site => new NamespaceCodec(site),
        ["institution"] = site => new InstitutionCodec(site),
        ["list"] = site => new ListCodec(site),
        ["authority"] = site => new AuthorityCodec(site),
        ["dewey"] = site => new DeweyCodec(site),
        ["isbn"] = site => new IsbnCodec(site),
        ["terms"] = site => new TermsCodec(site),
        ["resolver"] = site => new ResolverCodec(site),
        ["role"] = site => new RoleCodec(site),
        ["current"] = site => new CurrentPublisherCodec(site),
        ["other-id"] = site => new OtherIdCodec(site),
    };

    /// <summary>The codecs of rows whose target is a whole element.</summary>
    private static readonly Dictionary<string, Func<CodecSite, RdfCodec>> ForStatements = new(StringComparer.OrdinalIgnoreCase)
    {
        ["constant"] = site => new ConstantCodec(site),
        ["join"] = site => new JoinCodec(site),
        ["heading"] = site => new HeadingCodec(site),
        ["node"] = site => new NodeCodec(site),
        ["own-id"] = site => new OwnIdCodec(site),
        ["qualified-id"] = site => new QualifiedIdCodec(site),
        ["about"] = site => new AboutCodec(site),
        ["same-as"] = site => new SameAsCodec(site),
        ["title"] = site => new TitleCodec(site),
        ["other-title"] = site => new OtherTitleCodec(site),
        ["part-levels"] = site => new PartLevelsCodec(site),
        ["agent"] = site => new AgentCodec(site),
        ["agent-list"] = site => new AgentListCodec(site),
        ["imprint"] = site => new ImprintCodec(site),
        ["statement"] = site => new PlaceAndNameCodec(site),
        ["issued"] = site => new IssuedCodec(site),
        ["projected-date"] = site => new ProjectedDateCodec(site),
        ["bounding-box"] = site => new BoundingBoxCodec(site),
        ["link"] = site => new LinkCodec(site),
        ["part-of"] = site => new PartOfCodec(site),
        ["series"] = site => new SeriesCodec(site),
        ["provenance"] = site => new ProvenanceCodec(site),
    };

    /// <summary>True if the row also writes a value that an earlier row has used.</summary>
    public virtual bool Repeats => false;

    protected RdfRule Rule { get; } = site.Rule;

    protected Term Property { get; } = site.Rule.Property;

    /// <summary>Only in a codec for values.</summary>
    protected Part Part => Rule.Target.Part!;

    public static RdfCodec Create(RdfRule rule, Vocabulary vocabulary, MappingSet mappings)
    {
        var words = rule.Row.Cells.Words("codec");
        var (name, isValue) = (words.FirstOrDefault() ?? "", rule.Target.Part is not null);
        var codecs = isValue ? ForValues : ForStatements;
        if (rule.Prefix is not null && name != "role")
            throw rule.Row.Error("only the codec 'role' takes a source with *");
        return codecs.TryGetValue(name, out var create)
            ? create(new CodecSite(rule, [.. words.Skip(1)], vocabulary, mappings))
            : throw rule.Row.Error($"'{name}' is no codec for {(isValue ? "a part" : "a whole element; name a part in the target")}; there are {string.Join(", ", codecs.Keys.Where(key => key.Length > 0))}");
    }

    /// <summary>
    /// Emits a value, or with null a whole statement; false refuses it. The builder takes the value that it passes in, and a codec takes any
    /// other that it uses.
    /// </summary>
    public abstract bool Write(GraphBuilder builder, Statement statement, Value? value);

    /// <summary>Reads a triple of the row's property; false leaves it to the next row.</summary>
    public abstract bool Read(GraphReader reader, int triple);

    /// <summary>Reads a text into a new statement's part, or the row's own part. False if the text is empty.</summary>
    protected bool Add(GraphReader reader, int triple, Text text, Part? part = null) =>
        !text.IsEmpty && reader.Add(reader.Open(Rule, triple), part ?? Part, text, triple);

    /// <summary>Emits a node if there is one.</summary>
    protected bool Emit(GraphBuilder builder, in Node node)
    {
        if (node.Kind != NodeKind.None)
            builder.Emit(Property, node);
        return node.Kind != NodeKind.None;
    }
}
