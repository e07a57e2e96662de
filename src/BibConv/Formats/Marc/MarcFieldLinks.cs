using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>
/// MARC's links between the fields of a record, which become <see cref="Statement.About"/>. $6 pairs a field with its 880 in the original
/// script. $8 ties a provenance (883) or the synthesis of a Dewey number (085) to the fields with the same number.
/// </summary>
internal sealed class MarcFieldLinks(Workspace workspace)
{
    private static readonly Element Synthesis = Element.Named("synthesis");

    private readonly CodeList _scripts = CodeList.Named(workspace.Mappings, "marc-script");
    private readonly List<Link> _groups = [], _pairs = [];
    private readonly Dictionary<Statement, int> _fields = [];
    private readonly Dictionary<Statement, Text> _syntheses = [];
    private int _lastGroup, _lastPair;

    public static bool IsAnnotation(Statement statement) => statement.Element == Elements.Provenance || statement.Element == Synthesis;

    /// <summary>The tag by whose rows an 880 is read.</summary>
    public static Tag PartnerTag(FieldRecord record, in Field field) =>
        record.ValueOf(field, '6').Trim() is { Length: >= 3 } linkage && FieldChecks.IsTag(linkage[..3]) && !linkage.StartsWith("00"u8)
            ? new Tag(linkage[..3]) : field.Tag;

    public void Clear()
    {
        _groups.Clear();
        _pairs.Clear();
        _fields.Clear();
        _syntheses.Clear();
        _lastGroup = _lastPair = 0;
    }

    /// <summary>Remembers the links of a field that was read; <paramref name="statement"/> is null if no row mapped it.</summary>
    public void Note(FieldRecord record, in Field field, Statement? statement)
    {
        var isTwin = field.Tag == MarcTags.OriginalScript;
        if (isTwin)
            statement?.Add(Parts.Script, Script(record.ValueOf(field, '6').Trim()));
        foreach (ref readonly var subfield in record.SubfieldsOf(field))
        {
            if (subfield.Code == '8' && LeadingNumber(subfield.Value) is >= 0 and var group)
                _groups.Add(new Link(group, statement, subfield.Origin, statement is not null && IsAnnotation(statement)));
            else if (subfield.Code == '6' && statement is not null && subfield.Value.Split("-"u8, out _, out var rest))
                _pairs.Add(new Link(LeadingNumber(rest), statement, subfield.Origin, isTwin));
        }
    }

    public void Resolve(Description description)
    {
        foreach (var twin in _pairs)
        {
            if (!twin.Points)
                continue;
            var script = twin.Statement!.Find(Parts.Script);
            description.AddOrigin(script, twin.Origin);
            foreach (var partner in _pairs)
            {
                if (partner.Points || partner.Number != twin.Number || partner.Statement!.Element != twin.Statement.Element)
                    continue;
                twin.Statement.About = partner.Statement;
                description.AddOrigin(script, partner.Origin);
                break;
            }
        }

        var isLoose = false;
        foreach (var annotation in _groups)
            isLoose |= annotation.Points && !Attach(annotation, description);
        if (isLoose)
            WarnOfLooseProvenance();
    }

    /// <summary>Remembers where a statement was written; -1 if nowhere.</summary>
    public void Written(Statement statement, int field)
    {
        if (field >= 0)
            _fields[statement] = field;
    }

    public bool HasField(Statement? statement) => statement is not null && _fields.ContainsKey(statement);

    /// <summary>Turns the field of a twin into an 880. One without a partner gets the number 00.</summary>
    public void LinkTwin(Statement twin, int field, FieldRecord record)
    {
        if (field < 0)
            return;
        var tag = record.Fields[field].Tag;
        var number = 0;
        if (twin.About is not null && _fields.TryGetValue(twin.About, out var at) && record.Fields[at].Tag == tag && record.ValueOf(record.Fields[at], '6').IsEmpty)
            record.InsertSubfield(at, 0, (byte)'6', workspace.Arena.Copy($"880-{number = ++_lastPair:00}"));
        var script = twin.Take(Parts.Script);
        record.InsertSubfield(field, 0, (byte)'6', workspace.Arena.Copy(script.Is("Zzzz"u8) ? $"{tag}-{number:00}" : $"{tag}-{number:00}/{script}"));
        record.Fields[field].Tag = MarcTags.OriginalScript;
    }

