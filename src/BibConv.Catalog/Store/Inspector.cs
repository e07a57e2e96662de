using BibConv.Catalog.Harvest;
using BibConv.IO;
using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Catalog.Store;

/// <summary>One worker's way from a frame of any format to its identity, its version and the wholes it belongs to.</summary>
internal sealed class Inspector
{
    private readonly Workspace _workspace;
    private readonly Describer _describer;
    private readonly IriTable _iris;
    private (InputInfo Input, Reading Reading)? _last;

    public Inspector(Settings settings)
    {
        _workspace = new Workspace(settings);
        _describer = new Describer(_workspace);
        _iris = new IriTable(settings.Mappings, "dnb", settings.Options);
    }

    /// <summary>True if the last record had an error. One that has none and yields no arrival is not bibliographic.</summary>
    public bool IsRejected => _workspace.IsRejected;

    public Arrival? Inspect(in Frame frame, InputInfo input)
    {
        try
        {
            return _describer.Read(frame, input) && _describer.Describe(frame) && Identify(frame, input) is var arrival && !IsRejected ? arrival : null;
        }
        catch (InvalidDataException error)
        {
            _workspace.Reject(ProblemCode.LimitExceeded, error.Message);
            return null;
        }
        catch (Exception error) when (error is not (ConversionException or OperationCanceledException or IOException))
        {
            // A fault of ours that one record brings out must not cost the others.
            _workspace.Reject(ProblemCode.InternalError, $"{error.GetType().Name} in {error.TargetSite?.DeclaringType?.Name}: {error.Message}");
            return null;
        }
    }

    /// <summary>Places the findings of the last record.</summary>
    public void AddProblems(in Frame frame, long ordinal, List<Problem> problems) => _describer.AddProblems(frame, ordinal, problems);

    private Arrival Identify(in Frame frame, InputInfo input)
    {
        if (_last?.Input != input)
            _last = (input, Reading.Of(input, _workspace.Options));
        var (description, reading) = (_describer.Description, _last.Value.Reading);
        if (frame.Envelope is { IsDnb: true } && (frame.Raw.IsEmpty || description.Catalogue.IsEmpty))
        {
            description.Record.Set(Parts.Catalogue, Text.From(Dnb.Isil));
            reading = reading with { Isil = Dnb.Isil };
        }

        var key = new RecordKey(description.Catalogue.Trim().ToString(), description.Id.Trim().ToString());
        var version = RecordVersion.Of(description.Record[Parts.Modified].ToString(), key.Catalogue, description.IsDeleted, frame.Envelope, frame.Raw);
        if (version.Time == RecordVersion.Final)
            _workspace.Warn(ProblemCode.UnclearVersion, "the deletion has no time, so it counts as newer than every version of the record");
        return new Arrival(key, version, reading, frame.Envelope, description.IsDeleted ? [] : ParentsOf(description));
    }

    private List<(RecordKey, string)> ParentsOf(Description description)
    {
        List<(RecordKey, string)> parents = [];
        foreach (var statement in description.Statements)
        {
            if (statement.Element != Elements.PartOf || _iris.ChooseLink(statement) is not { } link)
                continue;
            var id = QualifiedId.OfLink(link.Text.Trim(), description);
            if (id.IsIri)
                id = _iris.RecordOf(id.Id, description.Arena);
            var sortKey = statement.Has(Parts.SortKey) ? statement[Parts.SortKey] : statement[Parts.Numbering];
            if (!id.Id.IsEmpty)
                parents.Add((new RecordKey(id.Isil.ToString(), id.Id.ToString()), sortKey.ToString()));
        }

        return parents;
    }
}
