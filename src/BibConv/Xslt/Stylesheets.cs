using System.Text;
using BibConv.Pipeline;

namespace BibConv.Xslt;

/// <summary>The compiled stylesheets of a run, each on its engine. Saxon is started only if one needs it.</summary>
internal sealed class Stylesheets : IDisposable
{
    private readonly XsltOptions _options;
    private SaxonProcess? _saxon;

    public Stylesheets(XsltOptions options, Settings settings, CancellationToken cancellation)
    {
        (_options = options).Check();
        if (!options.IsUsed)
            return;
        try
        {
            Input = Compile(options.Input, settings, cancellation);
            Output = Compile(options.Output, settings, cancellation);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Chain? Input { get; }

    public Chain? Output { get; }

    public void Dispose() => _saxon?.Dispose();

    private Chain? Compile(IReadOnlyList<string> paths, Settings settings, CancellationToken cancellation)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var (steps, parameters, needsWholeInput) = (new List<Stylesheet>(), _options.ParametersByName(), false);
        foreach (var path in paths)
        {
            if (steps is [.., { Method: OutputMethod.Text or OutputMethod.Json } earlier])
                throw new ConversionException($"{earlier.Path}: writes text, which {path} cannot take; only the last stylesheet may do so");
            var file = StylesheetFile.Read(path);
            needsWholeInput |= file.NeedsWholeInput;
            steps.Add(_options.Engine == XsltEngine.Saxon || (_options.Engine == XsltEngine.Auto && file.Version >= 2)
                ? new SaxonStylesheet(path, parameters, _saxon ??= new SaxonProcess(SaxonInstallation.Find(path, _options.SaxonJar)), cancellation)
                : new BuiltInStylesheet(path, parameters));
        }

        return steps.Count == 0 ? null : new Chain(steps, _options.BatchSize ?? (needsWholeInput ? 0 : XsltOptions.DefaultBatchSize), settings);
    }
}
