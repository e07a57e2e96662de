using BibConv.Pipeline;

namespace BibConv.Formats.Csv;

internal static class CsvFamily
{
    public static Format[] Formats { get; } = [];
}
