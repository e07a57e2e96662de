using BibConv.Mapping;
using BibConv.Model;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf;

/// <summary>The RDF columns of <c>hierarchy.csv</c>: the type of a level, the property of a link, and the terms that tell the kinds of link apart.</summary>
internal sealed class RdfHierarchy
{
    private readonly RdfRelation[] _relations;
    private readonly Term _type;

    private RdfHierarchy(MappingSet mappings, Vocabulary vocabulary)
    {
        _type = vocabulary["rdf:type"];
        _relations = [.. Hierarchy.Of(mappings).Relations.Select(relation => new RdfRelation(relation,
            Cell(relation, "rdf_type"), Cell(relation, "rdf_property"), Cell(relation, "rdf_relationship"), Cell(relation, "rdf_issuance")))];

        Term? Cell(Relation relation, string column) => relation.Row[column] is { Length: > 0 } name ? vocabulary.Resolve(name, relation.Row) : null;
    }

    public static RdfHierarchy Of(MappingSet mappings, Vocabulary vocabulary) => mappings.Compiled(set => new RdfHierarchy(set, vocabulary), vocabulary.Profile);

    public RdfRelation? Named(ReadOnlySpan<byte> name)
    {
        foreach (var relation in _relations)
        {
            if (relation.Relation.Name.Is(name))
                return relation;
        }

        return null;
    }

    /// <summary>The relation that a node's terms stand for.</summary>
    public RdfRelation? Marked(Text relationship, Text issuance) =>
        Array.Find(_relations, relation => relation.Relationship?.Iri.Text == relationship && (relation.Issuance?.Iri.Text ?? default) == issuance)
        ?? Array.Find(_relations, relation => relation.Relationship?.Iri.Text == relationship && relation.Relation.Level.IsEmpty);

    public void WriteType(GraphBuilder builder, Description description)
    {
        foreach (var relation in _relations)
        {
            if (relation.Type is not null && relation.Relation.Level == description.Level)
                builder.Emit(_type, Node.Of(relation.Type));
        }
    }

    public void ReadType(GraphReader reader)
    {
        var record = reader.Description.Record;
        foreach (var triple in reader.About(reader.Root, _type.Name))
        {
            if (Array.Find(_relations, relation => relation.Type?.Iri.Text == reader[triple].Text) is { } relation && record.Is(Parts.Level, Levels.Single))
            {
                record.Set(Parts.Level, relation.Relation.Level);
                reader.Claim(record, triple, record.Find(Parts.Level));
            }
        }
    }

    /// <summary>Reads the links that no node has explained: a literal is a series without a link, and the kind of any other is guessed.</summary>
    public void ReadBareLinks(GraphReader reader)
    {
        var description = reader.Description;
        var looksDependent = description.Find(Elements.Agent, Parts.Entry, "main"u8) is null && description.Find(Elements.Publication)?.Has(Parts.Name) != true;
        foreach (var triple in reader.About(reader.Root))
        {
            if (reader.IsTaken(triple) || !Array.Exists(_relations, relation => relation.Property?.Name == reader.PredicateOf(triple).Name))
                continue;
            if (reader[triple].IsLiteral)
                ReadUnlinkedSeries(reader, triple);
            else if (reader[triple].IsIri)
                ReadGuessedLink(reader, triple, Hierarchy.Guess(description, looksDependent));
        }
    }

    private static void ReadUnlinkedSeries(GraphReader reader, int triple)
    {
        var (title, script) = (reader.TextOf(triple), reader.ScriptOf(triple));
        foreach (var cited in reader.Description.Statements)
        {
            if (cited.Element == Elements.Series && cited[Parts.Title] == title && cited.Has(Parts.Numbering) && cited[Parts.Script] == script)
            {
                cited.Set(Parts.Relation, Hierarchy.UnlinkedSeries);
                reader.Claim(cited, triple, cited.Find(Parts.Title));
                return;
            }
        }

        var series = reader.Description.Add(Elements.Series);
        if (reader.Add(series, Parts.Title, title, triple))
        {
            series.Add(Parts.Relation, Hierarchy.UnlinkedSeries);
            series.Add(Parts.Script, script);
        }
    }

    /// <summary>A bare link has no heading. If it is the only one, the only series statement must be about the same whole.</summary>
    private static void BorrowHeading(GraphReader reader, Statement link, int triple)
    {
        if (reader.About(reader.Root, reader.PredicateOf(triple).Name).Count(other => reader[other].IsIri) == 1
            && Array.FindAll(reader.Description.Statements.ToArray(), other => other.Element == Elements.Series && !other.IsTwin && other.Is(Parts.Relation, Hierarchy.SeriesStatement)) is [var series])
        {
            link.Add(Parts.Title, series[Parts.Title]);
            link.Add(Parts.Numbering, series[Parts.Numbering]);
        }
    }

    private void ReadGuessedLink(GraphReader reader, int triple, ReadOnlySpan<byte> name)
    {
        var description = reader.Description;
        var link = description.Add(Elements.PartOf);
        reader.Add(link, Parts.Id, reader.Iris.RecordOf(reader[triple].Text, reader.Arena).ToText(reader.Arena), triple);
        var relation = link.Add(Parts.Relation, name)!.Text;
        if (Named(name)?.Relation.Level is { IsEmpty: false } level && description.Level.Is(Levels.Single))
            description.Record.Set(Parts.Level, level);
        if (relation.Is(Hierarchy.IndependentPart) || relation.Is(Hierarchy.InSeries))
            BorrowHeading(reader, link, triple);
        if (description.Level.Is(Levels.DependentPart) && description.Find(Elements.Title) is { } title)
            Codecs.OtherTitleCodec.FindNumbering(title);
        reader.Workspace.Warn(ProblemCode.GuessedLink, $"the source does not say what kind of link {reader[triple].Text.Excerpt()} is; it was taken as {relation}");
    }

    internal sealed record RdfRelation(Relation Relation, Term? Type, Term? Property, Term? Relationship, Term? Issuance);
}
