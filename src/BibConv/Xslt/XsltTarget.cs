using BibConv.Formats;
using BibConv.Pipeline;

namespace BibConv.Xslt;

/// <summary>Picks the format that <c>--xslt</c> gets. The output's name describes the stylesheet's result, so it decides only if it names XML.</summary>
internal static class XsltTarget
{
    private const string Default = "marcxml";

    public static Format For(Chain chain, string? output, Settings settings)
    {
        if (settings.Options.To is { } name)
        {
            var named = FormatRegistry.Writer(name, output) is var chosen && IsXml(chosen, settings) ? chosen : FormatRegistry.Writer(name, null);
            return IsXml(named, settings) ? named : throw new ConversionException($"--xslt takes XML, which {named.Name} is not; {Advice(named, settings)}");
        }

        var extension = Path.GetExtension(output?.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) == true ? output[..^3] : output ?? "").ToLowerInvariant();
        if (FormatRegistry.All.FirstOrDefault(format => format.Extensions.Contains(extension)) is not { } implied)
            return FormatRegistry.Writer(Default, null);
        return IsXml(implied, settings) ? implied
            : chain.Method != OutputMethod.Xml ? FormatRegistry.Writer(Default, null)
            : throw new ConversionException($"the name {output} asks for {implied.Name}, but the result of --xslt is written as it is; {Advice(implied, settings)}");
    }

    private static bool IsXml(Format format, Settings settings) => format.WrapperFor(settings).Header.StartsWith("<?xml", StringComparison.Ordinal);

    private static string Advice(Format wanted, Settings settings) =>
        $"use --to {FormatRegistry.All.FirstOrDefault(format => format.Family == wanted.Family && IsXml(format, settings))?.Name ?? Default}, and convert the result in a second step";
}
