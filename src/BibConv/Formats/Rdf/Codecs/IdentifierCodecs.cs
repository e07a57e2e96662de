using BibConv.Mapping;
using BibConv.Model;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf.Codecs;

/// <summary><c>own-id</c>: the record's id as <c>(ISIL)id</c>.</summary>
internal sealed class OwnIdCodec(CodecSite site) : RdfCodec(site)
{
    public override bool Write(GraphBuilder builder, Statement statement, Value? value) =>
        Own(statement.Owner) is var id && !(id.Isil.IsEmpty && id.IsIri) && Emit(builder, Node.Literal(id.ToText(builder.Arena)));

    public override bool Read(GraphReader reader, int triple) =>
        reader.TextOf(triple) is { IsEmpty: false } text && text == Own(reader.Description).ToText(reader.Arena)
        && reader.Claim(reader.Description.Record, triple, reader.Description.Record.Find(Parts.Id));

    private static QualifiedId Own(Description description) => new(description.Catalogue, description.Id);
}

/// <summary><c>qualified-id [ISIL]</c>: a number as <c>(ISIL)number</c>; without a word, the ISIL is the identifier's source.</summary>
internal sealed class QualifiedIdCodec(CodecSite site) : RdfCodec(site)
{
    private readonly Text _isil = Text.From(site.Arguments.FirstOrDefault() ?? "");

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        if (!statement.Has(Parts.Value))
            return false;
        var source = statement.Take(Parts.Source);
        return Emit(builder, Node.Literal(new QualifiedId(_isil.IsEmpty ? source : _isil, statement.Take(Parts.Value)).ToText(builder.Arena)));
    }

    public override bool Read(GraphReader reader, int triple) =>
        QualifiedId.Parse(reader.TextOf(triple)) is var id && !_isil.IsEmpty && id.Isil == _isil && Add(reader, triple, id.Id, Parts.Value);
}

/// <summary><c>isbn LENGTH</c>: an ISBN of that length, without hyphens.</summary>
internal sealed class IsbnCodec(CodecSite site) : LiteralCodec(site)
{
    private readonly int _length = site.Argument switch { "10" => 10, "13" => 13, _ => throw site.Rule.Row.Error("an ISBN has 10 or 13 digits") };

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        var isbn = Isbn.Compact(value!.Text, builder.Arena);
        if (isbn.Length != _length)
            return false;
        statement.Take(Parts.Display);
        return Emit(builder, Node.Literal(isbn));
    }
}

/// <summary><c>terms</c>: binding and price. They are read into the first ISBN if the record has only one such statement, and else stand alone.</summary>
internal sealed class TermsCodec(CodecSite site) : LiteralCodec(site)
{
    public override bool Read(GraphReader reader, int triple)
    {
        var isbn = reader.About(reader.Root, Property.Name).Count == 1 ? reader.Description.Find(Elements.Identifier, Parts.Kind, "isbn"u8) : null;
        if (isbn is null)
            (isbn = reader.Description.Add(Elements.Identifier)).Add(Parts.Kind, "isbn"u8);
        return reader.Add(isbn, Part, reader.TextOf(triple), triple);
    }
}

/// <summary><c>resolver</c>: a persistent identifier at the resolver that <c>iris.csv</c> gives for its kind.</summary>
internal sealed class ResolverCodec(CodecSite site) : RdfCodec(site)
{
    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        var id = new QualifiedId(statement[Parts.Kind], value!.Text);
        if (builder.Iris.TryParse(IriUse.Resolver, id.Id, builder.Arena, out var resolved) && resolved.Isil == id.Isil)
            id = resolved;
        if (!builder.Iris.TryFormat(IriUse.Resolver, id, builder.Arena, out var iri))
            return false;
        statement.Take(Parts.Kind);
        return Emit(builder, Node.Of(iri));
    }

    public override bool Read(GraphReader reader, int triple)
    {
        if (!reader[triple].IsIri || !reader.Iris.TryParse(IriUse.Resolver, reader[triple].Text, reader.Arena, out var id) || !Add(reader, triple, id.Id))
            return false;
        reader.StatementOf(triple)!.Add(Parts.Kind, id.Isil);
        return true;
    }
}

