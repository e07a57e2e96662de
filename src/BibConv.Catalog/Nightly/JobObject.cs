using System.Text.Json;

namespace BibConv.Catalog.Nightly;

/// <summary>One object of a job file. Every error names the file and the key, and a key that nobody asked for is an error.</summary>
internal sealed class JobObject
{
    private readonly string _file, _path;
    private readonly Dictionary<string, JsonElement> _values = [];
    private readonly List<string> _known = [];

    private JobObject(string file, string path, JsonElement element)
    {
        (_file, _path) = (file, path);
        if (element.ValueKind != JsonValueKind.Object)
            throw Error(null, "must be an object in { }");
        foreach (var property in element.EnumerateObject())
        {
            if (!_values.TryAdd(property.Name, property.Value))
                throw Error(property.Name, "is given twice");
        }
    }

    /// <summary>Reads JSON, in which comments and trailing commas are allowed.</summary>
    public static T Load<T>(string file, Func<JobObject, T> read)
    {
        if (!File.Exists(file))
            throw new ConversionException($"{file}: no such file");
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(file), new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
            return new JobObject(file, "", document.RootElement).ReadAll(read);
        }
        catch (JsonException error)
        {
            throw new ConversionException($"{file}, line {error.LineNumber + 1}: this is not JSON: {error.Message.Split(" LineNumber:")[0]}");
        }
    }

    public ConversionException Error(string? key, string message) => new($"{_file}: {(PathOf(key) is { Length: > 0 } path ? path : "the job")}: {message}");

    public bool Has(string key) => Find(key) is not null;

    public bool IsFalse(string key) => Find(key) is { ValueKind: JsonValueKind.False };

    public string? Text(string key) => Find(key) is { } value ? TextOf(key, value) : null;

    public string Required(string key) => Text(key) ?? throw Missing(key);

    /// <summary>A text or a list of texts.</summary>
    public List<string>? Texts(string key) => Find(key) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Array } list => list.GetArrayLength() > 0 ? [.. list.EnumerateArray().Select(item => TextOf(key, item))] : throw Error(key, "must not be empty"),
        { } value => [TextOf(key, value)],
    };

    /// <summary>A full path; a relative one starts at the job file, since cron starts anywhere.</summary>
    public string? FullPath(string key, string? otherwise = null) =>
        (Text(key) ?? otherwise) is { } path ? Path.GetFullPath(path, Path.GetDirectoryName(Path.GetFullPath(_file))!) : null;

    public bool Flag(string key) => Find(key)?.ValueKind switch
    {
        null or JsonValueKind.False => false,
        JsonValueKind.True => true,
        _ => throw Error(key, "must be true or false"),
    };

    public int? Integer(string key, int least, int most) => Find(key) is not { } value ? null
        : value.ValueKind == JsonValueKind.Number && value.TryGetInt32(out var number) && number >= least && number <= most ? number
        : throw Error(key, $"must be a whole number from {least} to {most}");

    public double? Fraction(string key) => Find(key) is not { } value ? null
        : value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) && number is >= 0 and <= 1 ? number
        : throw Error(key, "must be a number from 0 to 1");

    public T? Child<T>(string key, Func<JobObject, T> read) where T : class => Find(key) is { } value ? new JobObject(_file, PathOf(key), value).ReadAll(read) : null;

    public List<T> Children<T>(string key, Func<JobObject, T> read) => Find(key) switch
    {
        null => [],
        { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray().Select((item, i) => new JobObject(_file, $"{PathOf(key)}[{i}]", item).ReadAll(read))],
        _ => throw Error(key, "must be a list in [ ]"),
    };

    public ConversionException Missing(string key) =>
        Error(key, "is missing" + (_values.Count > 0 ? $"; the keys given are {string.Join(", ", _values.Keys)}" : ""));

    /// <summary>Runs a check that is worded for the command line, and names the key in place of the option.</summary>
    public void Check(Action check, string? key = null)
    {
        try
        {
            check();
        }
        catch (ConversionException error)
        {
            var words = error.Message.Split(' ', 2);
            throw words is [['-', '-', .. var option], var rest]
                ? Error(JsonNamingPolicy.CamelCase.ConvertName(string.Concat(option.TrimEnd(':').Split('-').Select(word => char.ToUpperInvariant(word[0]) + word[1..]))), rest)
                : Error(key, error.Message);
        }
    }

    private T ReadAll<T>(Func<JobObject, T> read)
    {
        var result = read(this);
        return _values.Keys.Except(_known).FirstOrDefault() is { } unknown
            ? throw Error(unknown, $"is no key here; the keys are {string.Join(", ", _known.Distinct())}")
            : result;
    }

    private JsonElement? Find(string key)
    {
        _known.Add(key);
        return _values.TryGetValue(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;
    }

    private string TextOf(string key, JsonElement value) =>
        value.ValueKind == JsonValueKind.String && value.GetString() is { Length: > 0 } text && !text.Contains('\0') ? text : throw Error(key, "must be a text in quotes, and not empty");

    private string PathOf(string? key) => key is null ? _path : _path.Length == 0 ? key : $"{_path}.{key}";
}
