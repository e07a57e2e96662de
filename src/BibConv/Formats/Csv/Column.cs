using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;

namespace BibConv.Formats.Csv;

/// <summary>An item of <c>--columns</c>, written like a table's target: <c>title.main</c>, <c>identifier.value kind=isbn</c>, or a whole element.</summary>
internal sealed record Column(string Heading, Element Element, Part? Part, (Part Part, Text Text)[] Conditions)
{
    public const string Defaults = "record.id,record.catalogue,record.level,title.main,title.partNumber,title.partTitle,title.other,title.responsibility,agent.name,"
        + "edition.text,publication.place,publication.name,resource.start,language.code,identifier.value kind=isbn,identifier.value kind=issn,"
        + "physicalDescription.extent,series.title,partOf.id,subject.name,classification.value";

    public static Column[] Parse(Settings settings)
    {
        var schema = ModelSchema.Of(settings.Mappings);
        var headings = (settings.Options.Columns ?? Defaults).Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return headings.Length > 0 ? Array.ConvertAll(headings, heading => Parse(heading, schema)) : throw new ConversionException("--columns: name at least one, such as title.main");
    }

    /// <summary>All values of the column, with a bar between them.</summary>
    public Text CellOf(Description description)
    {
        var cell = description.Arena.Begin();
        foreach (var statement in description.Statements)
        {
            if (statement.Element != Element || !Selects(statement))
                continue;
            var length = cell.Length;
            cell.AppendItem(" | "u8, NonSort.Strip(Part is null ? Whole(statement) : Display.All(statement, Part, " | "u8), description.Arena));
            foreach (var (part, _) in cell.Length > length ? Conditions : [])
                statement.Take(part);
        }

        return cell.End();
    }

    private static Column Parse(string heading, ModelSchema schema)
    {
        var words = heading.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var path = words[0].Split('.', 2);
        var element = Named(schema.Elements, path[0], "the model has no element");
        return new Column(heading, element, path.Length > 1 ? PartNamed(path[1]) : null, [.. words[1..].Select(word => word.Split('=', 2) is [var name, var text]
            ? (PartNamed(name), Text.From(text))
            : throw new ConversionException($"--columns: '{word}' is no condition; write part=value, and commas between columns"))]);

        Part PartNamed(string name) => Named(schema.PartsOf(element), name, $"{element} has no part");
    }

    private static T Named<T>(IEnumerable<T> known, string name, string lack) where T : class =>
        known.FirstOrDefault(candidate => name.Equals(candidate.ToString(), StringComparison.OrdinalIgnoreCase))
        ?? throw new ConversionException($"--columns: {lack} '{name}'; there are {string.Join(", ", known)}");

    /// <summary>A heading for what has one, and else all values.</summary>
    private Text Whole(Statement statement)
    {
        if (statement.Has(Parts.Name) && Element != Elements.Publication && Element != Elements.Related && Element != Elements.PartOf)
            return Display.Heading(statement);
        var text = statement.Owner.Arena.Begin();
        foreach (var value in statement.Values)
            text.AppendItem(" ; "u8, IsCondition(value.Part) ? default : value.Take());
        return text.End();
    }

    private bool IsCondition(Part part) => Array.Exists(Conditions, condition => condition.Part == part);

    /// <summary>The twin in the original script is left out unless a condition asks for its script.</summary>
    private bool Selects(Statement statement)
    {
        foreach (var (part, text) in Conditions)
        {
            var isMet = text.IsEmpty && !statement.Has(part);
            foreach (var value in statement.Values)
                isMet |= value.Part == part && value.Text == text;
            if (!isMet)
                return false;
        }

        return !statement.IsTwin || IsCondition(Parts.Script);
    }
}
