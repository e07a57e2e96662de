using BibConv.Model;

namespace BibConv.Mapping;

/// <summary>
/// The model side of a row: <c>element</c> or <c>element.part</c>, then constants such as <c>kind=isbn</c>. Reading
/// adds the constants to the statement; writing requires them. <c>kind=</c> requires that the part is absent.
/// </summary>
internal sealed class Target
{
    private Target(Element element, Part? part, (Part, Text)[] constants, bool isOnce) =>
        (Element, Part, Constants, IsOnce) = (element, part, constants, isOnce);

    public Element Element { get; }

    public Part? Part { get; }

    public (Part Part, Text Text)[] Constants { get; }

    /// <summary>See <see cref="ModelSchema.IsOnce"/>.</summary>
    public bool IsOnce { get; }

    /// <summary>The same without a part.</summary>
    public Target Whole => new(Element, null, Constants, IsOnce);

    public static Target Parse(TableRow row, ModelSchema schema, string column = "target")
    {
        row.Required(column);
        var words = row.Words(column);
        var path = words[0].Split('.', 2);
        var element = schema.ElementNamed(path[0], row);
        var constants = new (Part, Text)[words.Length - 1];
        for (var i = 0; i < constants.Length; i++)
        {
            constants[i] = words[i + 1].Split('=', 2) is [var name, var text] ? (schema.PartNamed(element, name, row), Text.Padded(text))
                : throw row.Error($"'{words[i + 1]}' is no constant; write part=value");
        }

        return new Target(element, path.Length > 1 ? schema.PartNamed(element, path[1], row) : null, constants, schema.IsOnce(element));
    }

    public bool Matches(Statement statement)
    {
        foreach (ref readonly var constant in Constants.AsSpan())
        {
            if (statement.Find(constant.Part) is { } value ? value.Text != constant.Text : !constant.Text.IsEmpty)
                return false;
        }

        return true;
    }

    public bool Fixes(Part part)
    {
        foreach (var constant in Constants)
        {
            if (constant.Part == part)
                return true;
        }

        return false;
    }

    public bool HasSameConstants(Target other) => Element == other.Element && Constants.AsSpan().SequenceEqual(other.Constants);

    /// <summary>A statement to read into, with the constants.</summary>
    public Statement Open(Description description)
    {
        var statement = IsOnce ? description.FindOrAdd(Element) : description.Add(Element);
        AddConstants(statement);
        return statement;
    }

    public void AddConstants(Statement statement) => statement.AddMissing(Constants);

    /// <summary>Takes the constants of a statement that was written through this row: the row's choice expresses them.</summary>
    public void TakeConstants(Statement statement)
    {
        foreach (ref readonly var constant in Constants.AsSpan())
            statement.Find(constant.Part)?.IsCarried = true;
    }

    public override string ToString() =>
        string.Join(' ', [Part is null ? Element.Name : $"{Element}.{Part}", .. Constants.Select(constant => $"{constant.Part}={constant.Text}")]);
}
