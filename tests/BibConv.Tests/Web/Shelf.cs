using System.Security;
using BibConv.Tests.Catalog;

namespace BibConv.Tests.Web;

/// <summary>One server on a small store, for the tests that change neither.</summary>
public sealed class Shelf : IDisposable
{
    public const string Awkward = "\"a\" 'b' \\n </title></pre><html><script>alert(1)</script><img src=x onerror=alert(2)> &amp; } {0}\nzweite Zeile";
    public const string AwkwardId = "a/b %2F?#\"<i>ä";

    private readonly Catalog.Library _library = new();

    public Shelf()
    {
        var awkward = SecurityElement.Escape(Awkward);
        var report = _library.Ingest(Title.Collection([
            new("100", "Brücken am Niederrhein"),
            new("101", "Zweiter Band") { Parent = "100", SortKey = "12" },
            new("102", "Erster Band") { Parent = "100", SortKey = "11", IsIndependent = true },
            new("103", "Verwaist") { Parent = "999" },
            new("104") { Status = 'd' },
            new("105", new string('x', 12_000)),
            new("100", "Anderer Katalog") { Catalogue = "DE-Xy/1" },
            new("106", "Ohne Katalog") { Catalogue = "" },
            new("200", awkward),
            new(SecurityElement.Escape(AwkwardId), awkward) { Parent = "200" },
            new("300", "Lange Reihe"),
            .. Enumerable.Range(1000, 105).Select(number => new Title($"{number}", $"Heft {number}") { Parent = "300", SortKey = $"{number}" })]));
        Assert.Equal(0, report.ExitStatus);
        Server = new Served("--store", _library.Store, "--max-upload", "1");
    }

    public Served Server { get; }

    /// <summary>A record with <see cref="Awkward"/> in its id, its title and a field that nothing maps.</summary>
    public static string AwkwardRecord => new Title("&lt;script&gt;", SecurityElement.Escape(Awkward)).In("MARC21-xml")
        .Replace("</record>", $"<datafield tag=\"599\" ind1=\" \" ind2=\" \"><subfield code=\"x\">{SecurityElement.Escape(Awkward)}</subfield></datafield></record>");

    public void Dispose()
    {
        Server.Dispose();
        _library.Dispose();
    }
}

[CollectionDefinition(nameof(Shelf))]
public sealed class OnShelf : ICollectionFixture<Shelf>;
