using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>Builds the leader and the 008: the table's positions over fill characters. Nothing in them depends on the day of the run.</summary>
internal sealed class MarcFixedFields(FieldWriter writer, MarcHierarchy hierarchy, Workspace workspace)
{
    private static readonly Element Selection = Element.Named("selection");

    private readonly CodeList _typeOfContent = CodeList.Named(workspace.Mappings, "type-of-content");

    /// <summary>Encoding level unknown; ISBD punctuation omitted, since the model holds none.</summary>
    private static ReadOnlySpan<byte> Leader => "00000nam a2200000uc 4500"u8;

    /// <summary>MARC allows no fill character in the date of entry, so an unknown one is zeros.</summary>
    private static ReadOnlySpan<byte> FixedData => "000000||||||||||||||||||||||||||||||||||"u8;

    /// <summary>Merges what MARC says twice: the language in 008 and 041, the catalogue in 003 and beside the record's id in 016 or 035.</summary>
    public static void Reconcile(Description description)
    {
        if (description.Resource.Is(Parts.DateType, "r"u8) && IsMaster(description)
            && description.Resource.Find(Parts.Start) is { Text.IsDigits: true } start && description.Resource.Find(Parts.End) is { Text.IsDigits: true } end)
        {
            DigitalMaster.MoveOwnYear(description, start, end);
        }

        if (description.Resource.Find(Parts.Language) is { Text.Length: 3 } coded && !coded.Text.Span.ContainsAnyExceptInRange((byte)'a', (byte)'z')
            && description.Find(Elements.Language)?.Has(Parts.Code) != true)
        {
            description.FindOrAdd(Elements.Language).Add(Parts.Code, coded.Text, coded.Origin);
        }

        foreach (var statement in description.Statements)
        {
            if (description.Record.Has(Parts.Catalogue) || description.Id.IsEmpty)
                return;
            var id = statement.Element != Elements.Identifier ? default
                : statement.Is(Parts.Kind, "system"u8) ? QualifiedId.Parse(statement[Parts.Value])
                : statement.Is(Parts.Kind, "national"u8) ? new QualifiedId(statement[Parts.Source], statement[Parts.Value]) : default;
            if (id.Id == description.Id)
                description.Record.Add(Parts.Catalogue, id.Isil);
        }
    }

    public void WriteLeader(Description description, FieldRecord record)
    {
        if (!description.Resource.Has(Parts.Type))
            description.Resource.Add(Parts.Type, TypeOfSoleContent(description));
        var leader = workspace.Arena.Allocate(Leader.Length, out var text);
        Leader.CopyTo(leader);
        record.Leader = text;
        writer.WritePositions(Condition.Leader, 0, leader, description, record);
        hierarchy.WriteLevel(description, leader);
    }

    public void WriteFixedData(Description description, FieldRecord record)
    {
        var resource = description.Resource;
        if (!resource.Has(Parts.Language) && description.Find(Elements.Language)?[Parts.Code] is { Length: 3 } language)
            resource.Add(Parts.Language, language);
        if (!resource.Has(Parts.DateType) && resource.Has(Parts.Start))
        {
            var hasEnd = resource.Has(Parts.End);
            resource.Add(Parts.DateType, !Levels.IsContinuing(description) ? (hasEnd ? "m"u8 : "s"u8) : resource.Is(Parts.End, "9999"u8) ? "c"u8 : hasEnd ? "d"u8 : "u"u8);
        }

        if (!resource.Has(Parts.End) && resource.Has(Parts.Start))
            resource.Add(Parts.End, resource.Is(Parts.DateType, "c"u8) ? "9999"u8 : resource.Is(Parts.DateType, "u"u8) ? "uuuu"u8 : "    "u8);

        var data = workspace.Arena.Allocate(FixedData.Length, out var text);
        FixedData.CopyTo(data);
        writer.WritePositions(MarcTags.FixedData, 0, data, description, record);
        // EROMM wants the year of a digital master in 008, before that of its original.
        if (resource.Is(Parts.DateType, "s"u8) && resource[Parts.Start] is { Length: 4, IsDigits: true } original && IsMaster(description) && DigitalMaster.OwnYear(description) is { IsEmpty: false } year)
            workspace.Arena.Concat("r"u8, year, original).Span.CopyTo(data[6..]);
        record.AddControlField(MarcTags.FixedData, text, Value.Inferred);
    }

    private static bool IsMaster(Description description) => description.Find(Selection, Parts.Code, "dlr"u8) is not null;

    private Text TypeOfSoleContent(Description description)
    {
        Text type = default;
        foreach (var statement in description.Statements)
        {
            if (statement.Element != Elements.ContentType)
                continue;
            var next = _typeOfContent.ValueOf(statement[Parts.Code]);
            if (next.IsEmpty || (!type.IsEmpty && next != type))
                return default;
            type = next;
        }

        return type;
    }
}
