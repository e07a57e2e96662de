using System.Text.RegularExpressions;

namespace BibConv.Tests;

/// <summary>Code reaches another folder's types only by naming its namespace, so the sources show every dependency.</summary>
public class DependencyTests
{
    private static readonly string Library = Path.Join(Repository.Root, "src", "BibConv");

    private static string[] Families => [.. Directory.GetDirectories(Path.Join(Library, "Formats")).Select(folder => Path.GetFileName(folder))];

    [Fact]
    public void NoFormat_RefersToAnother() =>
        Assert.Empty(Families.SelectMany(family => Mentions($"Formats/{family}", $@"FormatRegistry|(?<![\w.])(BibConv\.)?(Formats\.)?({string.Join('|', Families.Except([family]))})\.[A-Z]|Formats\.({string.Join('|', Families.Except([family]))})\b")));

    [Theory]
    [InlineData("Model")]
    [InlineData("Mapping")]
    [InlineData("Syntax")]
    [InlineData("Bytes")]
    public void SharedLayer_RefersToNoFormat(string folder) => Assert.Empty(Mentions(folder, @"\bFormats\b"));

    [Fact]
    public void Model_KnowsNoSyntaxAndNoTable() => Assert.Empty(Mentions("Model", @"\b(Syntax|Mapping|Pipeline)[.;]"));

    private static IEnumerable<string> Mentions(string folder, string pattern)
    {
        var files = Directory.GetFiles(Path.Join(Library, folder), "*.cs", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        return files.Where(file => File.ReadLines(file).Any(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal) && Regex.IsMatch(line, pattern)));
    }
}
