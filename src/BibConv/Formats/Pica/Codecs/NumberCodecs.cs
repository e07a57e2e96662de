using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Codecs;

/// <summary>Standard numbers and record numbers. The tables see the number of another system as a source and a value, the model as <c>(ISIL)number</c>.</summary>
internal static class NumberCodecs
{
    private static ReadOnlySpan<byte> GermanCentre => "6"u8;

    /// <summary>The GBV writes a ZDB number without the hyphen before its check character.</summary>
    public static Text Hyphenate(Text number, Arena arena) =>
        number.Length > 1 && RecordNumber.HasShape(number) ? arena.Concat(number[..^1], "-"u8, number[^1..]) : number;

    public static Text WithoutHyphen(Text number, Arena arena) => number.SplitLast("-"u8, out var digits, out var check) ? arena.Concat(digits, check) : number;

    public static Text HyphenateIssn(Text issn, Arena arena) => issn.Length == 8 && RecordNumber.HasShape(issn) ? arena.Concat(issn[..4], "-"u8, issn[4..]) : issn;

    /// <summary>PICA has an ISBN as printed, and the model beside that without hyphens.</summary>
    public static void ReadIsbn(Statement statement, FieldRecord record, ref Field field, Workspace workspace) =>
        Isbn.SetPrintedApart(statement, statement.Find(Parts.Value) ?? statement.Find(PicaCodecs.Invalid));

    /// <summary>The number of the first cataloguer is its abbreviation and its own number in one: <c>DNB1234484889</c>.</summary>
    public static void ReadAgencyNumber(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (statement.Find(Parts.Value) is { } value && record.SubfieldsOf(field) is [{ Code: not (byte)'0' } agency, ..])
        {
            value.Text = workspace.Arena.Concat(agency.Value.Trim(), value.Text);
            statement.Owner.AddOrigin(value, agency.Origin);
        }
    }

    public static Mapping.Fields.FieldCodec.Step WriteAgencyNumber(char code) => (_, record, ref field, _) =>
    {
        ref var number = ref record.SubfieldsOf(field)[0];
        if (number.Value.Span.IndexOfAnyExceptInRange((byte)'A', (byte)'Z') is >= 3 and var letters && number.Value is var whole)
        {
            // Some agencies' own numbers begin with letters: HBZHT018925962.
            number.Value = whole[3..];
            record.InsertSubfield(record.Fields.Length - 1, 0, (byte)code, whole[..Math.Min(3, letters)]);
        }
    };

    /// <summary>Parts <c>Bestellnummer: 12</c> into $i and the number.</summary>
    public static void WriteLabel(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        if (record.SubfieldsOf(field) is [{ Code: (byte)'0' } number] subfields && number.Value.Split(": "u8, out var label, out var rest) && !label.IsEmpty && !rest.IsEmpty)
        {
            subfields[0].Value = rest;
            record.InsertSubfield(record.Fields.Length - 1, 0, (byte)'i', label, number.Origin);
        }
    }

    /// <summary>A link in words names the other resource by pairs of $C and $6: <c>$CZDB$622797543</c>.</summary>
    public static void ReadOtherIds(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var subfields = record.SubfieldsOf(field);
        var arena = workspace.Arena;
        for (var i = 1; i < subfields.Length; i++)
        {
            if (subfields[i].Code != '6' || subfields[i - 1].Code != 'C')
                continue;
            var (kind, number) = (subfields[i - 1].Value.Trim(), subfields[i].Value.Trim());
            var isil = Sources(workspace).ValueOf(kind);
            var value = kind.Is("ISBN"u8) ? statement.Add(PicaParts.Isbn, number, subfields[i].Origin)
                : kind.Is("ISSN"u8) ? statement.Add(PicaParts.Issn, HyphenateIssn(number, arena), subfields[i].Origin)
                : isil.IsEmpty ? statement.Add(PicaParts.OtherId, arena.Concat("("u8, kind, ")"u8, number), subfields[i].Origin)
                : statement.Add(Parts.Id, new QualifiedId(isil, kind.Is("ZDB"u8) ? Hyphenate(number, arena) : number).ToText(arena), subfields[i].Origin);
            statement.Owner.AddOrigin(value, subfields[i - 1].Origin);
        }
    }

    public static void WriteOtherIds(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        foreach (var value in statement.Values)
        {
            var id = QualifiedId.Parse(value.Text);
            var kind = value.IsCarried ? default : value.Part == PicaParts.Isbn ? "ISBN"u8 : value.Part == PicaParts.Issn ? "ISSN"u8
                : value.Part == PicaParts.OtherId ? id.Isil : value.Part == Parts.Id ? Sources(workspace).CodeOf(id.Isil) : default(ReadOnlySpan<byte>);
            if (kind.IsEmpty)
                continue;
            record.AddSubfield((byte)'C', workspace.Arena.Copy(kind), value.Origin);
            record.AddSubfield((byte)'6', kind.SequenceEqual("ZDB"u8) ? WithoutHyphen(id.Id, workspace.Arena) : id.Id, value.Origin);
            value.Take();
        }
    }

