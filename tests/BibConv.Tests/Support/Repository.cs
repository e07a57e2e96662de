namespace BibConv.Tests.Support;

/// <summary>Finds the checkout and what lies beside it.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>Under <c>.ci/run</c> nothing may be skipped.</summary>
    private static bool RequiresAll => Environment.GetEnvironmentVariable("BIBCONV_REQUIRE_ALL") == "1";

    public static string Fixture(string name) => Path.Join(Root, "fixtures", name);

    /// <summary>A path in the shared material beside the checkout, such as <c>data/dnb/deliveries</c>. Skips the test if it is missing.</summary>
    public static string Shared(string path)
    {
        var full = Path.GetFullPath(Path.Join(Environment.GetEnvironmentVariable("BIBCONV_SHARED") ?? Path.Join(Root, "..", "shared"), path));
        Need(Path.Exists(full), $"../shared/{path}");
        return full;
    }

    /// <summary>The files below a shared folder, by name.</summary>
    public static string[] SharedFiles(string folder, string pattern = "*") =>
        [.. Directory.GetFiles(Shared(folder), pattern, SearchOption.AllDirectories).Order(StringComparer.Ordinal)];

    /// <summary>The path of an outside program. Skips the test if it is not installed.</summary>
    public static string Tool(string name)
    {
        var found = $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin".Split(Path.PathSeparator)
            .Select(folder => Path.Join(folder, name)).FirstOrDefault(File.Exists);
        Need(found is not null, name);
        return found!;
    }

    public static void Need(bool isPresent, string what)
    {
        Assert.True(isPresent || !RequiresAll, $"{what} is missing");
        Skip.IfNot(isPresent, $"needs {what}");
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Join(folder!.FullName, "Converter.sln")))
            folder = folder.Parent;
        return folder.FullName;
    }
}
