namespace BibConv.Tests.Formats;

/// <summary>What outside tools say of MARC that was built from the model.</summary>
internal static class MarcChecks
{
    public static void AssertValid(string xml, string iso2709, long records)
    {
        var schema = Shell.Tool("xmllint", "--nonet", "--noout", "--stream", "--schema", Repository.Shared("data/marc/xsd/MARC21slim.xsd"), xml);
        Assert.True(schema.Status == 0, schema.Error);
        foreach (var yaz in (ProcessResult[])[Shell.Tool("yaz-marcdump", "-i", "marcxml", xml), Shell.Tool("yaz-marcdump", iso2709)])
        {
            var lines = yaz.Output.Split('\n');
            Assert.Equal((0, ""), (yaz.Status, yaz.Error));
            // yaz puts its complaints between the records, in parentheses or as comments.
            Assert.DoesNotContain(lines, line => line.StartsWith('(') || line.StartsWith("<!--", StringComparison.Ordinal));
            Assert.Equal(records, lines.Count(line => line.StartsWith("001 ", StringComparison.Ordinal)));
        }
    }
}
