using System.Runtime.CompilerServices;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Xsl;

namespace BibConv.Xslt;

/// <summary>XSLT 1.0 on the processor of .NET.</summary>
internal sealed class BuiltInStylesheet : Stylesheet
{
    private const string GuardNamespace = "urn:bibconv:stack";

    private static readonly XNamespace Xsl = StylesheetFile.Xsl;
    private static readonly LocalFiles Documents = new(LocalFiles.Read);

    private readonly XslCompiledTransform _transform = new();
    private readonly IReadOnlyDictionary<XmlQualifiedName, string> _parameters;
    private readonly XmlWriterSettings _output;

    public BuiltInStylesheet(string path, IReadOnlyDictionary<XmlQualifiedName, string> parameters)
        : base(path)
    {
        _parameters = parameters;
        try
        {
            using var reader = Guarded(LocalFiles.UriOf(path));
            _transform.Load(reader, new XsltSettings { EnableDocumentFunction = true }, new LocalFiles(Guarded));
        }
        catch (Exception error) when (error is XsltException or XmlException)
        {
            var place = error is XsltException { LineNumber: > 0 } known ? $"line {known.LineNumber} of {System.IO.Path.GetFileName(Uri.UnescapeDataString(known.SourceUri ?? path))}: " : "";
            throw new ConversionException($"{path}: the stylesheet cannot be compiled: {place}{Explain(error)}", error);
        }

        _output = _transform.OutputSettings!.Clone();
        (_output.NewLineChars, _output.ConformanceLevel) = ("\n", ConformanceLevel.Auto);
        if (_output.Encoding is UTF8Encoding or UnicodeEncoding or UTF32Encoding)
            _output.Encoding = new UTF8Encoding(false);
    }

    public override OutputMethod Method => _output.OutputMethod switch
    {
        XmlOutputMethod.Html => OutputMethod.Html,
        XmlOutputMethod.Text => OutputMethod.Text,
        _ => OutputMethod.Xml,
    };

    public override Outcome Transform(byte[] document, Uri baseUri)
    {
        var messages = new List<string>();
        var arguments = new XsltArgumentList();
        foreach (var (name, value) in _parameters)
            arguments.AddParam(name.Name, name.Namespace, value);
        arguments.AddExtensionObject(GuardNamespace, new StackGuard());
        arguments.XsltMessageEncountered += (_, message) => messages.Add(message.Message);
        try
        {
            using var result = new MemoryStream();
            using (var reader = XmlReader.Create(new MemoryStream(document), new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore }, baseUri.AbsoluteUri))
            using (var writer = XmlWriter.Create(result, _output))
                _transform.Transform(reader, arguments, writer, Documents);
            return new Outcome(result.ToArray(), messages);
        }
        catch (Exception error) when (error is XsltException or XmlException or System.Xml.XPath.XPathException or ArgumentException or InvalidOperationException or FormatException)
        {
            return new Outcome(null, [], Explain(error));
        }
    }

    private static string Explain(Exception error) => error.InnerException is null ? error.Message : $"{error.Message} {Explain(error.InnerException)}";

    /// <summary>A stack overflow ends a .NET process on the spot, so each template that calls others first asks whether there is room.</summary>
    private static XmlReader Guarded(Uri uri)
    {
        var module = LocalFiles.Load(uri);
        foreach (var template in module.Root!.Elements(Xsl + "template"))
        {
            if (!template.Descendants().Any(step => step.Name.Namespace == Xsl && step.Name.LocalName is "call-template" or "apply-templates" or "apply-imports"))
                continue;
            var check = new XElement(Xsl + "if", new XAttribute(XNamespace.Xmlns + "bibconv-stack", GuardNamespace), new XAttribute("test", "bibconv-stack:IsFull()"),
                new XElement(Xsl + "message", new XAttribute("terminate", "yes"), "templates are nested too deeply; the recursion may be endless"));
            if (template.Elements(Xsl + "param").LastOrDefault() is { } parameter)
                parameter.AddAfterSelf(check);
            else
                template.AddFirst(check);
        }

        return module.CreateReader();
    }

    private sealed class StackGuard
    {
        public static bool IsFull() => !RuntimeHelpers.TryEnsureSufficientExecutionStack();
    }
}
