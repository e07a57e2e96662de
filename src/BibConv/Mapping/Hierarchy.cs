using BibConv.Model;

namespace BibConv.Mapping;

/// <summary>A kind of whole-part link: a row of <c>hierarchy.csv</c>. Each format reads its own columns from <see cref="Row"/>.</summary>
/// <param name="Name">The value of <c>partOf.relation</c>.</param>
/// <param name="Level">The level of a record that is known by such a link; empty if the link says nothing about it.</param>
/// <param name="Row">The row.</param>
internal sealed record Relation(Text Name, Text Level, TableRow Row);

/// <summary>The one table for whole-part links: a row per kind of relation, and columns per format.</summary>
internal sealed class Hierarchy
{
    private Hierarchy(MappingSet mappings) =>
        Relations = [.. mappings.Rows("hierarchy", "relation", "level").Select(row =>
            row["level"].Length == 0 || Levels.All.Contains(row["level"])
                ? new Relation(Text.From(row.Required("relation")), Text.From(row["level"]), row)
                : throw row.Error($"'{row["level"]}' is no level; use {string.Join(", ", Levels.All)}"))];

    public IReadOnlyList<Relation> Relations { get; }

    /// <summary>The relation of a volume to the set whose title it bears.</summary>
    public static ReadOnlySpan<byte> DependentPart => "dependent-part"u8;

    public static ReadOnlySpan<byte> IndependentPart => "independent-part"u8;

    public static ReadOnlySpan<byte> InSeries => "in-series"u8;

    public static ReadOnlySpan<byte> InHost => "in-host"u8;

    public static ReadOnlySpan<byte> Supplement => "supplement"u8;

    /// <summary>The relation that a <c>series</c> statement without a link stands for.</summary>
    public static ReadOnlySpan<byte> UnlinkedSeries => "unlinked-series"u8;

    /// <summary>The relation of a <c>series</c> statement that accompanies a link.</summary>
    public static ReadOnlySpan<byte> SeriesStatement => "series-statement"u8;

    public static Hierarchy Of(MappingSet mappings) => mappings.Compiled(set => new Hierarchy(set));

    /// <summary>True for the statements that have a relation.</summary>
    public static bool IsLink(Statement statement) => statement.Element == Elements.PartOf || statement.Element == Elements.Series;

    /// <summary>
    /// The rule for a link whose kind the source does not state, which the caller reports: a serial is a supplement and
    /// an article has a host; otherwise a record that names no publisher depends on its set, and any other is an independent part.
    /// </summary>
    public static ReadOnlySpan<byte> Guess(Description description, bool looksDependent)
    {
        if (Levels.IsContinuing(description))
            return Supplement;
        if (description.Level.Is(Levels.Article))
            return InHost;
        if (description.Level.Is(Levels.Set))
            return InSeries;
        return description.Level.Is(Levels.DependentPart) || (looksDependent && !description.Level.Is(Levels.IndependentPart))
            ? DependentPart : IndependentPart;
    }

    public Relation? Find(ReadOnlySpan<byte> name)
    {
        for (var i = 0; i < Relations.Count; i++)
        {
            if (Relations[i].Name.Is(name))
                return Relations[i];
        }

        return null;
    }
}
