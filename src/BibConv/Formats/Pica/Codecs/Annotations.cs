using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Codecs;

/// <summary>Statements about statements. A provenance is some subfields of the field that it describes; the synthesis of a Dewey number follows it.</summary>
internal sealed class Annotations(Dialect dialect, FieldWriter writer)
{
    private readonly Dictionary<Statement, List<Statement>> _about = [];

    /// <summary>The DNB names each of its processes by an IRI.</summary>
    private static ReadOnlySpan<byte> Plans => "https://d-nb.info/provenance/plan#"u8;

    public static bool IsAnnotation(Statement statement) => statement.Element == Elements.Provenance || statement.Element == PicaParts.Synthesis;

    /// <summary>Ties an annotation to what the same field states, or a synthesis to the class number before it.</summary>
    public static void Read(Statement annotation, ReadOnlySpan<Statement> sameField, Dialect dialect)
    {
        var description = annotation.Owner;
        if (annotation.Element == PicaParts.Synthesis)
        {
            for (var i = description.Statements.Length - 1; i >= 0 && annotation.About is null; i--)
                annotation.About = description.Statements[i] is var number && number.Element == Elements.Classification && number.Is(Parts.Scheme, "ddc"u8) ? number : null;
            return;
        }

        // K10plus: "maschinell gebildet: 0,101".
        if (annotation.Find(Parts.Process) is { } process && process.Text.SplitLast(": "u8, out var name, out var confidence) && confidence is [(byte)'0' or (byte)'1', (byte)',', ..] or [(byte)'1'])
        {
            process.Text = name;
            annotation.Add(Parts.Confidence, PublicationFacts.Respell(confidence, ',', '.', description.Arena), process.Origin);
        }

        if (dialect == Dialect.Dnb)
        {
            annotation.Add(Parts.Agency, dialect.Isil);
            annotation.Add(Parts.Plan, Plan(annotation));
        }

        foreach (var statement in sameField)
        {
            if (!IsAnnotation(statement))
                (annotation.About is null ? annotation : Copy(annotation)).About = statement;
        }
    }

    public static void ReadGroupEdition(Statement group, FieldRecord record, ref Field field, Workspace workspace) =>
        group.Add(Parts.Edition, group.Has(Parts.Rank) ? GroupEdition(group.Owner) : default);

    public void Begin(Description description)
    {
        _about.Clear();
        foreach (var statement in description.Statements)
        {
            if (dialect == Dialect.Dnb && statement.Element == Elements.Classification && statement.Is(Parts.Edition, GroupEdition(description)))
                statement.Take(Parts.Edition);
            if (!IsAnnotation(statement) || statement.About is not { } subject)
                continue;
            if (!_about.TryGetValue(subject, out var list))
                _about[subject] = list = [];
            list.Add(statement);
        }
    }

    public bool Has(Statement statement) => _about.ContainsKey(statement);

    /// <summary>Completes the record's last field, which states <paramref name="statement"/>.</summary>
    public void Write(Statement statement, FieldRecord record)
    {
        var tag = record.Last.Tag;
        if (dialect == Dialect.Dnb && statement.Is(Parts.Scheme, "sdnb"u8) && statement.Is(Parts.Rank, "main"u8))
            AppendFurtherGroups(statement, record);
        if (!_about.TryGetValue(statement, out var annotations))
            return;
        if (annotations.Find(annotation => annotation.Element == Elements.Provenance) is { } provenance)
            WriteProvenance(provenance, record);
        foreach (var synthesis in annotations)
        {
            if (synthesis.Element == PicaParts.Synthesis && dialect == Dialect.Dnb)
                writer.Write(synthesis, record, [tag]);
        }
    }

    /// <summary>The subject groups have followed the 23rd edition of the DDC since 2013.</summary>
    private static ReadOnlySpan<byte> GroupEdition(Description description) =>
        description.Record[Parts.Created] is { IsEmpty: false } created && created.Span.SequenceCompareTo("2013"u8) < 0 ? "22sdnb"u8 : "23sdnb"u8;

    private static Text Plan(Statement provenance) => provenance.Has(Parts.Process) ? provenance.Owner.Arena.Concat(Plans, provenance[Parts.Process]) : default;

    private static Statement Copy(Statement statement)
    {
        var copy = statement.Owner.Add(statement.Element);
        foreach (var value in statement.Values)
            copy.Add(value.Part, value.Text, value.Origin);
        return copy;
    }

    private static bool AreAlike(Statement one, Statement other) => one[Parts.Process] == other[Parts.Process] && one[Parts.Date] == other[Parts.Date] && one[Parts.Confidence] == other[Parts.Confidence];

    private void WriteProvenance(Statement provenance, FieldRecord record)
    {
        if (dialect != Dialect.Dnb && provenance.Find(Parts.Process) is { } process && provenance.Find(Parts.Confidence) is { } confidence)
        {
            process.Text = provenance.Owner.Arena.Concat(process.Text, ": "u8, PublicationFacts.Respell(confidence.Text, '.', ',', provenance.Owner.Arena));
            provenance.Owner.AddOrigin(process, confidence.Origin);
        }

        if (!writer.Append(provenance, record) || dialect != Dialect.Dnb)
            return;
        if (provenance[Parts.Agency] == dialect.Isil)
            provenance.Take(Parts.Agency);
        if (provenance[Parts.Plan] == Plan(provenance))
            provenance.Take(Parts.Plan);
    }

    /// <summary>Subject groups that were assigned together share a field, and so a provenance.</summary>
    private void AppendFurtherGroups(Statement main, FieldRecord record)
    {
        var provenance = _about.GetValueOrDefault(main)?[0];
        foreach (var further in main.Owner.Statements)
        {
            if (further.Element != Elements.Classification || !further.Is(Parts.Scheme, "sdnb"u8) || !further.Is(Parts.Rank, "additional"u8) || further[Parts.Agency] != main[Parts.Agency])
                continue;
            var own = _about.GetValueOrDefault(further)?[0];
            if ((own is null || provenance is null ? own == provenance : AreAlike(own, provenance)) && writer.Append(further, record) && own is not null)
                PicaCodecs.TakeAll(own);
        }
    }
}
