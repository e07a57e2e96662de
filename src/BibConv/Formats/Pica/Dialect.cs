namespace BibConv.Formats.Pica;

/// <summary>A PICA catalogue: its PICA3 spelling, the meaning of its fields, and its record numbers.</summary>
internal sealed class Dialect
{
    private Dialect(string name, string isil, string hierarchyColumn, params string[] tables) =>
        (Name, Isil, HierarchyColumn, Tables) = (name, Text.From(isil), hierarchyColumn, tables);

    public static Dialect Dnb { get; } = new("dnb", "DE-101", "pica_dnb", "pica/dnb", "pica/common");

    public static Dialect K10plus { get; } = new("k10plus", "DE-627", "pica_gbv", "pica/k10plus", "pica/gbv-and-k10plus", "pica/common");

    public static Dialect Gbv2008 { get; } = new("gbv-2008", "DE-601", "pica_gbv", "pica/gbv-2008", "pica/gbv-and-k10plus", "pica/common");

    /// <summary>K10plus comes first and so wins a tie: a number taken for a PPN never becomes a d-nb.info IRI.</summary>
    public static Dialect[] All { get; } = [K10plus, Gbv2008, Dnb];

    public string Name { get; }

    public Text Isil { get; }

    public string HierarchyColumn { get; }

    /// <summary>The crosswalk tables, in order of precedence.</summary>
    public string[] Tables { get; }

    public static Dialect? Find(string name) => Array.Find(All, dialect => dialect.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>The dialect in which a catalogue's records are at home; null for other catalogues.</summary>
    public static Dialect? OfCatalogue(Text isil) => isil == Dnb.Isil || isil.Is("DE-600"u8) ? Dnb : isil == Gbv2008.Isil ? Gbv2008 : isil == K10plus.Isil ? K10plus : null;

    /// <summary>True if the catalogue's record numbers are valid here. K10plus kept the PPNs of the GBV.</summary>
    public bool SharesNumbersWith(Text isil) => this == Dnb ? isil == Isil : isil == K10plus.Isil || isil == Gbv2008.Isil;
}
