using BibConv.Syntax;

namespace BibConv.Catalog.Publish;

/// <summary>Describes a release with VoID and DCAT, in Turtle. Without the folder's address, the IRIs are relative to the description.</summary>
internal static class VoidDescription
{
    public const string FileName = "void.ttl";

    private const string Prefixes = """
        @prefix dcat: <http://www.w3.org/ns/dcat#> .
        @prefix dcterms: <http://purl.org/dc/terms/> .
        @prefix spdx: <http://spdx.org/rdf/terms#> .
        @prefix void: <http://rdfs.org/ns/void#> .
        @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

        """;

    private const string MediaTypes = "https://www.iana.org/assignments/media-types/";

    public static string Of(Release release, Statistics statistics)
    {
        var (info, delta) = (release.Dataset, release.Delta);
        var root = info.Url is null ? "../" : info.Url.TrimEnd('/') + "/";
        var title = info.Title ?? "Bibliographic records";
        string Iri(string name) => $"<{root}{release.Name}/{name}>";
        string? Optional(string property, string? iri) => iri is null ? null : $"{property} <{iri}>";

        string Distribution(ReleaseFile file) => Block(Iri(FileName + "#" + file.Name),
        [
            "a dcat:Distribution",
            $"dcterms:title {Quote(file.Name switch
            {
                Release.Added => $"Triples added since release {Release.NameOf(delta!.From)}",
                Release.Removed => $"Triples removed since release {Release.NameOf(delta!.From)}",
                _ => "All triples",
            })}@en",
            Optional("dcterms:license", info.License),
            $"dcat:downloadURL {Iri(file.Name)}",
            $"dcat:mediaType <{MediaTypes}{MediaTypeOf(file.Name)}>",
            $"dcat:compressFormat <{MediaTypes}application/gzip>",
            $"dcat:byteSize \"{file.Bytes}\"^^xsd:nonNegativeInteger",
            $"spdx:checksum [ a spdx:Checksum ; spdx:algorithm spdx:checksumAlgorithm_sha256 ; spdx:checksumValue \"{file.Sha256}\"^^xsd:hexBinary ]",
        ]);

        string Change(string name, long triples) => Block(Iri($"{FileName}#{name.Split('.')[0]}"),
            ["a void:Dataset, dcat:Dataset", $"void:triples {triples}", $"void:dataDump {Iri(name)}", $"dcat:distribution {Iri(FileName + "#" + name)}"]);

        var dataset = Block(Iri(FileName + "#dataset"),
        [
            "a void:Dataset, dcat:Dataset",
            $"dcterms:title {Quote(title)}",
            Optional("dcterms:license", info.License),
            Optional("dcterms:publisher", info.Publisher),
            $"dcterms:issued \"{release.Issued:s}Z\"^^xsd:dateTime",
            $"dcat:version \"{release.Name}\"",
            delta is null ? null : $"dcat:previousVersion <{root}{Release.NameOf(delta.From)}/{FileName}#dataset>",
            delta is null ? null : $"dcterms:relation {Iri(FileName + "#added")}, {Iri(FileName + "#removed")}",
            $"void:triples {release.Triples}",
            $"void:entities {release.Records}",
            $"void:distinctSubjects {statistics.Subjects}",
            statistics.Properties is null ? null : $"void:properties {statistics.Properties.Count}",
            statistics.Classes is null ? null : $"void:classes {statistics.Classes.Count}",
            .. release.Dumps.SelectMany(file => (string[])[$"void:dataDump {Iri(file.Name)}", $"dcat:distribution {Iri(FileName + "#" + file.Name)}"]),
            .. Ranked(statistics.Classes).Select(item => $"void:classPartition [ void:class {item.Key} ; void:entities {item.Value} ]"),
            .. Ranked(statistics.Properties).Select(item => $"void:propertyPartition [ void:property {item.Key} ; void:triples {item.Value} ]"),
        ]);
        return Prefixes + dataset + (delta is null ? "" : Change(Release.Added, delta.Added) + Change(Release.Removed, delta.Removed))
            + string.Concat(release.Files.Select(Distribution));
    }

    private static IEnumerable<KeyValuePair<Text, long>> Ranked(IReadOnlyDictionary<Text, long>? counts) => counts?.OrderByDescending(item => item.Value).AsEnumerable() ?? [];

    private static string Block(string subject, IEnumerable<string?> statements) => $"\n{subject}\n    {string.Join(" ;\n    ", statements.OfType<string>())} .\n";

    private static string MediaTypeOf(string file) => file.Split('.')[1] switch
    {
        "ttl" => "text/turtle",
        "rdf" => "application/rdf+xml",
        "jsonld" => "application/ld+json",
        _ => "application/n-triples",
    };

    private static string Quote(string text)
    {
        var quoted = new ByteBuffer();
        JsonText.Quote(Text.From(text), quoted);
        return quoted.ToString();
    }
}
