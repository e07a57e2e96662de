using System.Text;
using BibConv.Mapping;

namespace BibConv.Tests.Formats;

/// <summary>Makes <c>docs/crosswalk.md</c> from every table that has the columns of a crosswalk.</summary>
public class CrosswalkPageTests
{
    private const string Update = "BIBCONV_UPDATE_DOCS";

    private static readonly MappingSet Mappings = MappingSet.BuiltIn;

    [Fact]
    public void Page_IsCurrent()
    {
        var path = Path.Join(Repository.Root, "docs", "crosswalk.md");
        if (Environment.GetEnvironmentVariable(Update) == "1")
            File.WriteAllText(path, Page());
        Assert.True(File.ReadAllText(path).ReplaceLineEndings("\n") == Page(), $"docs/crosswalk.md does not match the tables; run this test with {Update}=1");
    }

    private static string Page()
    {
        var tables = Mappings.Files.Where(IsCrosswalk).Select(file => MappingSet.TableOf(file.Name)).Distinct().Order(StringComparer.Ordinal)
            .Select(name => (Name: name, Rows: MappingRow.Load(Mappings, name))).ToList();
        var schema = ModelSchema.Of(Mappings);
        var page = new StringBuilder($"""
            # Crosswalk

            Where each element of the model stands in each format. A column is a table in `mappings/`, which also holds the conditions and codecs.
            The row of an element itself lists the sources that make or fill a whole statement. `(r)` marks a source that is only read, `(w)` one
            that is only written. An empty cell means that the table has no row for that part alone.

            This page is generated. After changing a table, run `{Update}=1 dotnet test --filter CrosswalkPage`.

            """.ReplaceLineEndings("\n"));
        foreach (var element in schema.Elements)
        {
            var rows = schema.PartsOf(element).Prepend(null).Select(part => (string[])[$"`{element}{(part is null ? "" : ".")}{part}`",
                .. tables.Select(table => Cell([.. table.Rows.Where(row => row.Target?.Element == element && row.Target.Part == part)]))]);
            Section(page, element.Name, schema.DescriptionOf(element), ["Model", .. tables.Select(table => table.Name)], rows.Where(row => row[1..].Any(cell => cell.Length > 0)));
        }

        var columns = Header(Mappings.FilesOf("hierarchy").Last());
        Section(page, "Whole-part links", "From `mappings/hierarchy.csv`", columns, Mappings.Rows("hierarchy", "relation").Select(row => Array.ConvertAll(columns, column => row[column])));
        Section(page, "Left out on purpose", "The report counts these as ignored", ["Table", "Source", "Reason"],
            tables.SelectMany(table => table.Rows.Where(row => row.Ignored is not null).Select(row => (string[])[table.Name, $"`{row.Source}`", row.Ignored.Text])));
        return page.ToString();
    }

    private static string[] Header(TableFile file) => Encoding.UTF8.GetString(file.Load()).Split('\n').First(line => !line.StartsWith('#')).Trim().Split(',');

    private static bool IsCrosswalk(TableFile file) => Header(file) is ["source", "when", "target", "codec", "direction", ..];

    private static string Cell(List<MappingRow> rows) => string.Join("<br>", rows.GroupBy(row => (row.Source, Constants: string.Join(' ', row.Cells.Words("target")[1..]))).Select(same =>
        $"`{same.Key.Source}` {same.Key.Constants} {(!same.Any(row => row.Writes) ? "(r)" : !same.Any(row => row.Reads) ? "(w)" : "")}".Replace("  ", " ").TrimEnd()));

    private static void Section(StringBuilder page, string title, string description, string[] header, IEnumerable<string[]> rows)
    {
        page.Append("\n## ").Append(title).Append("\n\n").Append(description).Append(".\n\n");
        foreach (var row in (string[][])[header, Array.ConvertAll(header, _ => "---"), .. rows])
            page.Append("| ").AppendJoin(" | ", row.Select(cell => cell.Replace("|", "\\|"))).Append(" |\n");
    }
}
