namespace BibConv.Reporting;

/// <summary>Collects a run's outcomes in input order.</summary>
internal sealed class ReportBuilder
{
    public const int ProblemsPerCode = 100;

    private readonly List<Problem> _problems = [];
    private readonly SortedDictionary<string, long> _counts = new(StringComparer.Ordinal);
    private readonly List<LossTally> _tallies = [];
    private readonly List<string> _notes = [];
    private long _errors, _warnings;

    public RecordCounts Records { get; } = new();

    public IReadOnlyList<Problem> Problems => _problems;

    public Action<Problem>? Found { get; init; }

    public LossTally NewTally()
    {
        var tally = new LossTally();
        lock (_tallies)
            _tallies.Add(tally);
        return tally;
    }

    public void Add(Problem problem)
    {
        Found?.Invoke(problem);
        _ = problem.IsError ? _errors++ : _warnings++;
        if ((_counts[problem.Code] = _counts.GetValueOrDefault(problem.Code) + 1) <= ProblemsPerCode)
            _problems.Add(problem);
    }

    public void AddNote(string note)
    {
        if (_notes.Count < ProblemsPerCode && !_notes.Contains(note))
            _notes.Add(note);
    }

    public Report Build()
    {
        var (values, losses) = LossTally.Merge(_tallies);
        return new Report(Records, values, losses, _problems, _counts, _errors, _warnings) { Notes = _notes };
    }
}
