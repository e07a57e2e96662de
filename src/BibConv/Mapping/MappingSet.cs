using System.Collections.Concurrent;

namespace BibConv.Mapping;

/// <summary>
/// The tables in force. The table <c>T</c> consists of the files <c>T.csv</c>, <c>T.*.csv</c> and <c>T/*.csv</c>. A user's
/// file replaces the built-in one of the same name; the rows of any other come before the built-in rows, and so win.
/// </summary>
internal sealed class MappingSet
{
    private const string ResourcePrefix = "mappings/";

    private readonly ConcurrentDictionary<object, Lazy<object>> _compiled = new();

    private MappingSet(List<TableFile> files) => Files = files;

    public static MappingSet BuiltIn { get; } = new(BuiltInFiles());

    public IReadOnlyList<TableFile> Files { get; }

    /// <summary>Codecs ask for their lists in every record, so these are at hand without a search.</summary>
    public Dictionary<string, CodeList> CodeLists => field ??= Compiled(CodeList.All);

    public static MappingSet Load(string? folder)
    {
        if (folder is null)
            return BuiltIn;
        if (!Directory.Exists(folder))
            throw new ConversionException($"{folder}: no such folder of mapping tables");

        var files = BuiltIn.Files.ToList();
        var tables = files.Select(file => TableOf(file.Name)).ToHashSet();
        var added = 0;
        var search = new EnumerationOptions { RecurseSubdirectories = true, MatchCasing = MatchCasing.CaseInsensitive, IgnoreInaccessible = false };
        var paths = Directory.GetFiles(folder, "*.csv", search).Order(StringComparer.Ordinal).ToList();
        foreach (var path in paths)
        {
            var name = Path.GetRelativePath(folder, path).Replace('\\', '/').ToLowerInvariant();
            var file = new TableFile(name, path, IsUsers: true, () => File.ReadAllBytes(path));
            if (files.FindIndex(other => other.Name == name) is >= 0 and var at)
                files[at] = file;
            else if (tables.Contains(TableOf(name)) || tables.Contains(TableOf(name.Replace(".csv", "/x.csv", StringComparison.Ordinal))))
                files.Insert(added++, file);
            else
                throw new ConversionException($"{path}: the file belongs to no table; the tables are {string.Join(", ", tables.Order(StringComparer.Ordinal))}");
        }

        return paths.Count > 0 ? new MappingSet(files) : throw new ConversionException($"{folder}: the folder holds no .csv file");
    }

    /// <summary>The table that a file is part of: its folder, or else its name up to the first full stop.</summary>
    public static string TableOf(string fileName) =>
        fileName.Contains('/') ? fileName[..fileName.LastIndexOf('/')] : fileName[..fileName.IndexOf('.')];

    public IEnumerable<TableFile> FilesOf(string table) =>
        Files.Where(file => TableOf(file.Name) == table || file.Name.StartsWith(table + ".", StringComparison.Ordinal));

    /// <summary>The rows of a table, in order of precedence.</summary>
    public List<TableRow> Rows(string table, params string[] requiredColumns) =>
        [.. FilesOf(table).SelectMany(file => file.Read(requiredColumns))];

    /// <summary>Compiles something from the tables once per type and variant. The result is shared between threads.</summary>
    public T Compiled<T>(Func<MappingSet, T> compile, string? variant = null) where T : class =>
        (T)_compiled.GetOrAdd((typeof(T), variant), _ => new Lazy<object>(() => compile(this))).Value;

    /// <summary>The text of a table or of one file, with a comment before each file if there are several.</summary>
    public string Show(string name)
    {
        var files = Files.Where(file => file.Name == name).Union(FilesOf(name)).ToList();
        return files.Count == 0
            ? throw new ConversionException($"'{name}' is no table; 'bibconv mappings list' lists them")
            : string.Concat(files.Select(file => (files.Count > 1 ? $"# {file.Path}\n" : "") + Charsets.DecodeFile(file.Load())));
    }

    /// <summary>Writes every file in force, with a byte-order mark where a spreadsheet needs one to know UTF-8. Returns their number.</summary>
    public int Export(string folder)
    {
        if (Files.Select(file => Path.Join(folder, file.Name)).FirstOrDefault(File.Exists) is { } existing)
            throw new ConversionException($"{existing} exists already; export to an empty folder");
        foreach (var file in Files)
        {
            var path = Path.Join(folder, file.Name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            var text = Charsets.DecodeFile(file.Load());
            File.WriteAllText(path, System.Text.Ascii.IsValid(text) ? text : "\uFEFF" + text);
        }

        return Files.Count;
    }

    private static List<TableFile> BuiltInFiles()
    {
        var assembly = typeof(MappingSet).Assembly;
        var files = assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(ResourcePrefix, StringComparison.Ordinal))
            .Select(resource => new TableFile(resource[ResourcePrefix.Length..].Replace('\\', '/'), resource.Replace('\\', '/'), IsUsers: false, () =>
            {
                using var stream = assembly.GetManifestResourceStream(resource)!;
                var bytes = new byte[stream.Length];
                stream.ReadExactly(bytes);
                return bytes;
            })).ToList();
        files.Sort((a, b) => string.CompareOrdinal(a.Path, b.Path));
        return files;
    }
}
