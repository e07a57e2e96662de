using BibConv.Mapping;
using BibConv.Model;

namespace BibConv.Formats.Rdf.Codecs;

/// <summary>
/// <c>part-of</c>: the link that <c>hierarchy.csv</c> gives for the relation, and a BIBFRAME relation node beside it. The node holds what a bare
/// link cannot: its kind, the numbering, and the heading of the whole.
/// </summary>
internal sealed class PartOfCodec(CodecSite site) : RdfCodec(site)
{
    private readonly RdfHierarchy _hierarchy = RdfHierarchy.Of(site.Mappings, site.Vocabulary);
    private readonly Term _relationship = site.Vocabulary["bf:relationship"], _issuance = site.Vocabulary["bf:issuance"], _resource = site.Vocabulary["bf:associatedResource"];
    private readonly Term _creator = site.Vocabulary["dcterms:creator"], _type = site.Vocabulary["rdf:type"], _name = site.Vocabulary["gndo:preferredName"];
    private readonly (Text Kind, Term Class)[] _classes =
    [
        (Text.From("person"), site.Vocabulary["gndo:Person"]),
        (Text.From("body"), site.Vocabulary["gndo:CorporateBody"]),
        (Text.From("meeting"), site.Vocabulary["gndo:ConferenceOrEvent"]),
    ];

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        if (_hierarchy.Named(statement[Parts.Relation]) is not { } relation)
            return false;
        var whole = builder.Link(statement);
        if (whole.IsIri && relation.Property is not null)
            builder.Emit(relation.Property, whole);
        if (relation.Relationship is null)
            return whole.IsIri;

        statement.Take(Parts.Relation);
        var mark = builder.Open();
        builder.Emit(_relationship, Node.Of(relation.Relationship));
        if (relation.Issuance is not null)
        {
            builder.Emit(_issuance, Node.Of(relation.Issuance));
            statement.Take(Parts.ParentType);
        }

        if (whole.IsIri)
            builder.Emit(_resource, whole);
        WriteCreator(builder, statement);
        builder.WriteNested(Property, statement);
        return Emit(builder, builder.Close(mark));
    }

    public override bool Read(GraphReader reader, int triple)
    {
        var node = reader[triple];
        var (relationship, issuance) = (reader.First(node, _relationship.Name), reader.First(node, _issuance.Name));
        if (relationship < 0 || _hierarchy.Marked(reader[relationship].Text, issuance < 0 ? default : reader[issuance].Text) is not { } relation)
            return false;

        var link = reader.Open(Rule, triple);
        reader.Add(link, Parts.Relation, relation.Relation.Name, relationship);
        reader.Claim(link, issuance);
        if (reader.First(node, _resource.Name) is >= 0 and var whole && reader[whole].IsIri)
        {
            reader.Add(link, Parts.Id, reader.Iris.RecordOf(reader[whole].Text, reader.Arena).ToText(reader.Arena), whole);
            foreach (var bare in reader.About(reader.Root, relation.Property?.Name ?? "").FindAll(bare => reader[bare] == reader[whole]))
                reader.Claim(link, bare, link.Find(Parts.Id));
        }

        ReadCreator(reader, reader.First(node, _creator.Name), link);
        reader.ReadNested(Property, node, link);
        return reader.Claim(link, triple);
    }

    private void WriteCreator(GraphBuilder builder, Statement link)
    {
        foreach (var (kind, type) in _classes)
        {
            if (link[Parts.AgentKind] != kind)
                continue;
            link.Take(Parts.AgentKind);
            var mark = builder.Open();
            builder.Emit(_type, Node.Of(type));
            builder.EmitText(_name, Display.Heading(link, withTitle: false), link);
            builder.Emit(_creator, builder.Close(mark));
        }
    }

    private void ReadCreator(GraphReader reader, int triple, Statement link)
    {
        var type = triple < 0 ? -1 : reader.First(reader[triple], _type.Name);
        foreach (var (kind, term) in type < 0 ? [] : _classes)
        {
            if (Iri.WithoutScheme(reader[type].Text) != Iri.WithoutScheme(term.Iri.Text))
                continue;
            var name = reader.First(reader[triple], _name.Name);
            reader.Add(link, Parts.AgentKind, kind, type);
            reader.Add(link, Parts.Name, reader.TextOf(name), name);
            reader.Claim(link, triple);
        }
    }
}

/// <summary><c>other-id</c>: a further number of a linked record, as <c>(ISIL)id</c>.</summary>
internal sealed class OtherIdCodec(CodecSite site) : LiteralCodec(site)
{
    public override bool Write(GraphBuilder builder, Statement statement, Value? value) =>
        Emit(builder, Node.Literal(QualifiedId.OfLink(value!.Text, statement.Owner).ToText(builder.Arena)));
}

/// <summary>
/// <c>series</c>: a series statement as <c>Title ; number</c>. The title of a series without a link goes to the property that
/// <c>hierarchy.csv</c> gives, and is cited here only if it has a number.
/// </summary>
internal sealed class SeriesCodec(CodecSite site) : RdfCodec(site)
{
    private readonly RdfHierarchy _hierarchy = RdfHierarchy.Of(site.Mappings, site.Vocabulary);

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        if (_hierarchy.Named(statement.Take(Parts.Relation))?.Property is { } property
            && builder.EmitText(property, Display.All(statement, Parts.Title, ". "u8), statement) && !statement.Has(Parts.Numbering))
        {
            return true;
        }

        var citation = builder.Arena.Begin();
        foreach (var part in statement.Values)
        {
            if (part.Part == Parts.Title || part.Part == Parts.Numbering)
                citation.AppendItem(part.Part == Parts.Title ? ". "u8 : " ; "u8, part.Take());
        }

        return builder.EmitText(Property, citation.End(), statement);
    }

    public override bool Read(GraphReader reader, int triple)
    {
        reader.TextOf(triple).SplitLast(" ; "u8, out var title, out var numbering);
        if (!Add(reader, triple, title, Parts.Title))
            return false;
        var series = reader.StatementOf(triple)!;
        series.Add(Parts.Numbering, numbering, triple);
        series.Add(Parts.Relation, Hierarchy.SeriesStatement);
        return true;
    }
}
