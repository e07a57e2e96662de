using System.Collections.Concurrent;
using BibConv.Formats.Csv;
using BibConv.Formats.DublinCore;
using BibConv.Formats.Mab;
using BibConv.Formats.Marc;
using BibConv.Formats.Pica;
using BibConv.Formats.Rdf;
using BibConv.Formats.Unimarc;
using BibConv.Mapping;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats;

/// <summary>The one place that names the formats.</summary>
internal static class FormatRegistry
{
    /// <summary>Of two formats that are equally sure of an input, or that share an extension, the earlier wins.</summary>
    public static IReadOnlyList<Format> All { get; } =
    [
        .. MarcFamily.Formats,
        .. RdfFamily.Formats,
        .. DublinCoreFamily.Formats,
        .. PicaFamily.Formats,
        .. MabFamily.Formats,
        .. UnimarcFamily.Formats,
        .. CsvFamily.Formats,
    ];

    public static IEnumerable<Family> Families => All.Select(format => format.Family).Distinct();

    private static ConcurrentDictionary<string, Format> Registered { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Adds a format that is found by its name alone. False if the name is taken.</summary>
    public static bool TryRegister(Format format) =>
        !All.Any(other => other.Name.Equals(format.Name, StringComparison.OrdinalIgnoreCase)) && Registered.TryAdd(format.Name, format);

    public static Format Reader(string name) =>
        Named(name, "--from") is { CanRead: true } format ? format : throw new ConversionException($"--from: {name} can only be written");

    /// <summary>The format by name, or else by the output's extension. A family's own name lets the extension pick the syntax.</summary>
    public static Format Writer(string? name, string? outputPath)
    {
        var plainPath = outputPath?.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) == true ? outputPath[..^3] : outputPath;
        var extension = Path.GetExtension(plainPath ?? "").ToLowerInvariant();
        var byExtension = All.Where(format => format.Extensions.Contains(extension));
        if (name is null)
        {
            return byExtension.FirstOrDefault() ?? throw new ConversionException(outputPath is null
                ? "name the output format with --to; 'bibconv formats' lists them"
                : $"the extension of {outputPath} names no format; use --to ('bibconv formats' lists them)");
        }

        var named = Named(name, "--to");
        return named.Extensions.Count > 0 ? named : byExtension.FirstOrDefault(format => format.Family == named.Family) ?? named;
    }

    public static Format? Detect(ReadOnlySpan<byte> head, Likelihood atLeast = Likelihood.Possible)
    {
        Format? best = null;
        foreach (var format in All)
        {
            if (format.CanRead && format.Detect(head) is var likelihood && (best is null ? likelihood >= atLeast : likelihood > atLeast))
                (best, atLeast) = (format, likelihood);
        }

        return best;
    }

    /// <summary>Says what an input looks like, as the end of a sentence.</summary>
    public static string Describe(ReadOnlySpan<byte> head) =>
        Detect(head, Likelihood.Likely) is { } format ? $"it looks like {format.Name} ({format.Description})" : Sniffing.Describe(head);

    /// <summary>Compiles the tables, so that a mistake shows before any record needs its row.</summary>
    public static void CheckTables(Settings settings)
    {
        ModelSchema.Of(settings.Mappings);
        foreach (var family in Families)
            family.CheckTables(new Workspace(settings));
        Profiles.StepRunner.CheckTables(settings.Mappings);
    }

    private static Format Named(string name, string option) =>
        All.FirstOrDefault(format => format.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? Registered.GetValueOrDefault(name.Trim())
        ?? throw new ConversionException($"{option}: '{name}' is no format; the formats are {string.Join(", ", All.Select(format => format.Name))}");
}
