using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Codecs;

/// <summary>
/// What a PICA record implies without a field for it: its catalogue, language of cataloguing and carrier. Reading adds these facts;
/// writing takes those that reading would add again, and composes the type in 002@.
/// </summary>
internal sealed class RecordFacts(Dialect dialect, Workspace workspace)
{
    private static readonly Tag Modified = Tag.Of("001B");

    private readonly CodeList _carriers = CodeList.Named(workspace.Mappings, "pica-carrier"), _countries = CodeList.Named(workspace.Mappings, "pica-country");

    /// <summary><c>--isil</c> names a catalogue that uses the dialect of another, but cannot make one of the three into another.</summary>
    public Text Catalogue { get; } =
        dialect != Dialect.Dnb && workspace.Settings.Isil is { IsEmpty: false } isil && Dialect.OfCatalogue(isil) != Dialect.Dnb ? isil : dialect.Isil;

    public void Complete(Description description, FieldRecord source)
    {
        var (record, resource) = (description.Record, description.Resource);
        if (!record.Has(Parts.Language))
            record.Add(Parts.Language, "ger"u8);
        record.Add(PicaParts.Transcriber, Catalogue);
        if (resource[Parts.Issuance].EndsWith("component"u8) && description.Level.Is(Levels.Single))
            record.Set(Parts.Level, Levels.Article);
        if (description.Level.Is(Levels.Serial) && !resource.Has(Parts.SerialType))
            resource.Add(Parts.SerialType, IsNewspaper(description) ? "n"u8 : "p"u8);
        if (description.Find(Elements.PhysicalForm) is null && source.ValueOf(PicaTags.Type, '0') is [_, ..] type && _carriers.ValueOf(type[..1]) is { IsEmpty: false } carrier)
            description.Add(Elements.PhysicalForm).Add(Parts.Code, carrier);
        if (description.Find(PicaParts.Country)?[Parts.Code] is { Length: >= 5 } country)
            resource.Add(PicaParts.CountryCode, _countries.ValueOf(country[..5]));
        PublicationFacts.Complete(description);
        NumberCodecs.Complete(description, dialect);
        SerialNumbering.Complete(description);
        if (dialect != Dialect.Dnb)
            MergeDuplicates(description);
    }

    /// <summary>Writes 001A, 001B, 002@ and 011@, on which rows of the table depend.</summary>
    public void Prepare(Description description, FieldWriter writer, FieldRecord target)
    {
        var (record, resource) = (description.Record, description.Resource);
        NumberCodecs.Prepare(description, dialect);
        WriteStamp(PicaTags.Created, record.Find(Parts.Agency), record.Find(Parts.Created), target);
        WriteStamp(Modified, record.Find(PicaParts.Modifier), record.Find(Parts.Modified), target);
        var type = WriteType(description, writer, target);
        PublicationFacts.Write(description, target);

        TakeIf(record, Parts.Language, "ger"u8);
        TakeIf(record, PicaParts.Transcriber, dialect.Isil);
        TakeIf(resource, Parts.Type, "text"u8);
        if (description.Find(Elements.PhysicalForm) is { } form && form[Parts.Code].Span.TrimEnd("| "u8).SequenceEqual(_carriers.ValueOf(type[..1]).Span.TrimEnd((byte)'|')))
            form.Take(Parts.Code);
        if (description.Find(PicaParts.Country)?[Parts.Code] is { Length: >= 5 } country)
            TakeIf(resource, PicaParts.CountryCode, _countries.ValueOf(country[..5]));
        else if (_countries.CodeOf(resource[PicaParts.CountryCode]) is { IsEmpty: false } code)
            description.Add(PicaParts.Country).Add(Parts.Code, code, resource.Find(PicaParts.CountryCode)!.Origin);
    }

    /// <summary>The union catalogues have some numbers and classes in two fields, which become the same statement.</summary>
    private static void MergeDuplicates(Description description)
    {
        const int Reach = 20;
        var statements = description.Statements;
        for (var i = 0; i < statements.Length; i++)
        {
            for (var k = Math.Max(0, i - Reach); k < i && (statements[i].Element == Elements.Identifier || statements[i].Is(Parts.Scheme, "sdnb"u8)); k++)
            {
                if (!statements[i].Values.IsEmpty && AreEqual(statements[i], statements[k]) && !(i + 1 < statements.Length && statements[i + 1].About == statements[i]))
                    description.Merge(statements[i], statements[k]);
            }
        }
    }

    private static bool AreEqual(Statement one, Statement other)
    {
        var isEqual = one.Element == other.Element && one.Values.Length == other.Values.Length;
        for (var i = 0; isEqual && i < one.Values.Length; i++)
            isEqual = one.Values[i].Part == other.Values[i].Part && one.Values[i].Text == other.Values[i].Text;
        return isEqual;
    }

    private static bool IsNewspaper(Description description) =>
        description.Find(PicaParts.Selection, Parts.Code, "zt"u8) is not null || description.Find(Element.Named("localCode"), Part.Named("serial"), "zt"u8) is not null;

    private static void TakeIf(Statement statement, Part part, ReadOnlySpan<byte> implied)
    {
        if (statement.Is(part, implied))
            statement.Take(part);
    }

    private Text WriteType(Description description, FieldWriter writer, FieldRecord target)
    {
        var resource = description.Resource;
        var type = workspace.Arena.Allocate(4, out var text);
        "Aa  "u8.CopyTo(type);
        if (!resource.Has(PicaCodecs.Form) && description.Find(Elements.PhysicalForm)?[Parts.Code] is { Length: >= 2 } form && form.StartsWith("cr"u8))
            resource.Add(PicaCodecs.Form, "o"u8);
        writer.WritePositions(PicaTags.Type, (byte)'0', type, description, target);
        // The status: a serial of the ZDB is complete, and the union catalogues call what they cannot vouch for external data.
        if (type[3] != ' ' && type[2] is (byte)' ' or (byte)'u')
            type[2] = (byte)'v';
        else if (type[2] == ' ' && dialect != Dialect.Dnb)
            type[2] = (byte)'x';
        if (!resource.Is(Parts.Issuance, "integrating"u8) && !resource.Is(Parts.Issuance, "serial-component"u8))
            resource.Take(Parts.Issuance);
        target.AddField(PicaTags.Type);
        target.AddSubfield((byte)'0', text.Trim(), Value.Inferred);
        return text;
    }

    /// <summary>An agency and a day: <c>1245:01-06-21</c>. 9999 stands for the system.</summary>
    private void WriteStamp(Tag tag, Value? agency, Value? time, FieldRecord target)
    {
        if (time is null || Dates.ToCompact(time.Text, workspace.Arena) is not { Length: 8 } day)
            return;
        target.AddField(tag);
        var date = workspace.Arena.Copy([(byte)':', day[6], day[7], (byte)'-', day[4], day[5], (byte)'-', day[2], day[3]]);
        target.AddSubfield((byte)'0', workspace.Arena.Concat(agency is null || agency.Text.Contains(":"u8) ? "9999"u8 : agency.Take(), date), time.Origin);
        if (time.Take().Length >= 19 && tag == Modified)
            target.AddSubfield((byte)'t', workspace.Arena.Concat(time.Text[11..19], "."u8, time.Text.Length > 20 ? time.Text[20..21] : "0"u8, "00"u8), time.Origin);
    }
}
