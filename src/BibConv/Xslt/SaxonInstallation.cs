using System.Text.RegularExpressions;

namespace BibConv.Xslt;

/// <summary>Where Java and Saxon-HE are.</summary>
internal sealed partial record SaxonInstallation(string Java, string Jar)
{
    private static readonly string[] Folders = ["/usr/share/java", "/usr/local/share/java", "/opt/homebrew/opt/saxon/libexec", "/usr/local/opt/saxon/libexec"];

    /// <summary>Finds both, or says what to install for <paramref name="stylesheet"/>.</summary>
    public static SaxonInstallation Find(string stylesheet, string? jar)
    {
        var java = FindJava() ?? throw new ConversionException($"{stylesheet}: Saxon needs Java 11 or later, and there is no java in JAVA_HOME or on the PATH; "
            + "install a JDK (on Debian and Ubuntu: apt install default-jdk-headless libsaxonhe-java)");
        if (jar is null && Environment.GetEnvironmentVariable("SAXON_JAR") is { Length: > 0 } named)
            jar = File.Exists(named) ? named : throw new ConversionException($"SAXON_JAR: {named}: no such file");
        jar ??= FindJar(Variable("CLASSPATH"), Folders) ?? throw new ConversionException($"{stylesheet}: needs Saxon-HE, which was not found; "
            + "install it (on Debian and Ubuntu: apt install libsaxonhe-java), or name its jar with --saxon-jar");
        return new SaxonInstallation(java, Path.GetFullPath(jar));
    }

    public static string? FindJar(IEnumerable<string> classPath, IEnumerable<string> folders) =>
        classPath.Concat(folders.Where(Directory.Exists).SelectMany(folder => Directory.GetFiles(folder).Order(StringComparer.Ordinal)))
            .FirstOrDefault(path => JarName().IsMatch(Path.GetFileName(path)) && File.Exists(path));

    private static string? FindJava() =>
        Variable("JAVA_HOME").Select(home => Path.Join(home, "bin")).Concat(Variable("PATH"))
            .Select(folder => Path.Join(folder, OperatingSystem.IsWindows() ? "java.exe" : "java")).FirstOrDefault(File.Exists);

    private static string[] Variable(string name) => (Environment.GetEnvironmentVariable(name) ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(@"^saxon9?-?he(-[0-9.-]+)?\.jar$", RegexOptions.IgnoreCase)]
    private static partial Regex JarName();
}
