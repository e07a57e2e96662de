using System.IO.Hashing;
using BibConv.Formats.Pica;
using BibConv.Formats.Rdf;
using BibConv.Formats.Rdf.Reading;
using BibConv.IO;

namespace BibConv.Catalog.Store;

/// <summary>The one place where the store knows formats: those that keep an <see cref="InputInfo.FormatState"/> for their readers.</summary>
internal static class FormatStates
{
    /// <summary>The dialect that was detected for an input; null for a format without dialects.</summary>
    public static string? DialectOf(InputInfo input) => (input.FormatState as Lazy<DialectGuess>)?.Value.Dialect.Name;

    /// <summary>Labels of blank nodes hold only within the input that a record came in, so each record gets its own.</summary>
    public static bool IsPerRecord(StoredRecord record) => record.Reading.Format == RdfFamily.NTriples.Name && record.Raw.AsSpan().IndexOf("_:"u8) >= 0;

    public static object? Restore(StoredRecord record) =>
        IsPerRecord(record) ? new BlankLabels(XxHash3.HashToUInt64(Text.From(record.Key.ToString())))
        : (record.Reading.Dialect ?? record.Reading.DetectedDialect) is { } name && Dialect.Find(name) is { } dialect
            ? new Lazy<DialectGuess>(new DialectGuess(dialect, Lead: int.MaxValue))
            : null;
}
