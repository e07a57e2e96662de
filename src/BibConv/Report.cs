using BibConv.Reporting;

namespace BibConv;

/// <summary>What became of every record and every value of a run.</summary>
public sealed class Report
{
    internal Report(
        RecordCounts records, ValueCounts values, IReadOnlyList<Loss> losses, IReadOnlyList<Problem> problems,
        IReadOnlyDictionary<string, long> problemCounts, long errors, long warnings)
    {
        (Records, Values, Losses, Problems) = (records, values, losses, problems);
        (ProblemCounts, Errors, Warnings) = (problemCounts, errors, warnings);
    }

    /// <summary>The fate of the records.</summary>
    public RecordCounts Records { get; }

    /// <summary>The fate of the values of the written records.</summary>
    public ValueCounts Values { get; }

    /// <summary>The values that did not reach the output, by source; dropped ones first, the most frequent first.</summary>
    public IReadOnlyList<Loss> Losses { get; }

    /// <summary>The first 100 problems of each code, in input order.</summary>
    public IReadOnlyList<Problem> Problems { get; }

    /// <summary>The exact number of problems of each code.</summary>
    public IReadOnlyDictionary<string, long> ProblemCounts { get; }

    /// <summary>Choices that were made without a problem, such as the dialect that was detected.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>The exact number of errors. With any, the command line ends with status 1.</summary>
    public long Errors { get; }

    /// <summary>The exact number of warnings.</summary>
    public long Warnings { get; }

    /// <summary>Writes the report as <c>--report</c> does.</summary>
    /// <param name="output">Receives UTF-8 JSON, and stays open.</param>
    public void WriteJson(Stream output) => JsonReport.Write(this, output);
}

/// <summary>Counts records by their fate.</summary>
public sealed class RecordCounts
{
    internal RecordCounts()
    {
    }

    /// <summary>The sum of the other counts.</summary>
    public long Read => Written + Rejected + Skipped + Deleted;

    /// <summary>Records in the output.</summary>
    public long Written { get; internal set; }

    /// <summary>Records with an error.</summary>
    public long Rejected { get; internal set; }

    /// <summary>Authority and holdings records, which a crosswalk passes over.</summary>
    public long Skipped { get; internal set; }

    /// <summary>Deletions that the target cannot express.</summary>
    public long Deleted { get; internal set; }
}

/// <summary>Counts source values (control fields, subfields, triples, elements) by their fate.</summary>
public sealed class ValueCounts
{
    internal ValueCounts(long carried, long ignored, long dropped) => (Carried, Ignored, Dropped) = (carried, ignored, dropped);

    /// <summary>The sum of the other counts.</summary>
    public long Read => Carried + Ignored + Dropped;

    /// <summary>Values that reached the output.</summary>
    public long Carried { get; }

    /// <summary>Values left out on purpose, with a reason.</summary>
    public long Ignored { get; }

    /// <summary>Values that no table maps or that the target has no place for.</summary>
    public long Dropped { get; }
}

/// <summary>Values of one source that were left out for one reason.</summary>
public sealed class Loss
{
    internal Loss(string source, string outcome, string reason, long count, string? example) =>
        (Source, Outcome, Reason, Count, Example) = (source, outcome, reason, count, example);

    /// <summary>The field and subfield, predicate or element, such as <c>591$a</c>.</summary>
    public string Source { get; }

    /// <summary><c>ignored</c> or <c>dropped</c>.</summary>
    public string Outcome { get; }

    /// <summary>For dropped values <c>no mapping</c> or <c>not in target</c>; for ignored ones the table's note.</summary>
    public string Reason { get; }

    /// <summary>The number of values.</summary>
    public long Count { get; }

    /// <summary>The id of the first record concerned.</summary>
    public string? Example { get; }
}

/// <summary>Something wrong with an input or a record.</summary>
public sealed class Problem
{
    internal Problem(Finding finding, string file, long? record, long? offset, string? id) =>
        (Code, IsError, Message, File, Record, Offset, Id) = (finding.CodeName, finding.IsError, finding.Message, file, record, offset, id);

    /// <summary>One of the documented problem codes.</summary>
    public string Code { get; }

    /// <summary><c>error</c> or <c>warning</c>.</summary>
    public string Severity => IsError ? "error" : "warning";

    /// <summary>The input's name; <c>-</c> for a stream.</summary>
    public string File { get; }

    /// <summary>The record's place in its input, from 1; null if the problem concerns the input as a whole.</summary>
    public long? Record { get; }

    /// <summary>The byte at which the record starts in the unpacked input, from 0.</summary>
    public long? Offset { get; }

    /// <summary>The record's id, if it could be read.</summary>
    public string? Id { get; }

    /// <summary>The cause.</summary>
    public string Message { get; }

    internal bool IsError { get; }

    /// <summary>The problem on one line, with its place.</summary>
    /// <returns>Severity, file, record, id, offset, cause and code.</returns>
    public override string ToString() =>
        $"{Severity}: {File}{(Record is null ? "" : $", record {Record}")}{(Id is null ? "" : $" ({Id})")}"
        + $"{(Offset is null ? "" : $", byte {Offset}")}: {Message} [{Code}]";
}
