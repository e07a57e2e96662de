using System.Text.RegularExpressions;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf.Reading;

/// <summary>
/// Feeds a syntax that dotNetRDF parses. Pieces (statements, descriptions, node objects) are parsed some at a time under the declarations in
/// force, and singly if that fails. So memory is bounded, and a broken piece costs only its record.
/// </summary>
internal abstract partial class ParsedFeed(OpenInput input, Settings settings, Grouper grouper) : ITripleFeed
{
    private const int BatchLength = 24 * 1024;

    /// <summary>dotNetRDF needs up to a kilobyte for each.</summary>
    private const int MaxTokens = 100_000;

    private readonly Workspace _workspace = new(settings);
    private readonly List<(string Text, Origin Origin)> _pending = [];
    private int _pendingLength;

    protected TripleCollector Triples { get; } = new(settings.Options.MaxRecordSize);

    /// <summary>What relative IRIs are resolved against where the input does not say.</summary>
    protected string? BaseIri => settings.Options.BaseIri;

    protected virtual bool IsXml => false;

    public void Add(in Frame piece)
    {
        _workspace.BeginRecord(input.Info, null);
        var text = _workspace.Decode(piece.Raw);
        text = IsXml ? Syntax.XmlText.Clean(text, _workspace) : text;
        Accept(text.ToString(), new Origin(piece.Offset ?? 0, 0, piece.Envelope, piece.Fault ?? (_workspace.Findings is [var first, ..] ? first : null)));
    }

    public virtual void Complete() => Flush();

    public virtual void Dispose()
    {
    }

    /// <summary>Takes a declaration, or passes a piece to <see cref="Enqueue"/>.</summary>
    protected abstract void Accept(string text, Origin origin);

    /// <summary>Gives the triples of the pieces to <see cref="Triples"/>, or throws. Returns a warning if something was left out.</summary>
    protected abstract string? Parse(IEnumerable<string> pieces);

    /// <summary>A document that holds one piece and the declarations in force.</summary>
    protected abstract string Enclose(string piece);

    /// <summary>What a piece that cannot be parsed seems to be about, and the nodes that it seems to have as parts, as N-Triples spells them.</summary>
    protected abstract (string Subject, IEnumerable<string> Parts) Guess(string piece);

    protected void Enqueue(string piece, Origin origin)
    {
        if (piece.Length > MaxTokens && origin.Fault is not { IsError: true } && Token().Count(piece) > MaxTokens)
            origin = origin with { Fault = Finding.Error(ProblemCode.LimitExceeded, $"one statement, description or object has more than {MaxTokens} words and brackets") };
        if (piece.Length == 0 || origin.Fault is { IsError: true })
        {
            Flush();
            Refuse(piece, origin);
            return;
        }

        _pending.Add((piece, origin));
        if ((_pendingLength += piece.Length) >= BatchLength)
            Flush();
    }

    /// <summary>Parses what is waiting; due before the declarations change.</summary>
    protected void Flush()
    {
        if (_pending.Count > 1 && TryParse(_pending.Select(piece => piece.Text)) is null)
        {
            var lines = Triples.Output.Content;
            foreach (var piece in _pending)
                Pass(ref lines, piece.Origin);
        }
        else
        {
            _pending.ForEach(piece => ParseAlone(piece.Text, piece.Origin));
        }

        _pending.Clear();
        _pendingLength = 0;
    }

    [GeneratedRegex(@"[^\s,;<(\[{]+|[(\[{]")]
    private static partial Regex Token();

    private void ParseAlone(string piece, Origin origin)
    {
        var fault = TryParse([piece]);
        var lines = Triples.Output.Content;
        if (fault is { IsError: true } || (fault is not null && lines.Trim().IsEmpty))
            Refuse(piece, origin with { Fault = fault with { IsError = true } });
        else
            Pass(ref lines, origin with { Fault = fault ?? origin.Fault });
    }

    private Finding? TryParse(IEnumerable<string> pieces)
    {
        Triples.Output.Length = 0;
        try
        {
            return Parse(pieces) is { } warning ? Finding.Warning(ProblemCode.BadRdf, warning) : null;
        }
        catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
        {
            return Finding.Error(ProblemCode.RecordTooLarge, $"the record's triples take more than the {settings.Options.MaxRecordSize} bytes of --max-record-size, or more memory than there is");
        }
        catch (Exception error)
        {
            // On damaged input dotNetRDF throws exceptions of many types, not only its own.
            var cause = string.Join(' ', IriShield.TextOf(error.GetBaseException().Message).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            return Finding.Error(ProblemCode.BadRdf, $"the record is not valid {input.Info.Format!.Name} (lines count from its start): {cause[..Math.Min(300, cause.Length)]}");
        }
    }

    private void Pass(ref Text lines, Origin origin)
    {
        while (lines.Split("\n"u8, out var line, out lines) && !line.IsEmpty)
        {
            _ = TripleLine.TryParse(line, out var triple);
            grouper.Add(triple, line, origin);
        }
    }

    private void Refuse(string piece, Origin origin)
    {
        var (subject, parts) = piece.Length == 0 ? ("", []) : Guess(piece);
        grouper.AddUnparsed(Text.From(subject), parts.Select(Text.From), piece.Length == 0 ? default : Text.From(Enclose(piece)), origin);
    }
}
