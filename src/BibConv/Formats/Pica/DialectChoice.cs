using System.Runtime.CompilerServices;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Pica;

/// <summary>
/// Decides, for one worker, in which dialects records are read and written. <c>--dialect</c> names the PICA side of a conversion. If both
/// sides are PICA it names both, unless the input is certainly from another catalogue; then the records are translated.
/// </summary>
internal sealed class DialectChoice
{
    private static readonly ConditionalWeakTable<Workspace, DialectChoice> OfWorker = [];

    private readonly Workspace _workspace;
    private readonly Dialect? _named;

    private DialectChoice(Workspace workspace)
    {
        _workspace = workspace;
        _named = workspace.Options.Dialect is not { } name ? null
            : Dialect.Find(name) ?? throw new ConversionException($"--dialect: '{name}' is no dialect; use dnb, k10plus or gbv-2008");
    }

    /// <summary>The worker's output format, if it is one of PICA's.</summary>
    public PicaFormat? Output { get; set; }

    public bool ChangesRecord => _workspace.Source is PicaRecord record && ((Output is { IsPica3: true } && record.IsAuthority) || (_named is not null && SourceOf(record) != _named));

    public static DialectChoice Of(Workspace workspace) => OfWorker.GetValue(workspace, static key => new DialectChoice(key));

    public Dialect SourceOf(PicaRecord record) => record.Dialect ??= Choose(record);

    public Dialect TargetOf(Description description) => _named ?? Dialect.OfCatalogue(description.Catalogue) ?? Dialect.K10plus;

    private Dialect Choose(PicaRecord record)
    {
        if (_named is not null && Output is null)
            return _named;
        var input = _workspace.Input;
        var guess = (input.FormatState as Lazy<DialectGuess>)?.Value ?? new DialectGuess(Dialect.K10plus, 0);
        if (_named is not null)
        {
            if (!guess.IsCertain || guess.Dialect == _named)
                return _named;
            input.Note ??= $"the dialect {guess.Dialect.Name} was detected, and is translated to {_named.Name}";
            return guess.Dialect;
        }

        if (!guess.IsUnclear)
            input.Note ??= $"the dialect {guess.Dialect.Name} was detected; --dialect names another";
        if (Signature(record) is { } own)
            return own;
        if (guess.IsUnclear)
            _workspace.Warn(ProblemCode.UnclearDialect, $"the PICA dialect is unclear, and {guess.Dialect.Name} was taken; name it with --dialect dnb, k10plus or gbv-2008");
        return guess.Dialect;
    }

    /// <summary>Each catalogue has its own subfield for the agency in 007G, which keeps the records of a mixed PICA+ file apart.</summary>
    private static Dialect? Signature(PicaRecord record) =>
        record.Content.IndexOf(PicaTags.FirstCataloguer) is >= 0 and var at && record.Content.SubfieldsOf(record.Content.Fields[at]) is [var first, _, ..]
            ? (char)first.Code switch { 'a' => Dialect.Dnb, 'i' => Dialect.K10plus, 'c' => Dialect.Gbv2008, _ => null }
            : null;
}
