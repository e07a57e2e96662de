using System.Xml;

namespace BibConv.Xslt;

internal enum XsltEngine
{
    /// <summary>By the version of each stylesheet.</summary>
    Auto,
    BuiltIn,
    Saxon,
}

/// <summary>The stylesheets of a run and how to run them.</summary>
internal sealed record XsltOptions
{
    public const int DefaultBatchSize = 200;

    /// <summary>Applied one after the other to each input, before it is read.</summary>
    public IReadOnlyList<string> Input { get; init; } = [];

    /// <summary>Applied one after the other to the output.</summary>
    public IReadOnlyList<string> Output { get; init; } = [];

    /// <summary>Each is <c>NAME=VALUE</c> or <c>{NAMESPACE}NAME=VALUE</c>, and goes to every stylesheet.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    public XsltEngine Engine { get; init; }

    public string? SaxonJar { get; init; }

    /// <summary>Records per transformation; 0 for all at once, null for what the stylesheets ask for.</summary>
    public int? BatchSize { get; init; }

    public bool IsUsed => Input.Count + Output.Count > 0;

    public void Check()
    {
        if (!IsUsed && (Parameters.Count > 0 || Engine != XsltEngine.Auto || SaxonJar is not null || BatchSize is not null))
            throw new ConversionException("--xslt-param, --xslt-engine, --xslt-batch and --saxon-jar need a stylesheet in --xslt or --xslt-in");
        if (SaxonJar is not null && !File.Exists(SaxonJar))
            throw new ConversionException($"--saxon-jar: {SaxonJar}: no such file");
    }

    /// <summary>Checks the parameters, and gives them by name. Of two with one name the later wins.</summary>
    public Dictionary<XmlQualifiedName, string> ParametersByName()
    {
        var values = new Dictionary<XmlQualifiedName, string>();
        foreach (var parameter in Parameters)
        {
            var start = parameter.StartsWith('{') ? parameter.IndexOf('}') + 1 : 0;
            var name = parameter.IndexOf('=', start) is >= 0 and var end ? parameter[start..end] : "";
            if (name.Length == 0 || !XmlConvert.IsStartNCNameChar(name[0]) || !name.All(XmlConvert.IsNCNameChar))
                throw new ConversionException($"--xslt-param: '{parameter}' is neither NAME=VALUE nor {{NAMESPACE}}NAME=VALUE");
            if (parameter.Any(c => !XmlConvert.IsXmlChar(c) && !char.IsSurrogate(c)))
                throw new ConversionException($"--xslt-param: {name} holds a control character that XML does not allow");
            values[new XmlQualifiedName(name, start > 0 ? parameter[1..(start - 1)] : "")] = parameter[(start + name.Length + 1)..];
        }

        return values;
    }
}
