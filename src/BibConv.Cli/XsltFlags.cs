using System.CommandLine;
using System.Globalization;
using BibConv.Xslt;

namespace BibConv.Cli;

/// <summary>The options that send records through stylesheets.</summary>
internal sealed class XsltFlags
{
    private readonly Option<string[]> _output = Repeatable("--xslt", "FILE", "Transform the output, which must be XML (default: marcxml); several run one after the other");
    private readonly Option<string[]> _input = Repeatable("--xslt-in", "FILE", "Transform XML input before it is read");
    private readonly Option<string[]> _parameters = Repeatable("--xslt-param", "NAME=VALUE", "A parameter for the stylesheets; may be repeated");
    private readonly Option<string> _engine = ConversionFlags.Flag("--xslt-engine", "auto|builtin|saxon", "The XSLT processor (default: builtin for XSLT 1.0, else saxon)");
    private readonly Option<string> _jar = ConversionFlags.Flag("--saxon-jar", "FILE", "The jar of Saxon-HE; searched for when left out");
    private readonly Option<string> _batch = ConversionFlags.Flag("--xslt-batch", "N", $"Records per transformation; 0 for the whole input (default: {XsltOptions.DefaultBatchSize})");

    public void AddTo(Command command)
    {
        foreach (var option in new Option[] { _output, _input, _parameters, _engine, _jar, _batch })
            command.Add(option);
    }

    public XsltOptions Read(ParseResult parsed) => new()
    {
        Output = parsed.GetValue(_output) ?? [],
        Input = parsed.GetValue(_input) ?? [],
        Parameters = parsed.GetValue(_parameters) ?? [],
        SaxonJar = parsed.GetValue(_jar),
        Engine = parsed.GetValue(_engine)?.ToLowerInvariant() switch
        {
            null or "auto" => XsltEngine.Auto,
            "builtin" => XsltEngine.BuiltIn,
            "saxon" => XsltEngine.Saxon,
            var other => throw new ConversionException($"--xslt-engine: '{other}' is none of auto, builtin and saxon"),
        },
        BatchSize = parsed.GetValue(_batch) is not { } batch ? null
            : int.TryParse(batch, NumberStyles.None, CultureInfo.InvariantCulture, out var size) ? size
            : throw new ConversionException($"--xslt-batch: '{batch}' is no number of records"),
    };

    private static Option<string[]> Repeatable(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value, Arity = ArgumentArity.OneOrMore };
}
