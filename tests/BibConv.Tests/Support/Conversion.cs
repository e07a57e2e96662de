// Verify has a type of the same name.
global using Conversion = BibConv.Tests.Support.Conversion;
using System.Text;

namespace BibConv.Tests.Support;

/// <summary>A conversion in this process, through the public interface.</summary>
public sealed record Conversion(byte[] Bytes, Report Report)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public string[] Lines => Text.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The problems' codes, in order.</summary>
    public string[] Codes => [.. Report.Problems.Select(problem => problem.Code)];

    public static Conversion Of(byte[] input, string to, ConversionOptions? options = null)
    {
        using var output = new MemoryStream();
        var report = Converter.Convert(new MemoryStream(input), output, (options ?? new()) with { To = to });
        Assert.DoesNotContain(report.Problems, problem => problem.Code == "internal-error");
        return new Conversion(output.ToArray(), report);
    }

    public static Conversion Of(string input, string to, ConversionOptions? options = null) => Of(Encoding.UTF8.GetBytes(input), to, options);

    public static Conversion OfFile(string path, string to, ConversionOptions? options = null) => Of(File.ReadAllBytes(path), to, options);

    /// <summary>Converts one DNB record with the id 1, given as further fields in the line format.</summary>
    public static Conversion OfFields(string fields, string to, ConversionOptions? options = null, string leader = "00000nam a2200000 c 4500") =>
        Of($"{leader}\n001 1\n003 DE-101\n{fields}\n", to, options);

    public Conversion To(string format, ConversionOptions? options = null) => Of(Bytes, format, options);

    /// <summary>The output with its losses and problems, for a snapshot.</summary>
    public string WithReport() => string.Join('\n', [
        Text,
        $"---- {Report.Values.Read} values: {Report.Values.Carried} carried",
        .. Report.Losses.GroupBy(loss => $"{loss.Outcome}, {loss.Reason}").Select(group => $"{group.Key}: {string.Join(' ', group.Select(loss => loss.Source).Order(StringComparer.Ordinal))}"),
        .. Report.Problems.Select(problem => problem.ToString())]);
}
