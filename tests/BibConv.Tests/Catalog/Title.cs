namespace BibConv.Tests.Catalog;

/// <summary>A made-up record, in the shapes in which the DNB sends it.</summary>
internal sealed record Title(string Id, string Name = "Titel")
{
    /// <summary>005, in German time; none if null.</summary>
    public string? Changed { get; init; } = "20240110120000.0";

    public DateTime Datestamp { get; init; } = new(2024, 1, 10, 11, 0, 0);

    public string Catalogue { get; init; } = "DE-101";

    public string? Parent { get; init; }

    public string SortKey { get; init; } = "11";

    /// <summary>True if the link is in 830, and not in 773.</summary>
    public bool IsIndependent { get; init; }

    public char Status { get; init; } = 'n';

    public char Type { get; init; } = 'a';

    public bool HasDeletedHeader { get; init; }

    public bool HasMetadata { get; init; } = true;

    public bool IsListed { get; init; } = true;

    public static string Collection(params IEnumerable<Title> titles) =>
        $"<collection xmlns=\"http://www.loc.gov/MARC21/slim\">\n{string.Concat(titles.Select(title => title.In("MARC21-xml") + "\n"))}</collection>\n";

    public static string Response(params IEnumerable<string> records) =>
        $"<OAI-PMH xmlns=\"http://www.openarchives.org/OAI/2.0/\"><ListRecords>{string.Concat(records)}</ListRecords></OAI-PMH>";

    public string Harvested(string prefix = "MARC21-xml", string stem = "oai:dnb.de/dnb:reiheA/") =>
        $"<record><header{(HasDeletedHeader ? " status=\"deleted\"" : "")}><identifier>{stem}{Id}</identifier><datestamp>{Datestamp:s}Z</datestamp></header>"
        + (HasMetadata ? $"<metadata>{In(prefix)}</metadata>" : "") + "</record>";

    public string In(string prefix) => prefix switch
    {
        "MARC21-xml" => $"<record xmlns=\"http://www.loc.gov/MARC21/slim\" type=\"Bibliographic\"><leader>00000{Status}{Type}m a2200000 c{(Parent is null ? ' ' : IsIndependent ? 'b' : 'c')}4500</leader>"
            + $"<controlfield tag=\"001\">{Id}</controlfield><controlfield tag=\"003\">{Catalogue}</controlfield>"
            + (Changed is null ? "" : $"<controlfield tag=\"005\">{Changed}</controlfield>")
            + $"<datafield tag=\"245\" ind1=\"0\" ind2=\"0\"><subfield code=\"a\">{Name}</subfield></datafield>"
            + (Parent is null ? "" : (IsIndependent ? "<datafield tag=\"830\" ind1=\" \" ind2=\"0\"><subfield code=\"9\">" : "<datafield tag=\"773\" ind1=\"0\" ind2=\"8\"><subfield code=\"q\">")
                + $"{SortKey}</subfield><subfield code=\"w\">{(Parent[0] == '(' ? "" : $"({Catalogue})")}{Parent}</subfield></datafield>")
            + "</record>",
        "RDFxml" => "<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\" xmlns:dc=\"http://purl.org/dc/elements/1.1/\" xmlns:dcterms=\"http://purl.org/dc/terms/\">"
            + $"<rdf:Description rdf:about=\"https://d-nb.info/{Id}\"><rdf:type rdf:resource=\"http://purl.org/ontology/bibo/Document\"/><dc:title>{Name}</dc:title>"
            + (Parent is null ? "" : $"<dcterms:isPartOf rdf:resource=\"https://d-nb.info/{Parent}\"/>") + "</rdf:Description></rdf:RDF>",
        "oai_dc" => "<dc xmlns:dnb=\"http://d-nb.de/standards/dnbterms\" xmlns=\"http://www.openarchives.org/OAI/2.0/oai_dc/\" xmlns:dc=\"http://purl.org/dc/elements/1.1/\">"
            + $"<dc:title>{Name}</dc:title><dc:identifier xsi:type=\"dnb:IDN\">{Id}</dc:identifier>"
            + (Parent is null ? "" : $"<dc:relation>http://d-nb.info/{Parent}</dc:relation>") + "</dc>",
        _ => $"<mods xmlns=\"http://www.loc.gov/mods/v3\"><titleInfo><title>{Name}</title></titleInfo></mods>",
    };
}