/// <summary><c>about</c>: the node for the record itself, with the catalogue's licence and the rows whose source starts with this property.</summary>
internal sealed class AboutCodec(CodecSite site) : RdfCodec(site)
{
    private static readonly LossReason Licence = LossReason.Ignored("follows from the catalogue, as iris.csv says");

    private readonly Term _licence = site.Vocabulary["dcterms:license"];

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        var mark = builder.Open();
        if (builder.Iris.TryFormat(IriUse.Licence, builder.RootId, builder.Arena, out var licence))
            builder.Emit(_licence, Node.Of(licence));
        builder.WriteNested(Property, statement);
        var isNamed = builder.Iris.TryFormat(IriUse.About, builder.RootId, builder.Arena, out var about);
        return Emit(builder, builder.Close(mark, isNamed ? Node.Of(about) : default));
    }

    public override bool Read(GraphReader reader, int triple)
    {
        var (record, node) = (reader.Description.Record, reader[triple]);
        if (node.IsLiteral || (node.IsIri && !reader.Iris.TryParse(IriUse.About, node.Text, reader.Arena, out _)))
            return false;
        reader.ReadNested(Property, node, record);
        reader.Iris.TryFormat(IriUse.Licence, new QualifiedId(reader.Description.Catalogue, reader.Description.Id), reader.Arena, out var licence);
        foreach (var stated in reader.About(node, _licence.Name))
        {
            if (reader[stated].Text == licence.Text)
                reader.Ignore(stated, Licence);
        }

        return reader.Claim(record, triple, record.Find(Parts.Id));
    }
}

/// <summary><c>same-as</c>: the resource's other names: at a mirror, and for a serial at both the DNB and the ZDB.</summary>
internal sealed class SameAsCodec(CodecSite site) : RdfCodec(site)
{
    private static readonly LossReason Derived = LossReason.Ignored("follows from the record's numbers, as iris.csv says");
    private static readonly Text Zdb = Text.From("DE-600");

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        var description = statement.Owner;
        var own = new QualifiedId(description.Catalogue, description.Id);
        var other = builder.RootId != own ? own : new QualifiedId(Zdb, description.Find(Elements.Identifier, Parts.Kind, "zdb"u8)?[Parts.Value] ?? default);
        if (other != builder.RootId && builder.Iris.TryFormat(IriUse.Record, other, builder.Arena, out var iri))
        {
            builder.Emit(Property, Node.Of(iri));
            if (other == own)
                builder.Emit(Node.Of(iri), Property, builder.Root);
        }

        return builder.Iris.TryFormat(IriUse.Mirror, own, builder.Arena, out iri) && Emit(builder, Node.Of(iri));
    }

    public override bool Read(GraphReader reader, int triple)
    {
        if (!IsDerived(reader, reader[triple]))
            return false;
        foreach (var back in reader.About(reader[triple], Property.Name))
        {
            if (IsDerived(reader, reader[back]))
                reader.Ignore(back, Derived);
        }

        return reader.Ignore(triple, Derived);
    }

    private static bool IsDerived(GraphReader reader, Node node) =>
        node.IsIri && (reader.Iris.TryParse(IriUse.Mirror, node.Text, reader.Arena, out var id) || reader.Iris.TryParse(IriUse.Record, node.Text, reader.Arena, out id))
        && (id == new QualifiedId(reader.Description.Catalogue, reader.Description.Id)
            || (id.Isil == Zdb && reader.Description.Find(Elements.Identifier, Parts.Kind, "zdb"u8)?[Parts.Value] == id.Id));
}
