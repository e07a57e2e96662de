using BibConv.Mapping;
using BibConv.Model;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf.Codecs;

/// <summary><c>iri</c>: an address, repaired if need be, or else a literal. <c>iri-only</c> leaves literals to a later row when reading.</summary>
internal sealed class AddressCodec(CodecSite site, bool readsText) : RdfCodec(site)
{
    public override bool Write(GraphBuilder builder, Statement statement, Value? value) =>
        builder.TryAddress(value!.Text, out var node) ? Emit(builder, node) : builder.EmitText(Property, value.Text, statement);

    public override bool Read(GraphReader reader, int triple) => Add(reader, triple, reader[triple].IsIri ? reader[triple].Text : readsText ? reader.TextOf(triple) : default);
}

/// <summary><c>under PREFIX:</c>: a code as the last segment of an IRI. A code that is not fit for that becomes a literal.</summary>
internal sealed class NamespaceCodec(CodecSite site) : RdfCodec(site)
{
    private readonly Text _namespace = site.TermArgument.Iri.Text;
    private readonly Iri.Pattern _pattern = new(site.TermArgument.Iri.Text);

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        if (Iri.Segment(value!.Text, builder.Arena).Length == value.Text.Length && _pattern.TryFill(value.Text, builder.Arena, out var iri))
            return Emit(builder, Node.Of(iri));
        builder.Workspace.Warn(ProblemCode.BadIri, $"the code '{value.Text.Excerpt()}' cannot be part of an IRI, and {Property} has it as text");
        return builder.EmitText(Property, value.Text, statement);
    }

    public override bool Read(GraphReader reader, int triple)
    {
        // Where constants name a scheme, only its IRIs show that a value belongs to it.
        if (!reader[triple].IsIri)
            return Rule.Target.Constants.Length == 0 && Add(reader, triple, reader.TextOf(triple));
        var (iri, space) = (Iri.WithoutScheme(reader[triple].Text), Iri.WithoutScheme(_namespace));
        return iri.StartsWith(space) && Add(reader, triple, Iri.Unescape(iri[space.Length..], reader.Arena));
    }
}

/// <summary><c>list NAME</c>: the IRI that a list in <c>codes/</c> gives for the value, or else for its first two characters.</summary>
internal sealed class ListCodec(CodecSite site) : RdfCodec(site)
{
    private readonly CodeList _list = CodeList.Find(site.Mappings, site.Argument) ?? throw site.Rule.Row.Error($"codes/ has no list '{site.Argument}'");

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        var code = _list.CodeOf(value!.Text);
        if (code.IsEmpty && statement.Element == Elements.PhysicalForm && value.Text.Length > 2)
            code = _list.CodeOf(value.Text[..2]);
        if (code.IsEmpty || !builder.TryConstant(code, out var iri))
            return false;
        // The IRI names the term and its vocabulary as well.
        statement.Take(Parts.Term);
        statement.Take(Parts.Source);
        return Emit(builder, Node.Of(iri));
    }

    public override bool Read(GraphReader reader, int triple)
    {
        var code = _list.ValueOf(reader[triple].Text) is { IsEmpty: false } value ? value : _list.ValueOf(reader.Arena.Concat("http:"u8, Iri.WithoutScheme(reader[triple].Text)));
        return reader[triple].IsIri && Add(reader, triple, Rule.Target.Element == Elements.PhysicalForm ? PhysicalForms.Filled(code, reader.Arena) : code);
    }
}

/// <summary><c>constant NAME</c>: a fixed IRI for every statement that has the row's constants.</summary>
internal sealed class ConstantCodec(CodecSite site) : RdfCodec(site)
{
    private readonly Term _object = site.TermArgument;

    public override bool Write(GraphBuilder builder, Statement statement, Value? value) => Emit(builder, Node.Of(_object));

    public override bool Read(GraphReader reader, int triple)
    {
        if (!reader[triple].IsIri || Iri.WithoutScheme(reader[triple].Text) != Iri.WithoutScheme(_object.Iri.Text))
            return false;
        var statement = reader.Open(Rule, triple);
        if (Rule.Target.Constants is not [var (part, text), ..])
            return reader.Claim(statement, triple, statement.Find(Parts.Level));
        // A record counts as single until a type says otherwise.
        if (part == Parts.Level && statement.Is(part, Levels.Single))
            statement.Set(part, text);
        return reader.Claim(statement, triple, statement.Find(part));
    }
}

/// <summary><c>authority</c>: the IRI of an authority record by <c>iris.csv</c>, or an id that is an IRI already.</summary>
internal sealed class AuthorityCodec(CodecSite site) : RdfCodec(site)
{
    /// <summary>True for an id of an authority file that <c>iris.csv</c> knows, in either spelling.</summary>
    public static bool TryAuthority(Text id, IriTable iris, Arena arena, out Iri iri)
    {
        iri = default;
        var qualified = QualifiedId.Parse(id);
        return (!qualified.IsIri || iris.TryParse(IriUse.Authority, id, arena, out qualified)) && iris.TryFormat(IriUse.Authority, qualified, arena, out iri);
    }