    public void LinkAnnotation(Statement annotation, int field, FieldRecord record)
    {
        if (field < 0)
            return;
        // The lines of one synthesis share a number, and each provenance has its own.
        var isSynthesis = annotation.Element == Synthesis;
        if (!isSynthesis || !_syntheses.TryGetValue(annotation.About!, out var number))
        {
            number = workspace.Arena.Copy($"{++_lastGroup}\\{(isSynthesis ? 'u' : 'p')}");
            if (isSynthesis)
                _syntheses[annotation.About!] = number;
            record.InsertSubfield(_fields[annotation.About!], 0, (byte)'8', number);
        }

        record.InsertSubfield(field, 0, (byte)'8', number);
    }

    /// <summary>False if no field has the annotation's number.</summary>
    private bool Attach(Link annotation, Description description)
    {
        var (statement, hasPartner) = (annotation.Statement!, false);
        foreach (var partner in _groups)
        {
            if (partner.Points || partner.Number != annotation.Number)
                continue;
            hasPartner = true;
            if (partner.Statement is null || statement.Values.IsEmpty || description.Statements.Length > Mapping.Fields.FieldReader.MaxValues)
                continue;
            if (statement.About is not null)
                statement = Copy(statement, description);
            statement.About = partner.Statement;
            description.AddOrigin(statement.Values[0], partner.Origin);
            description.AddOrigin(statement.Values[0], annotation.Origin);
        }

        return hasPartner;
    }

    /// <summary>The DNB also delivers an 883 that reaches its field by way of another 883, which has both numbers.</summary>
    private void WarnOfLooseProvenance()
    {
        var numbers = _groups.Where(link => !link.Points).Select(link => link.Number).ToHashSet();
        var attached = _groups.Where(link => link.Points && numbers.Contains(link.Number)).Select(link => link.Statement).ToHashSet();
        numbers.UnionWith(_groups.Where(link => link.Points && attached.Contains(link.Statement)).Select(link => link.Number));
        foreach (var link in _groups.Where(link => link.Statement?.Element == Elements.Provenance && !numbers.Contains(link.Number)))
            workspace.Warn(ProblemCode.BrokenFieldLink, $"no field has the $8 number {link.Number} of an 883, so that provenance describes nothing");
    }

    private static Statement Copy(Statement statement, Description description)
    {
        var copy = description.Add(statement.Element);
        foreach (var value in statement.Values)
            copy.Add(value.Part, value.Text, value.Origin);
        return copy;
    }

    /// <summary>The ISO 15924 code in a $6 such as <c>245-01/Cyrl</c> or <c>245-01/(2/r</c>; Zzzz if there is none.</summary>
    private Text Script(Text linkage)
    {
        linkage.Split("/"u8, out _, out var code);
        code.Split("/"u8, out code, out _);
        return _scripts.ValueOf(code) is { IsEmpty: false } listed ? listed
            : code.Length == 4 && code.ToString().All(char.IsAsciiLetter) ? code : workspace.Arena.Copy("Zzzz"u8);
    }

    private static int LeadingNumber(ReadOnlySpan<byte> text)
    {
        var (number, length) = (0L, 0);
        for (; length < text.Length && char.IsAsciiDigit((char)text[length]) && number <= int.MaxValue; length++)
            number = (number * 10) + text[length] - '0';
        return length > 0 && number <= int.MaxValue ? (int)number : -1;
    }

    /// <summary>One $6 or $8. It points if it is on the side of the twin or annotation.</summary>
    private readonly record struct Link(int Number, Statement? Statement, int Origin, bool Points);
}
