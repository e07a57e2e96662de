using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace BibConv.Mapping;

/// <summary>The cells of one row of CSV, with its number from 1.</summary>
/// <param name="Number">Counts empty rows too.</param>
/// <param name="Cells">Without their quotation marks.</param>
/// <param name="HasOpenQuote">True if a quotation mark that is never closed has swallowed further lines.</param>
internal sealed record CsvRow(int Number, string[] Cells, bool HasOpenQuote = false);

/// <summary>Cuts CSV into rows.</summary>
internal static class CsvRows
{
    /// <summary>Whatever a spreadsheet saved.</summary>
    public static IEnumerable<CsvRow> OfAny(string text, string delimiter)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture) { Delimiter = delimiter, IgnoreBlankLines = false, BadDataFound = null };
        using var parser = new CsvParser(new StringReader(text), configuration);
        while (parser.Read())
            yield return new CsvRow(parser.Row, parser.Record!, parser.RawRecord.AsSpan().Count('"') % 2 != 0 && parser.RawRecord.AsSpan().TrimEnd().ContainsAny('\n', '\r'));
    }

    /// <summary>
    /// A built-in table: commas, and a row on each line. Setting up CsvHelper would add 8% to a run of one record. A test holds the two equal.
    /// </summary>
    public static IEnumerable<CsvRow> OfBuiltIn(string text)
    {
        var number = 0;
        foreach (var line in text.TrimEnd('\r', '\n').Split('\n'))
            yield return new CsvRow(++number, line.Contains('"') ? Unquote(line.TrimEnd('\r')) : line.TrimEnd('\r').Split(','));
    }

    private static string[] Unquote(string line)
    {
        var cells = new List<string>();
        foreach (var piece in line.Split(','))
        {
            if (cells is [.., ['"', ..] open] && open.AsSpan().Count('"') % 2 != 0)
                cells[^1] = $"{open},{piece}";
            else
                cells.Add(piece);
        }

        return [.. cells.ConvertAll(cell => cell is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"") : cell)];
    }
}
