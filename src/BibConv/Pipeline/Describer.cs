using System.Security.Cryptography;
using BibConv.IO;
using BibConv.Model;
using BibConv.Reporting;

namespace BibConv.Pipeline;

/// <summary>One worker's way from a frame to a native record, and from there to a description.</summary>
internal sealed class Describer(Workspace workspace)
{
    private readonly Dictionary<Family, Crosswalk> _crosswalks = [];
    private Format? _format;
    private RecordReader? _reader;

    /// <summary>The record that was read last.</summary>
    public NativeRecord? Record { get; private set; }

    public Description Description { get; } = new(workspace.Arena);

    public Crosswalk CrosswalkOf(Family family) =>
        _crosswalks.TryGetValue(family, out var crosswalk) ? crosswalk : _crosswalks[family] = family.CreateCrosswalk(workspace);

    /// <summary>Starts a record and parses it. A deletion that has only its envelope gives an empty record.</summary>
    public bool Read(in Frame frame, InputInfo input)
    {
        workspace.BeginRecord(input, frame.Envelope);
        Description.Clear();
        if (_format != input.Format)
            (_reader, Record, _format) = (input.Format!.CreateReader(workspace), input.Format.Family.CreateRecord(), input.Format);
        (workspace.Source = Record!).Clear();
        if (frame.Fault is { } fault)
            workspace.Add(workspace.Options.Strict ? fault with { IsError = true } : fault);
        if (!workspace.IsRejected && !frame.Raw.IsEmpty)
            _reader!.Read(frame.Raw, Record!);
        return !workspace.IsRejected;
    }

    /// <summary>Runs the crosswalk on the record just read. False if the record is not bibliographic, or was rejected.</summary>
    public bool Describe(in Frame frame)
    {
        workspace.Ledger.Reset(Record!.ValueCount, isCarried: false);
        return Describe(frame, Record, _format!.Family);
    }

    /// <summary>The same for a record that was made from the one just read.</summary>
    public bool Describe(in Frame frame, NativeRecord source, Family family)
    {
        if (!frame.Raw.IsEmpty && !CrosswalkOf(family).Read(source, Description))
            return false;

        var record = Description.Record;
        if (frame.Envelope is { IsDeleted: true })
            record.Set(Parts.Status, "deleted"u8);
        if (!record.Has(Parts.Id) && frame.Envelope is { Identifier.Length: > 0 } envelope)
            record.Add(Parts.Id, workspace.Arena.Copy(envelope.LocalId));
        if (!record.Has(Parts.Catalogue) && frame.Envelope is { } header && Description.Id.ToString() == header.LocalId)
            record.Add(Parts.Catalogue, workspace.Arena.Copy(header.Catalogue));
        if (!record.Has(Parts.Catalogue))
            record.Add(Parts.Catalogue, workspace.Settings.Isil);
        if (!record.Has(Parts.Id))
        {
            // The record's own bytes make an id that is the same in every run, and differs between records. It is no catalogue's.
            if (record.Find(Parts.Catalogue) is { } catalogue)
            {
                workspace.Ledger.SetMapped(catalogue.Origin);
                record.Remove(catalogue);
            }

            record.Add(Parts.Id, workspace.Arena.Copy("x" + Convert.ToHexStringLower(SHA256.HashData(frame.Raw), 0, 8)));
            workspace.Warn(ProblemCode.MissingId, $"the record has no id, and was given {Description.Id}");
        }

        Levels.Complete(Description);
        if (workspace.Options.MinConfidence is { } minimum)
            ConfidenceFilter.Apply(Description, minimum, workspace.Ledger);
        return !workspace.IsRejected;
    }

    /// <summary>The best id to name the current record by; empty if there is none.</summary>
    public Text IdOf(in Frame frame)
    {
        var id = Description.Id;
        if (id.IsEmpty && Record is not null)
            id = _format!.Family.IdOf(Record);
        if (id.IsEmpty && frame.Envelope is { } envelope)
            id = Text.From(envelope.LocalId);
        return id.IsEmpty && _format is not null ? _format.Family.GuessId(frame.Raw) : id;
    }

    /// <summary>Places the current record's findings.</summary>
    public void AddProblems(in Frame frame, long ordinal, List<Problem> problems)
    {
        for (var i = 0; i < workspace.Findings.Count; i++)
            problems.Add(new Problem(workspace.Findings[i], workspace.Input.Name, ordinal, frame.Offset, IdOf(frame) is { IsEmpty: false } id ? id.Excerpt() : null));
    }
}