    /// <summary>Adds an IRI as an id: for a known authority file in both spellings, as the DNB's MARC has them.</summary>
    public static bool AddIds(GraphReader reader, Statement statement, int triple)
    {
        var iri = reader[triple].Text;
        if (reader.Iris.TryParse(IriUse.Authority, iri, reader.Arena, out var id))
        {
            reader.Add(statement, Parts.Id, id.ToText(reader.Arena), triple);
            if (id.Isil.Is("DE-588"u8) && !statement.Has(Parts.Source))
                statement.Add(Parts.Source, "gnd"u8);
        }

        return reader.Add(statement, Parts.Id, iri, triple);
    }

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        if (!TryAuthority(value!.Text, builder.Iris, builder.Arena, out var iri))
            return QualifiedId.Parse(value.Text) is { Isil.IsEmpty: true, IsIri: true } && builder.TryAddress(value.Text, out var node) && Emit(builder, node);
        statement.Take(Parts.Source);
        return Emit(builder, Node.Of(iri));
    }

    public override bool Read(GraphReader reader, int triple) => reader[triple].IsIri && AddIds(reader, reader.Open(Rule, triple), triple);
}

/// <summary><c>dewey</c>: a Dewey number and its edition as <c>http://dewey.info/class/590.5/e22/</c>.</summary>
internal sealed class DeweyCodec(CodecSite site) : RdfCodec(site)
{
    private static ReadOnlySpan<byte> Namespace => "//dewey.info/class/"u8;

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        var iri = builder.Arena.Begin();
        iri.Append("http:"u8);
        iri.Append(Namespace);
        var isNumber = value!.Text.Length >= 3 && value.Text[..3].IsDigits;
        foreach (var b in value.Text.Span)
        {
            // Slashes and primes only show where a library may shorten the number.
            isNumber &= b is (>= (byte)'0' and <= (byte)'9') or (byte)'.' or (byte)'/' or (byte)'\'';
            iri.Append(b is (byte)'/' or (byte)'\'' ? default : [b]);
        }

        if (isNumber && statement[Parts.Edition] is { Length: >= 2 } edition && edition[..2].IsDigits)
        {
            iri.Append("/e"u8);
            iri.Append(statement.Take(Parts.Edition)[..2]);
        }

        iri.Append((byte)'/');
        return Iri.TryCreate(iri.End(), builder.Arena, out var checkedIri) && isNumber && Emit(builder, Node.Of(checkedIri));
    }

    public override bool Read(GraphReader reader, int triple)
    {
        var iri = Iri.WithoutScheme(reader[triple].Text);
        if (!reader[triple].IsIri || !iri.StartsWith(Namespace))
            return false;
        iri[Namespace.Length..].Split("/"u8, out var number, out var rest);
        if (!Add(reader, triple, number))
            return false;
        var statement = reader.StatementOf(triple)!;
        statement.Add(Parts.Edition, rest.Length >= 3 && rest[0] == 'e' ? rest[1..3] : default, triple);
        statement.Add(Parts.Rank, reader.Description.Find(Elements.Classification, Parts.Scheme, "ddc"u8) == statement ? "main"u8 : "additional"u8);
        return true;
    }
}

/// <summary><c>link</c>: the IRI of a related record.</summary>
internal sealed class LinkCodec(CodecSite site) : RdfCodec(site)
{
    public override bool Write(GraphBuilder builder, Statement statement, Value? value) =>
        builder.Iris.ChooseLink(statement, builder.PreferredCatalogue) is { IsCarried: false } && Emit(builder, builder.Link(statement));

    public override bool Read(GraphReader reader, int triple) =>
        reader[triple].IsIri && Add(reader, triple, reader.Iris.RecordOf(reader[triple].Text, reader.Arena).ToText(reader.Arena), Parts.Id);
}

/// <summary><c>node</c>: a blank node with the rows whose source starts with this property, unless an earlier row has written the statement.</summary>
internal sealed class NodeCodec(CodecSite site) : RdfCodec(site)
{
    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        foreach (var part in statement.Values)
        {
            if (part.IsCarried)
                return false;
        }

        var mark = builder.Open();
        builder.WriteNested(Property, statement);
        return Emit(builder, builder.Close(mark));
    }

    public override bool Read(GraphReader reader, int triple)
    {
        if (reader[triple].Kind != NodeKind.Blank)
            return false;
        var statement = reader.Open(Rule, triple);
        reader.ReadNested(Property, reader[triple], statement);
        return reader.Claim(statement, triple);
    }
}

/// <summary>An institution: by its IRI if the value is an ISIL, and else as text.</summary>
internal sealed class InstitutionCodec(CodecSite site) : LiteralCodec(site)
{
    private readonly Iri.Pattern _pattern = new(site.Vocabulary["isil:"].Iri.Text);

    public override bool Write(GraphBuilder builder, Statement statement, Value? value) =>
        value!.Text.IndexOf("-"u8) is > 0 and <= 4 && Iri.Segment(value.Text, builder.Arena).Length == value.Text.Length
            && _pattern.TryFill(value.Text, builder.Arena, out var iri)
            ? Emit(builder, Node.Of(iri)) : base.Write(builder, statement, value);
}
