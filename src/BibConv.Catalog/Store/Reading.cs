using BibConv.Formats;
using BibConv.IO;
using BibConv.Pipeline;

namespace BibConv.Catalog.Store;

/// <summary>What was known of the input that a record came in, and is needed to read the record the same way again.</summary>
internal sealed record Reading(
    string Format, string? Dialect, string? DetectedDialect, string? Encoding, string? DeclaredEncoding, bool IsTranscoded, string? Isil, string? BaseIri)
{
    public static Reading Of(InputInfo input, ConversionOptions options)
    {
        var detected = FormatStates.DialectOf(input);
        return new Reading(input.Format!.Name, detected is null ? null : options.Dialect, detected,
            options.Encoding, input.DeclaredEncoding?.WebName, input.IsTranscoded, options.Isil, options.BaseIri);
    }

    /// <summary>The settings for converting such a record: its own for reading, and <paramref name="output"/> for all else.</summary>
    public Settings SettingsFor(Settings output, Format to) => new(
        output.Options with
        {
            // Within a family, --dialect is that of the output, and the input's is in its state.
            Dialect = to.Family == FormatRegistry.Reader(Format).Family ? output.Options.Dialect ?? Dialect : Dialect ?? output.Options.Dialect,
            Encoding = Encoding,
            Isil = Isil ?? output.Options.Isil,
            BaseIri = output.Options.BaseIri ?? BaseIri,
        },
        output.Mappings);

    /// <summary>An input like the one that the record came in.</summary>
    public InputInfo Reopen(string name, StoredRecord record) => new(name)
    {
        Format = FormatRegistry.Reader(Format),
        IsTranscoded = IsTranscoded,
        DeclaredEncoding = DeclaredEncoding is null ? null : Charsets.Find(DeclaredEncoding),
        FormatState = FormatStates.Restore(record),
    };
}