    public static void Complete(Description description, Dialect dialect)
    {
        foreach (var statement in description.Statements)
        {
            if (statement.Element == Elements.Identifier && statement.Is(Parts.Kind, "authorized-issn"u8))
                AddIssn(statement, dialect);
            if (!IsRecordNumber(statement) || statement.Find(Parts.Value) is not { } value)
                continue;
            if (statement.Find(Parts.Source) is { } source)
            {
                value.Text = new QualifiedId(source.Text, value.Text).ToText(description.Arena);
                description.AddOrigin(value, source.Origin);
                statement.Remove(source);
            }
            else if (statement.Is(Parts.Kind, "former"u8))
            {
                value.Text = new QualifiedId(description.Catalogue, value.Text).ToText(description.Arena);
            }
        }

        if (description.Id.IsEmpty)
            return;
        // A receiving system overwrites 001, so MARC repeats the record's number.
        var own = description.Add(Elements.Identifier);
        own.Add(Parts.Kind, dialect == Dialect.Dnb ? "national"u8 : "system"u8);
        own.Add(Parts.Value, dialect == Dialect.Dnb ? description.Id : new QualifiedId(description.Catalogue, description.Id).ToText(description.Arena));
        own.Add(Parts.Source, dialect == Dialect.Dnb ? description.Catalogue : default);
        if (dialect == Dialect.Dnb && description.Find(Elements.Identifier, Parts.Kind, "zdb"u8) is { } zdb && !HasAgencyNumber(description))
        {
            var first = description.Add(Elements.Identifier);
            first.Add(Parts.Kind, "system"u8);
            first.Add(Parts.Value, description.Arena.Concat("(DE-599)ZDB"u8, zdb[Parts.Value]));
        }
    }

    /// <summary>The record's id goes to 003@ only in its own catalogue; elsewhere it is the number of another system.</summary>
    public static void Prepare(Description description, Dialect dialect)
    {
        var (record, arena) = (description.Record, description.Arena);
        if (description.Catalogue.IsEmpty && RecordNumber.IsValid(description.Id))
            record.Add(Parts.Catalogue, dialect.Isil);
        var self = new QualifiedId(description.Catalogue, description.Id);
        foreach (var statement in description.Statements)
        {
            if (statement.Element == Elements.Identifier)
                Split(statement, self, dialect, arena);
        }

        if (dialect.SharesNumbersWith(self.Isil))
        {
            record.Take(Parts.Catalogue);
        }
        else if (record.Find(Parts.Id) is { } id)
        {
            var foreign = description.Add(Elements.Identifier);
            foreign.Add(Parts.Kind, self.Isil.IsEmpty ? "other"u8 : "system"u8);
            foreign.Add(Parts.Source, self.Isil, record.Find(Parts.Catalogue)?.Origin ?? Value.Inferred);
            foreign.Add(Parts.Value, id.Take(), id.Origin);
        }
    }

    private static void Split(Statement statement, QualifiedId self, Dialect dialect, Arena arena)
    {
        if (statement.Find(Parts.Display) is { } display && (statement.Find(Parts.Value) ?? statement.Find(PicaCodecs.Invalid)) is { } plain && Isbn.Compact(display.Text, arena) == plain.Text)
            plain.Text = display.Take();
        if (dialect == Dialect.Dnb && statement.Is(Parts.Kind, "issn"u8) && statement.Is(Parts.Source, GermanCentre) && statement.Find(Parts.Value) is { } issn)
        {
            statement.Take(Parts.Source);
            if (FindIssn(statement, "authorized-issn"u8) is null && statement.Owner.Add(Elements.Identifier) is var authorized)
            {
                authorized.Add(Parts.Kind, "authorized-issn"u8);
                authorized.Add(Parts.Value, issn.Text);
            }
        }

        if (statement.Is(Parts.Kind, "national"u8))
            statement.Set(Parts.Kind, "system"u8);
        if (!IsRecordNumber(statement) || statement.Find(Parts.Value) is not { } value)
            return;
        var id = QualifiedId.Parse(value.Text);
        value.Text = id.Id;
        if (statement.Is(Parts.Kind, "former"u8) && dialect.SharesNumbersWith(id.Isil))
            return;
        statement.Add(Parts.Source, id.Isil);
        if (statement[Parts.Source] == self.Isil && id.Id == self.Id)
            PicaCodecs.TakeAll(statement);
    }

    /// <summary>An authorized ISSN is also the resource's ISSN. At the DNB the German centre assigned it.</summary>
    private static void AddIssn(Statement authorized, Dialect dialect)
    {
        var issn = FindIssn(authorized, "issn"u8) ?? authorized.Owner.Add(Elements.Identifier);
        if (!issn.Has(Parts.Kind))
        {
            issn.Add(Parts.Kind, "issn"u8);
            issn.Add(Parts.Value, authorized[Parts.Value]);
        }

        if (dialect == Dialect.Dnb && !issn.Has(Parts.Source))
            issn.Add(Parts.Source, GermanCentre);
    }

    private static Statement? FindIssn(Statement like, ReadOnlySpan<byte> kind)
    {
        foreach (var statement in like.Owner.Statements)
        {
            if (statement.Element == Elements.Identifier && statement.Is(Parts.Kind, kind) && statement[Parts.Value] == like[Parts.Value])
                return statement;
        }

        return null;
    }

    private static bool HasAgencyNumber(Description description)
    {
        foreach (var statement in description.Statements)
        {
            if (statement.Element == Elements.Identifier && statement[Parts.Value].StartsWith("(DE-599)"u8))
                return true;
        }

        return false;
    }

    private static bool IsRecordNumber(Statement statement) =>
        statement.Element == Elements.Identifier && (statement.Is(Parts.Kind, "system"u8) || statement.Is(Parts.Kind, "former"u8));

    private static Mapping.CodeList Sources(Workspace workspace) => Mapping.CodeList.Named(workspace.Mappings, "pica-number-source");
}
