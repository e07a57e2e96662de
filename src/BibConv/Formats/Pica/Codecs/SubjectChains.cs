using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Codecs;

/// <summary>
/// Subject chains in 041A, whose occurrence is the chain and the place in it; 8 holds permutations and 9 the closing note. Other formats
/// expect each link as a subject heading too, so reading adds those, and writing leaves them out.
/// </summary>
internal sealed class SubjectChains(Workspace workspace)
{
    private const int LastPlace = 5, Permutations = 8, Closing = 9;

    private readonly CodeList _entities = CodeList.Named(workspace.Mappings, "pica-entity");
    private readonly Dictionary<Text, Statement> _subjects = [];

    private static ReadOnlySpan<byte> Rules => "rswk-swf"u8;

    public static void Read(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var (chain, place) = Math.DivRem(Math.Max(0, (int)field.Occurrence) % 100, 10);
        statement.Add(PicaParts.ChainNumber, [(byte)('0' + chain)]);
        if (place >= Permutations)
            return;
        statement.Add(Parts.Position, [(byte)('0' + place)]);
        // The DNB puts the kind of a heading that is not linked before it: "f Bildband".
        if (statement.Find(Parts.Name) is { Text: [(byte)'f' or (byte)'z' or (byte)'g' or (byte)'s', (byte)' ', _, ..] } name && !statement.Has(PicaParts.Category))
        {
            statement.Add(PicaParts.Category, name.Text[..1], name.Origin);
            name.Text = name.Text[2..].Trim();
        }
    }

    public static void Write(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var (chain, position) = (statement.Take(PicaParts.ChainNumber), statement.Take(Parts.Position));
        var place = position.IsDigits ? Math.Min(position[0] - '0', LastPlace) : statement.Has(PicaParts.Permutation) ? Permutations : statement.Has(Parts.Name) ? 0 : Closing;
        var occurrence = (chain.IsDigits ? (chain[0] - '0') * 10 : 0) + place;
        field.Occurrence = occurrence == 0 ? Field.NoOccurrence : (short)occurrence;
        // The first agency assigned the chain, and the second is its network.
        if (record.SubfieldsOf(field) is [{ Code: (byte)'e' }, { Code: (byte)'e' }, ..] closing)
            closing[1].Code = (byte)'r';
    }

    public static void WriteCategory(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        foreach (ref var subfield in record.SubfieldsOf(field))
        {
            if (subfield.Code == 'a')
                subfield.Value = workspace.Arena.Join(statement.Take(PicaParts.Category), " "u8, subfield.Value);
        }
    }

    public static void TakeDerivedSubjects(Description description, Annotations annotations)
    {
        HashSet<Text>? links = null;
        foreach (var statement in description.Statements)
        {
            if (statement.Element == Elements.Chain && Key(statement) is { IsEmpty: false } key)
                (links ??= []).Add(key);
        }

        foreach (var statement in links is null ? default : description.Statements)
        {
            if (!IsSubject(statement) || !links!.Contains(Key(statement)))
                continue;
            if (statement[Parts.Source] is var source && (source.IsEmpty || source.Is("gnd"u8)) && !annotations.Has(statement))
                PicaCodecs.TakeAll(statement);
            else if (statement.Is(PicaParts.Rules, Rules))
                statement.Take(PicaParts.Rules);
        }
    }

    public void DeriveSubjects(Description description)
    {
        if (description.Find(Elements.Chain) is null)
            return;
        _subjects.Clear();
        foreach (var statement in description.Statements)
        {
            if (statement.Element == Elements.Subject && statement.Is(Parts.Source, "gnd"u8))
                _subjects.TryAdd(Key(statement), statement);
            // A heading that a machine gave stands beside the one in the chain.
            else if (statement.Element == Elements.Provenance && statement.About is { } assigned)
                _subjects.Remove(Key(assigned));
        }

        foreach (var link in description.Statements)
        {
            if (link.Element != Elements.Chain || !link.Has(Parts.Position) || link.IsTwin || Key(link) is not { IsEmpty: false } key)
                continue;
            if (!_subjects.TryGetValue(key, out var subject))
                _subjects[key] = subject = Derive(link);
            if (!subject.Has(PicaParts.Rules))
                subject.Add(PicaParts.Rules, Rules);
        }
    }

    private static bool IsSubject(Statement statement) => statement.Element == Elements.Subject || statement.Element == Elements.Genre;

    private static Text Key(Statement statement) => statement.Has(Parts.Id) ? statement[Parts.Id] : statement[Parts.Name];

    private Statement Derive(Statement link)
    {
        var isForm = link.Is(PicaParts.Category, "f"u8);
        var subject = link.Owner.Add(isForm ? Elements.Genre : Elements.Subject);
        foreach (var value in link.Values)
        {
            if (value.Part == PicaParts.EntityType || (value.Part == PicaParts.Category && !isForm))
                subject.Add(Parts.Kind, _entities.ValueOf(value.Text));
            else if (value.Part != PicaParts.ChainNumber && value.Part != Parts.Position && value.Part != PicaParts.Category && value.Part != Parts.Agency)
                subject.Add(value.Part, value.Text, value.Origin);
        }

        subject.Add(Parts.Source, "gnd"u8);
        return subject;
    }
}
