using System.Text;
using System.Text.Unicode;
using BibConv.IO;
using BibConv.Mapping;
using BibConv.Reporting;

namespace BibConv.Pipeline;

/// <summary>What one worker's readers, crosswalks and writers share while they handle a record.</summary>
internal sealed class Workspace(Settings settings)
{
    private const int FindingsPerRecord = 50;

    private readonly List<Finding> _findings = [];

    public Settings Settings => settings;

    public ConversionOptions Options => settings.Options;

    public MappingSet Mappings => settings.Mappings;

    public Arena Arena { get; } = new();

    public Ledger Ledger { get; } = new();

    /// <summary>Where the current record comes from.</summary>
    public InputInfo Input { get; private set; } = InputInfo.None;

    /// <summary>What OAI-PMH says about the current record, if it came that way.</summary>
    public Envelope? Envelope { get; private set; }

    /// <summary>The current record as it was read.</summary>
    public NativeRecord? Source { get; set; }

    /// <summary>The current record's number in its input, from 1, and its byte offset if that is known.</summary>
    public (long Ordinal, long? Offset) Place { get; set; }

    public IReadOnlyList<Finding> Findings => _findings;

    public bool IsRejected { get; private set; }

    public void BeginRecord(InputInfo input, Envelope? envelope)
    {
        (Input, Envelope, IsRejected) = (input, envelope, false);
        _findings.Clear();
        Arena.Reset();
    }

    /// <summary>Reports something that was repaired or guessed. The record goes on, unless the run is strict.</summary>
    public void Warn(ProblemCode code, string message) => Add(new Finding(code, Options.Strict, message));

    /// <summary>Reports why the record cannot be converted. Always false, for the caller to return.</summary>
    public bool Reject(ProblemCode code, string message)
    {
        Add(Finding.Error(code, message));
        return false;
    }

    /// <summary>Reports a finding about a record that goes on even so.</summary>
    public void Note(Finding finding)
    {
        if (!_findings.Contains(finding = finding with { IsError = finding.IsError || Options.Strict }))
            _findings.Add(finding);
    }

    public void Add(Finding finding)
    {
        if ((_findings.Count < FindingsPerRecord || (finding.IsError && !IsRejected)) && !_findings.Contains(finding))
            _findings.Add(finding);
        IsRejected |= finding.IsError;
    }

    /// <summary>Says what <see cref="Charsets.Decode"/> does with a record that is not quite UTF-8.</summary>
    public void WarnOfDamagedUtf8(Text raw) => Warn(ProblemCode.BadEncoding, Charsets.IsUtf8WithBareMarks(raw)
        ? "the record has its non-sort marks as single bytes, which is not UTF-8; they were restored"
        : "the record has bytes that are not UTF-8; they became U+FFFD");

    /// <summary>
    /// Turns a record of a text format into UTF-8. <c>--encoding</c> is obeyed; otherwise the bytes outrank a declaration,
    /// and what is neither UTF-8 nor declared is Windows-1252.
    /// </summary>
    public Text Decode(Text raw)
    {
        if (!Input.IsTranscoded && settings.Encoding is { } forced and not UTF8Encoding)
            return Charsets.Decode(raw, forced, Arena);

        var declared = Input.DeclaredEncoding;
        if (Utf8.IsValid(raw))
        {
            if (declared is not null && settings.Encoding is null && !Ascii.IsValid(raw.Span))
                Warn(ProblemCode.EncodingMismatch, $"the file declares {declared.WebName}, but the record is UTF-8 and was read as such");
            return raw;
        }

        if (settings.Encoding is not null || (declared is null && (Charsets.IsMostlyUtf8(raw) || Charsets.IsUtf8WithBareMarks(raw))))
        {
            WarnOfDamagedUtf8(raw);
            return Charsets.Decode(raw, Encoding.UTF8, Arena);
        }

        if (declared is null)
            Warn(ProblemCode.EncodingMismatch, "the record is not UTF-8 and was read as Windows-1252; if that is wrong, name its character set with --encoding");
        return Charsets.Decode(raw, declared is null || declared.CodePage == Encoding.Latin1.CodePage ? Charsets.Windows1252 : declared, Arena);
    }
}
