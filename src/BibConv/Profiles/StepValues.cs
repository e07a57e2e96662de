using System.Text.Json;
using BibConv.Mapping;

namespace BibConv.Profiles;

/// <summary>Reads <c>--values</c>: a table with the columns <c>key</c> and <c>value</c>, or a JSON object of strings.</summary>
internal static class StepValues
{
    public static Dictionary<string, string> Load(string? path, IReadOnlyCollection<string> keys)
    {
        var values = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        if (path is null)
            return values;
        var bytes = File.Exists(path) ? File.ReadAllBytes(path) : throw new ConversionException($"--values: {path}: no such file");
        var text = Charsets.DecodeFile(bytes);
        foreach (var (key, value, place) in text.TrimStart().StartsWith('{') ? FromJson(text, path)
            : new TableFile(path, path, IsUsers: true, () => bytes).Read(["key", "value"]).Select(row => (row.Required("key"), row["value"], $"{path}, row {row.Number}")))
        {
            if (!keys.Contains(key, StringComparer.OrdinalIgnoreCase))
                throw new ConversionException($"{place}: no step takes '{key}'; the keys are {string.Join(", ", keys)}");
            if (!values.TryAdd(key, value))
                throw new ConversionException($"{place}: '{key}' is given twice");
        }

        return values;
    }

    private static List<(string, string, string)> FromJson(string text, string path)
    {
        try
        {
            return [.. JsonElement.Parse(text).EnumerateObject().Select(property => property.Value.ValueKind is JsonValueKind.String or JsonValueKind.Number
                ? (property.Name, property.Value.ToString().Trim(), path)
                : throw new JsonException($"'{property.Name}' is no string."))];
        }
        catch (JsonException error)
        {
            throw new ConversionException($"{path}: {error.Message}", error);
        }
    }
}
