using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>The leader, the coded fields 030 to 052, and the catalogue. They hold the table's positions over fill characters.</summary>
internal sealed class MabCodedFields(FieldWriter writer, Workspace workspace)
{
    private static readonly Tag Dnb = Tag.Of("025a"), Zdb = Tag.Of("025z"), Regional = Tag.Of("026"), Carrier = Tag.Of("050"), Monograph = Tag.Of("051"), Serial = Tag.Of("052");

    private readonly CodeList _catalogues = CodeList.Named(workspace.Mappings, "mab-catalogue");

    public static void ReadLevel(FieldRecord record, Description description)
    {
        var form = record.ValueOf(Monograph) is [var code, ..] ? (char)code : '|';
        description.Record.Add(Parts.Level, record.Leader[MabLeader.Type] != 'h' ? Levels.DependentPart : form is 'n' or 't' ? Levels.Set : default);
        if (record.IndexOf(Serial) >= 0 && !description.Resource.Has(Parts.Issuance))
            description.Resource.Add(Parts.Issuance, "serial"u8);
        if (!description.Resource.Has(Parts.Type))
            description.Resource.Add(Parts.Type, "text"u8);
    }

    /// <summary>No field names the catalogue, but 025 or 026 repeats the record's number under that of its issuer.</summary>
    public void ReadCatalogue(FieldRecord record, Description description)
    {
        var (id, regional) = (record.ValueOf(MabTags.Id).Trim(), record.ValueOf(Regional).Trim());
        if (id.IsEmpty)
            return;
        var issuer = record.ValueOf(Zdb).Trim() == id ? "ZDB"u8 : record.ValueOf(Dnb).Trim() == id ? "DNB"u8 : regional.EndsWith(id) ? regional[..^id.Length] : default;
        var isil = _catalogues.ValueOf(workspace.Arena.Copy(issuer));
        description.Record.Add(Parts.Catalogue, isil.IsEmpty && issuer is [(byte)'(', _, .., (byte)')'] ? issuer[1..^1] : isil);
    }

    public void WriteCatalogue(Description description, FieldRecord record)
    {
        var issuer = _catalogues.CodeOf(description.Catalogue);
        var (tag, number) = issuer.Is("DNB"u8) ? (Dnb, description.Id) : issuer.Is("ZDB"u8) ? (Zdb, description.Id)
            : (Regional, issuer.IsEmpty ? new QualifiedId(description.Catalogue, description.Id).ToText(workspace.Arena) : workspace.Arena.Concat(issuer, description.Id));
        if (description.Catalogue.IsEmpty || (record.IndexOf(tag) >= 0 && record.ValueOf(tag) != number))
            return;
        description.Record.Take(Parts.Catalogue);
        description.Find(Elements.Identifier, Parts.Value, new QualifiedId(description.Catalogue, description.Id).ToText(workspace.Arena))?.Take(Parts.Value);
        if (record.IndexOf(tag) < 0)
            record.AddControlField(tag, number, Value.Inferred);
    }

    public void Write(Description description, FieldRecord record)
    {
        var resource = description.Resource;
        var leader = Fill(Condition.Leader, MabLeader.Default, description, record, out var text);
        record.Leader = text;
        if (description.Record.Take(Parts.Level).Is(Levels.DependentPart) && description.Find(Elements.PartOf, Parts.Relation, Hierarchy.DependentPart)?.Has(Parts.Id) == true)
            leader[MabLeader.Type] = (byte)'u';
        if (!resource.Has(Parts.Start) && description.Find(Elements.Publication, Parts.Function, "publication"u8) is { } publication)
            resource.Add(Parts.Start, Display.Year(publication[Parts.Date]));
        if (description.IsDeleted && description.Statements.Length <= 2)
            return;

        Fill(MabTags.RecordCodes, "||zu|||||||||"u8, description, record, out text);
        record.AddControlField(MabTags.RecordCodes, text, Value.Inferred);
        if (Fill(Carrier, "||||||||||||||"u8, description, record, out text).ContainsAnyExcept((byte)'|'))
            record.AddControlField(Carrier, text, Value.Inferred);
        if (resource.Is(Parts.Type, "text"u8))
            resource.Take(Parts.Type);

        var isSerial = Levels.IsContinuing(description) || resource.Is(Parts.Issuance, "integrating"u8);
        var codes = isSerial ? Fill(Serial, "|||||||||||||||"u8, description, record, out text) : Fill(Monograph, "|||||||"u8, description, record, out text);
        var isPart = description.Find(Elements.Series) is not null || description.Find(Elements.PartOf, Parts.Relation, Hierarchy.IndependentPart) is not null;
        if (!isSerial && codes[0] != 'a')
            codes[0] = (byte)(description.Level.Is(Levels.Set) ? (isPart ? 't' : 'n') : isPart ? 's' : 'm');
        record.AddControlField(isSerial ? Serial : Monograph, text, Value.Inferred);
    }

    private Span<byte> Fill(Tag tag, ReadOnlySpan<byte> blank, Description description, FieldRecord record, out Text text)
    {
        var content = workspace.Arena.Allocate(blank.Length, out text);
        blank.CopyTo(content);
        writer.WritePositions(tag, 0, content, description, record);
        return content;
    }
}
