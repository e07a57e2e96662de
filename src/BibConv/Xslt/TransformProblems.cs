using BibConv.Reporting;

namespace BibConv.Xslt;

/// <summary>Holds the problems of transformations until the report takes them. Like the report, it keeps the first and counts the rest.</summary>
internal sealed class TransformProblems
{
    private readonly List<Problem> _first = [];
    private readonly Dictionary<(string Code, bool IsError), (Problem Last, long Count)> _kinds = [];

    public void Add(Problem problem)
    {
        var count = _kinds.GetValueOrDefault((problem.Code, problem.IsError)).Count + 1;
        _kinds[(problem.Code, problem.IsError)] = (problem, count);
        if (count <= ReportBuilder.ProblemsPerCode)
            _first.Add(problem);
    }

    /// <summary>Adds a warning that concerns no single record; under <c>--strict</c> it is an error.</summary>
    public void Warn(Chain chain, string file, string message) =>
        Add(new Problem(new Finding(ProblemCode.TransformMessage, chain.Settings.Options.Strict, message), file, null, null, null));

    public void AddTo(ReportBuilder report)
    {
        _first.ForEach(report.Add);
        foreach (var (last, count) in _kinds.Values)
        {
            for (long i = ReportBuilder.ProblemsPerCode; i < count; i++)
                report.Add(last);
        }
    }
}
