using System.IO.Compression;
using System.Security;
using BibConv.Catalog.Publish;

namespace BibConv.Tests.Catalog.Publish;

/// <summary>A library that publishes, and the records of its three nights.</summary>
internal sealed class Publisher : IDisposable
{
    public const string Graph = "https://example.org/graph?of=a&b#titles";

    /// <summary>Titles that would end a string, a block or a line if they were not escaped, or that a server might act on.</summary>
    public static readonly string[] AwkwardTitles =
    [
        "Der \"Schrei\" und 'das' \"\"\"Echo\"\"\" danach", @"C:\neu\titel\ und \\ Ende", @"Wie \u0022 und \U00000022 und \\u005C wirken",
        "<html><body>Ein Titel</body></html>", "<script>alert(1)</script>", "\" . } } ; CLEAR ALL # Ende", "Zeile eins\nZeile zwei\r\nZeile\tdrei",
        "Ein _:b1 Knoten", "100% + a&b=c ^{x}^ ?s $o", "Größe 𝔊 漢字 \u2028 Ende", "<?xml version=\"1.0\"?><rdf:RDF xmlns:rdf=\"x\">",
    ];

    public Library Library { get; } = new();

    public string Out => Library.Folder["releases"];

    public PublishJob Job => new(Out, new()) { Dataset = new(License: "https://creativecommons.org/publicdomain/zero/1.0/") };

    public static string Escaped(string text) => SecurityElement.Escape(text).Replace("\r", "&#13;");

    /// <summary>The first night adds a set and its parts; each later one adds, changes and deletes some.</summary>
    public static string Night(int night) => Title.Collection(night == 1
        ? [new("100", "Werke"), .. Enumerable.Range(1, 30).Select(i => new Title($"{i}", $"Band {i}") { Parent = "100", SortKey = $"{i}" })]
        : Enumerable.Range(night * 5, 5).SelectMany(i => (Title[])
        [
            new($"{i}", $"Band {i}, Nacht {night}") { Parent = "100", SortKey = $"{i + 1}", Changed = $"2024020{night}120000.0" },
            new($"{i + 10}") { Status = 'd', Changed = $"2024020{night}120000.0" },
            new($"{i + 200}", $"Neu {i}") { Parent = "100", IsIndependent = true },
        ]));

    public static string Unpack(string path)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        return reader.ReadToEnd();
    }

    public static string[] Lines(Publication publication, string file = Release.Dump) =>
        Unpack(Path.Join(publication.Path, file)).Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Ingests each awkward title as RDF, whose text no crosswalk touches, and as MARC.</summary>
    public void IngestAwkwardTitles() => Library.Ingest(
        Title.Response(AwkwardTitles.Select((title, i) => new Title($"50{i}", Escaped(title)).Harvested("RDFxml"))),
        Title.Collection(AwkwardTitles.Select((title, i) => new Title($"60{i}", Escaped(title)))));

    public Publication Publish(PublishJob? job = null) => (job ?? Job).Run(Library.Store, Library.Surroundings, default);

    /// <summary>The store's dump in a folder that has seen no release.</summary>
    public string[] FreshDump() => Lines(Publish(Job with { Folder = Library.Folder[Guid.NewGuid().ToString()] }));

    public string[] Entries() => [.. Directory.GetFileSystemEntries(Out).Select(Path.GetFileName).Where(name => name != ".bibconv").Order()];

    public void Dispose() => Library.Dispose();
}
