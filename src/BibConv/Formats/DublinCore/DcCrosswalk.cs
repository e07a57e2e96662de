using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.DublinCore;

/// <summary>Dublin Core to and from the model, by <c>mappings/oai_dc.csv</c>. An element or value goes by the first row that accepts it.</summary>
internal sealed class DcCrosswalk(Workspace workspace) : Crosswalk
{
    /// <summary>Room for a paper with thousands of authors.</summary>
    private const int MaxElements = 20_000;

    private readonly DcRule[] _rules = DcRule.Load(workspace.Mappings);
    private readonly List<int> _ranks = [];
    private readonly StatementsByElement _statements = new();
    private DcRecord _record = null!;

    public Workspace Workspace => workspace;

    public Arena Arena => workspace.Arena;

    /// <summary>The DNB still links with <c>http://</c> here.</summary>
    public IriTable Iris { get; } = new(workspace.Mappings, "dnb-classic", workspace.Options);

    public Description Description { get; private set; } = null!;

    public List<DcElement> Elements => _record.Elements;

    /// <summary>True if the record follows the DNB's conventions, as far as its catalogue tells.</summary>
    public bool IsDnb => Description.Catalogue.Is("DE-101"u8);

    public override bool Read(NativeRecord source, Description description)
    {
        (_record, Description) = ((DcRecord)source, description);
        if (Elements.Count > MaxElements)
            return workspace.Reject(ProblemCode.LimitExceeded, $"the record has {Elements.Count} elements, and a crosswalk takes {MaxElements}");

        // How a string is taken apart depends on whose record it is, and a link's kind on the title.
        foreach (var index in Enumerable.Range(0, Elements.Count).OrderBy(index => Elements[index].Name switch { "dc:identifier" => 0, "dc:relation" => 2, _ => 1 }))
        {
            var element = Elements[index];
            var rule = Array.Find(_rules, rule => rule.IsFor(element) && (rule.Row.Ignored is not null || rule.Codec.Read(this, Unfold(element), index)));
            if (rule?.Row.Ignored is { } reason)
                workspace.Ledger.Set(index, reason);
        }

        return true;
    }

    public override void Write(Description description, NativeRecord target)
    {
        (_record, Description) = ((DcRecord)target, description);
        _ranks.Clear();
        _statements.Sort(description);
        foreach (var rule in _rules)
        {
            foreach (var statement in rule.Row.Writes && _statements[rule.Target.Element] is { IsEmpty: false } statements && rule.IsWrittenFor(description) ? statements : default)
            {
                if (!statement.IsTwin && rule.Target.Matches(statement) && rule.Codec.Write(this, statement))
                    rule.Target.TakeConstants(statement);
            }
        }
    }

    /// <summary>Adds an element without non-sort marks; with <paramref name="once"/>, unless the record has it already. False if the text is empty.</summary>
    public bool Emit(DcRule rule, Text text, bool once = false)
    {
        var element = new DcElement(rule.Name, NonSort.Strip(text, Arena), rule.Type);
        if (!element.Text.IsEmpty && !(once && Elements.Contains(element)))
        {
            var at = _ranks.Count;
            while (at > 0 && _ranks[at - 1] > rule.Rank)
                at--;
            _ranks.Insert(at, rule.Rank);
            Elements.Insert(at, element);
        }

        return !element.Text.IsEmpty;
    }

    public bool Has(string name) => Elements.Exists(element => element.Name == name);

    /// <summary>Line breaks and indentation in XML are layout, and the other formats have one line per value.</summary>
    private Text Unfold(in DcElement element) => !element.Text.Span.ContainsAny("\n\r\t"u8) ? element.Text
        : Arena.Copy(string.Join(' ', element.Text.ToString().Split(['\n', '\r', '\t'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)));
}
