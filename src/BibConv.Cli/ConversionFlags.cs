using System.CommandLine;
using System.Globalization;

namespace BibConv.Cli;

/// <summary>The options of every command that converts records.</summary>
internal sealed class ConversionFlags
{
    private readonly Option<string> _from = Flag("--from", "FORMAT", "The input format; detected when left out", "-f");
    private readonly Option<string> _to = Flag("--to", "FORMAT", "The output format; follows the extension of -o when left out", "-t");
    private readonly Option<string> _profile = Flag("--rdf-profile", "dnb|dnb-classic|zdb|rda", "The form of the RDF that is written (default: dnb)");
    private readonly Option<string> _dialect = Flag("--dialect", "dnb|k10plus|gbv-2008", "The PICA catalogue; detected when left out");
    private readonly Option<bool> _plainDc = new("--plain-dc") { Description = "Leave the DNB's extensions out of oai_dc, so that records are valid against oai_dc.xsd" };
    private readonly Option<string> _columns = Flag("--columns", "LIST", "The columns of csv: parts of the model, such as record.id,title.main");
    private readonly Option<string> _baseIri = Flag("--base-iri", "IRI", "What the IRIs of records start with, if iris.csv does not know their catalogue");
    private readonly Option<string> _isil = Flag("--isil", "ISIL", "The catalogue of records that do not name theirs");
    private readonly Option<string> _unicode = Flag("--unicode", "nfc|nfd|keep", "How accents are spelled (default: nfc for RDF, oai_dc and CSV, else keep)");
    private readonly Option<string> _encoding = Flag("--encoding", "NAME", "The input's character set, such as marc-8 or windows-1252; detected when left out");
    private readonly Option<string> _confidence = Flag("--min-confidence", "0..1", "Leave out machine-made subjects with a lower confidence");
    private readonly Option<bool> _provenance = new("--provenance") { Description = "State in RDF how and when values were made (MARC 883), with PROV-O" };
    private readonly Option<string[]> _apply = new("--apply") { Description = "Change each record by a step: dnb-2015, ddb, eromm-master or eromm-migration; repeatable", HelpName = "STEP" };
    private readonly Option<string> _values = Flag("--values", "FILE", "The institution's constants for the steps");
    private readonly Option<string> _rejects = Flag("--rejects", "FILE", "Keep the raw bytes of rejected records");
    private readonly Option<bool> _strict = new("--strict") { Description = "Count warnings as errors, and reject their records" };
    private readonly Option<string> _mappings = MappingsFolder();
    private readonly Option<string> _threads = Flag("--threads", "N", "How many batches are converted at once (default: one per core)");
    private readonly Option<string> _recordSize = Flag("--max-record-size", "SIZE", "Reject larger records; a number with K or M (default: 16M)");

    public static Option<string> Flag(string name, string value, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = value };

    public static Option<string> MappingsFolder() => Flag("--mappings", "DIR", "Tables that replace or extend the built-in ones");

    /// <summary>Refuses a mistyped option, which the parser would pass on as a file name.</summary>
    public static string[] Paths(ParseResult parsed, Argument<string[]> argument)
    {
        var paths = parsed.GetValue(argument) ?? [];
        return Array.Find(paths, path => path.Length > 1 && path[0] == '-' && !Path.Exists(path)) is { } unknown
            ? throw new ConversionException($"{unknown} is no option; see '{Usage.PathOf(parsed.CommandResult)} --help'")
            : paths;
    }

    public void AddTo(Command command)
    {
        Option[] options =
        [
            _from, _to, _profile, _dialect, _plainDc, _columns, _baseIri, _isil, _unicode, _encoding,
            _confidence, _provenance, _apply, _values, _rejects, _strict, _mappings, _threads, _recordSize,
        ];
        foreach (var option in options)
            command.Add(option);
    }

    /// <summary>Adds only the options that concern the input.</summary>
    public void AddReadingTo(Command command)
    {
        foreach (var option in (Option[])[_from, _dialect, _isil, _encoding, _strict, _mappings, _threads, _recordSize])
            command.Add(option);
    }

    public ConversionOptions Read(ParseResult parsed) => new()
    {
        From = parsed.GetValue(_from),
        To = parsed.GetValue(_to),
        RdfProfile = parsed.GetValue(_profile),
        Dialect = parsed.GetValue(_dialect),
        PlainDc = parsed.GetValue(_plainDc),
        Columns = parsed.GetValue(_columns),
        BaseIri = parsed.GetValue(_baseIri),
        Isil = parsed.GetValue(_isil),
        Unicode = parsed.GetValue(_unicode)?.ToLowerInvariant() switch
        {
            null => null,
            "nfc" => UnicodeForm.Nfc,
            "nfd" => UnicodeForm.Nfd,
            "keep" => UnicodeForm.Keep,
            var other => throw new ConversionException($"--unicode: '{other}' is none of nfc, nfd and keep"),
        },
        Encoding = parsed.GetValue(_encoding),
        MinConfidence = parsed.GetValue(_confidence) is { } confidence ? Number(_confidence, confidence.Replace(',', '.'), NumberStyles.AllowDecimalPoint) : null,
        Provenance = parsed.GetValue(_provenance),
        Apply = parsed.GetValue(_apply) ?? [],
        Values = parsed.GetValue(_values),
        Rejects = parsed.GetValue(_rejects),
        Strict = parsed.GetValue(_strict),
        Mappings = parsed.GetValue(_mappings),
        Threads = parsed.GetValue(_threads) is { } threads ? (int)Number(_threads, threads, NumberStyles.None) : null,
        MaxRecordSize = parsed.GetValue(_recordSize)?.ToUpperInvariant().TrimEnd('B') is { } size
            ? (int)(Number(_recordSize, size.TrimEnd('K', 'M'), NumberStyles.None) * (size.EndsWith('M') ? 1 << 20 : size.EndsWith('K') ? 1 << 10 : 1))
            : new ConversionOptions().MaxRecordSize,
    };

    private static double Number(Option option, string text, NumberStyles style) =>
        double.TryParse(text, style, CultureInfo.InvariantCulture, out var number) ? number : throw new ConversionException($"{option.Name}: '{text}' is no number that it takes");
}
