using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Unimarc;

/// <summary>The leader, 100 and 110, which hold the table's positions, and the catalogue. Nothing in them depends on the day of the run.</summary>
internal sealed class UnimarcCodedFields(FieldWriter writer, Workspace workspace)
{
    private static readonly Tag Id = Tag.Of("001"), OtherId = Tag.Of("035"), Serial = Tag.Of("110"), Source = Tag.Of("801"), Master = Tag.Of("913");

    /// <summary>No field names the catalogue, but an 035 may repeat the record's number after an ISIL.</summary>
    public static void ReadCatalogue(FieldRecord record, Description description)
    {
        var own = record.ValueOf(Id).Trim();
        foreach (ref readonly var field in record.Fields)
        {
            if (field.Tag == OtherId && QualifiedId.Parse(record.ValueOf(field, 'a')) is var id && !own.IsEmpty && id.Id == own && id.Isil.Contains("-"u8) && !description.Record.Has(Parts.Catalogue))
                description.Record.Add(Parts.Catalogue, id.Isil);
        }
    }

    public static void ReadMasterDates(FieldRecord record, Description description)
    {
        var resource = description.Resource;
        if (IsMaster(record) && resource.Is(Parts.DateType, "r"u8) && resource.Find(Parts.Start) is { } start && resource.Find(Parts.End) is { } end)
            DigitalMaster.MoveOwnYear(description, start, end);
    }

    public void WriteLeader(Description description, FieldRecord record)
    {
        UnimarcHierarchy.WriteLevel(description, Fill(Condition.Leader, 0, "00000nam0 22000003  450 "u8, description, record, out var leader));
        record.Leader = leader;
    }

    /// <summary>Comes after the other fields.</summary>
    public void Write(Description description, FieldRecord record)
    {
        WriteCatalogue(description, record);
        if (description.IsDeleted && description.Statements.Length <= 2)
            return;
        var (resource, isSerial) = (description.Resource, Levels.IsContinuing(description));
        if (!resource.Has(Parts.DateType) && resource.Has(Parts.Start))
        {
            var hasEnd = resource.Has(Parts.End);
            resource.Add(Parts.DateType, !isSerial ? (hasEnd ? "m"u8 : "s"u8) : resource.Is(Parts.End, "9999"u8) ? "c"u8 : hasEnd ? "d"u8 : "u"u8);
        }

        var data = Fill(UnimarcContainer.GeneralData, 'a', "        u        |||||und|50      ||"u8, description, record, out var text);
        if (IsMaster(record) && resource.Is(Parts.DateType, "s"u8) && resource[Parts.Start] is { Length: 4, IsDigits: true } original && DigitalMaster.OwnYear(description) is { IsEmpty: false } year)
            workspace.Arena.Concat("e"u8, year, original).Span.CopyTo(data[8..]);
        Add(UnimarcContainer.GeneralData, text, record);
        if (isSerial && Fill(Serial, 'a', "|||||||||||"u8, description, record, out text).ContainsAnyExcept((byte)'|'))
            Add(Serial, text, record);
    }

    private static bool IsMaster(FieldRecord record) => record.ValueOf(Master, 'a').Is("dlr"u8);

    private static void Add(Tag tag, Text value, FieldRecord record)
    {
        record.AddField(tag);
        record.AddSubfield((byte)'a', value, Value.Inferred);
    }

    private void WriteCatalogue(Description description, FieldRecord record)
    {
        if (description.Catalogue.IsEmpty)
            return;
        var id = new QualifiedId(description.Record.Take(Parts.Catalogue), description.Id).ToText(workspace.Arena);
        if (description.Find(Elements.Identifier, Parts.Value, id) is null)
            Add(OtherId, id, record);

        // 801 is mandatory. The catalogue is the issuing agency, and most ISILs begin with their country.
        record.AddField(Source, indicator2: (byte)'3');
        if (description.Catalogue is [_, _, (byte)'-', ..] && System.Text.Ascii.IsValid(description.Catalogue.Span))
            record.AddSubfield((byte)'a', description.Catalogue[..2], Value.Inferred);
        record.AddSubfield((byte)'b', description.Catalogue, Value.Inferred);
    }

    private Span<byte> Fill(Tag tag, int code, ReadOnlySpan<byte> blank, Description description, FieldRecord record, out Text text)
    {
        var content = workspace.Arena.Allocate(blank.Length, out text);
        blank.CopyTo(content);
        writer.WritePositions(tag, (byte)code, content, description, record);
        return content;
    }
}
