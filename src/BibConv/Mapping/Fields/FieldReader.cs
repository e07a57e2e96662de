using System.Runtime.InteropServices;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Mapping.Fields;

/// <summary>
/// Reads fields into statements by a table. Each value takes the first row that applies and whose codec accepts it. A field gives one
/// statement per element that its rows name, and that statement gets the constants and codecs of the field's own row.
/// </summary>
internal sealed class FieldReader(FieldTable table, Workspace workspace)
{
    /// <summary>Several steps of a crosswalk compare statements with each other, so their number needs a bound.</summary>
    public const int MaxValues = 50_000;

    private static readonly LossReason Empty = LossReason.Ignored("the value is empty");

    private readonly List<(Target Target, Statement Statement, FieldRule? Head)> _open = [];
    private Description _description = null!;
    private FieldRecord _record = null!;
    private FieldTable.TagRules _rules = null!;
    private bool _isTwin;

    /// <summary>Runs on each new statement before the field's codecs.</summary>
    public Action<Statement>? Prepare { get; set; }

    /// <summary>Starts a record and reads its leader. False if the record is too large for a crosswalk, which rejects it.</summary>
    public bool Begin(FieldRecord record, Description description)
    {
        if (record.ValueCount > MaxValues)
            return workspace.Reject(ProblemCode.LimitExceeded, $"the record has {record.ValueCount} values, and a crosswalk takes {MaxValues}");
        (_record, _description, _isTwin) = (record, description, false);
        _open.Clear();
        if (table.For(Condition.Leader) is not { } rules)
            return true;
        _rules = rules;
        foreach (var rule in rules.Fixed)
        {
            if (rule.Locator.Kind == LocatorKind.Position && rule.Applies(record, default))
                ReadFixed(rule, rule.Locator.Cut(record.Leader), Value.Inferred, default);
        }

        return true;
    }

    /// <summary>
    /// Reads a field by the rows of <paramref name="tag"/>, and returns its first statement. A twin in the original script gets
    /// statements of its own even where the element occurs only once.
    /// </summary>
    public Statement? Read(ref Field field, Tag tag, bool isTwin = false)
    {
        if (table.For(tag) is not { } rules)
            return null;
        (_rules, _isTwin) = (rules, isTwin);
        _open.Clear();

        foreach (ref readonly var subfield in _record.SubfieldsOf(field))
            ReadSubfield(subfield, field);
        foreach (var rule in rules.Fixed)
        {
            // An indicator alone states nothing.
            if ((rule.Locator.Kind == LocatorKind.Position || IsOpen(rule.Target.Element)) && rule.Applies(_record, field))
                ReadFixed(rule, rule.Locator.In(_record, field, out var origin), origin, field);
        }

        foreach (var (_, statement, head) in CollectionsMarshal.AsSpan(_open))
        {
            Prepare?.Invoke(statement);
            if (head is null)
                continue;
            foreach (var codec in head.FieldCodecs)
                codec.Read?.Invoke(statement, _record, ref field, workspace);
        }

        return _open.Count > 0 ? _open[0].Statement : null;
    }

    private void ReadSubfield(in Subfield subfield, in Field field)
    {
        var text = subfield.Value.Trim();
        if (text.IsEmpty)
        {
            workspace.Ledger.Set(subfield.Origin, Empty);
            return;
        }

        foreach (ref readonly var step in new ReadOnlySpan<SubfieldStep>(_rules.For(subfield.Code)))
        {
            var isPlain = step.IsPlain && field.Occurrence <= 0;
            if (!isPlain && !step.Rule.Applies(_record, field))
                continue;
            if (step.Part is null)
            {
                workspace.Ledger.Set(subfield.Origin, step.Rule.Row.Ignored);
                return;
            }

            if ((step.Codec is null ? text : step.Codec.Read(text, workspace.Arena)) is not { IsEmpty: false } spelled)
                continue;
            var statement = _open.Count > 0 && _open[0].Statement is var first && first.Element == step.AnyOf ? first : Open(step.Rule, field);
            var value = step.Joins && Join(statement, step.Codec!.Joiner, spelled, subfield, field) is { } joined ? joined : statement.Add(step.Part, spelled, subfield.Origin);
            if (!isPlain)
                ClaimTested(step.Rule, value, field);
            return;
        }
    }

    /// <summary>Appends the text to the statement's last value, if that comes from the same field and is of a size worth continuing.</summary>
    private Value? Join(Statement statement, Text joiner, Text text, in Subfield subfield, in Field field)
    {
        const int Longest = 10_000;
        if (statement.Values is not [.., var last] || last.Origin < _record.SubfieldsOf(field)[0].Origin || last.Origin > subfield.Origin || last.Text.Length > Longest)
            return null;
        last.Text = workspace.Arena.Concat(last.Text, joiner is [(byte)'.', ..] && last.Text.EndsWith("."u8) ? joiner[1..] : joiner, text);
        _description.AddOrigin(last, subfield.Origin);
        return last;
    }

    private void ReadFixed(FieldRule rule, Text text, int origin, in Field field)
    {
        // Blanks and fill characters say nothing, unless a code list gives them a meaning.
        var spelled = rule.Codec is not null ? rule.Codec.Read(text, workspace.Arena) : text.Span.ContainsAnyExcept(" |"u8) ? text.Trim() : default;
        if (!spelled.IsEmpty && Open(rule, field) is var statement && !statement.Has(rule.Target.Part!))
            statement.Add(rule.Target.Part!, spelled, origin);
    }

    private bool IsOpen(Element element)
    {
        foreach (var open in _open)
        {
            if (open.Statement.Element == element)
                return true;
        }

        return false;
    }

    private Statement Open(FieldRule rule, in Field field)
    {
        var target = rule.Target;
        foreach (ref readonly var open in CollectionsMarshal.AsSpan(_open))
        {
            if (open.Target.Element == target.Element && (target.Constants.Length == 0 || target.HasSameConstants(open.Target)))
                return open.Statement;
        }

        return OpenNew(target, field);
    }

    private Statement OpenNew(Target target, in Field field)
    {
        FieldRule? head = null;
        Statement? statement = null;
        foreach (var candidate in _rules.Heads)
        {
            if (candidate.Target.Element != target.Element || !candidate.Applies(_record, field))
                continue;
            head = candidate;
            foreach (var codec in head.FieldCodecs)
                statement ??= codec.Continues?.Invoke(_description, head, target, _record, field);
            break;
        }

        statement ??= target.IsOnce && !_isTwin ? _description.FindOrAdd(target.Element) : _description.Add(target.Element);
        target.AddConstants(statement);
        head?.Target.AddConstants(statement);
        if (head is { Target.Constants.Length: > 0, When.Length: > 0 })
            ClaimTested(head, statement.Find(head.Target.Constants[0].Part), field);
        _open.Add((target, statement, head));
        return statement;
    }

    /// <summary>A subfield that a row requires, such as <c>$2=doi</c>, is expressed by what the row states, and shares its fate.</summary>
    private void ClaimTested(FieldRule rule, Value? value, in Field field)
    {
        foreach (var condition in rule.When)
        {
            if (condition.Locator.Kind == LocatorKind.Subfield && !condition.Required.IsEmpty && condition.Holds(_record, field, out var origin))
                _description.AddOrigin(value, origin);
        }
    }
}
