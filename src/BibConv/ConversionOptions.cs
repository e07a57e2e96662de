namespace BibConv;

/// <summary>What to convert and how. Each property is the command-line option of the same name.</summary>
public sealed record ConversionOptions
{
    /// <summary>The input format's name; detected for each input when null.</summary>
    public string? From { get; init; }

    /// <summary>The output format's name; follows the output file's extension when null.</summary>
    public string? To { get; init; }

    /// <summary>The form of the RDF that is written; <c>dnb</c> when null.</summary>
    public string? RdfProfile { get; init; }

    /// <summary>The PICA catalogue; detected when null.</summary>
    public string? Dialect { get; init; }

    /// <summary>Leaves the DNB's extensions out of <c>oai_dc</c>, so that each record is valid against its schema.</summary>
    public bool PlainDc { get; init; }

    /// <summary>The columns of <c>csv</c>, separated by commas; a default set when null.</summary>
    public string? Columns { get; init; }

    /// <summary>The start of the IRIs of records whose catalogue <c>iris.csv</c> does not know.</summary>
    public string? BaseIri { get; init; }

    /// <summary>The catalogue of records that do not name theirs.</summary>
    public string? Isil { get; init; }

    /// <summary>The normalization of the output; the output format's default when null.</summary>
    public UnicodeForm? Unicode { get; init; }

    /// <summary>The input's character set; detected when null.</summary>
    public string? Encoding { get; init; }

    /// <summary>Treats warnings as errors, so that a record with a warning is rejected.</summary>
    public bool Strict { get; init; }

    /// <summary>A folder of tables that replace or extend the built-in ones.</summary>
    public string? Mappings { get; init; }

    /// <summary>The number of records converted at once; one per core when null. The output does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Leaves out machine-made subjects whose confidence (0 to 1) is lower.</summary>
    public double? MinConfidence { get; init; }

    /// <summary>States in RDF how and when each value was made, where the source says so.</summary>
    public bool Provenance { get; init; }

    /// <summary>The steps that change each record on its way, in order, such as <c>ddb</c>.</summary>
    public IReadOnlyList<string> Apply { get; init; } = [];

    /// <summary>A file with the institution's constants for the steps.</summary>
    public string? Values { get; init; }

    /// <summary>The size in bytes above which a record is rejected.</summary>
    public int MaxRecordSize { get; init; } = 16 << 20;

    /// <summary>A file that receives the raw bytes of rejected records.</summary>
    public string? Rejects { get; init; }
}
