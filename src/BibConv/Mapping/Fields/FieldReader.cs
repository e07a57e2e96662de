using System.Runtime.CompilerServices;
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

    private readonly RecordConditions _conditions = new();
    private readonly NumberMap<TagRules> _compiled = new();
    private Opened[] _open = new Opened[4];
    private int _openCount;
    private Description _description = null!;
    private FieldRecord _record = null!;
    private TagRules _rules = null!;
    private bool _isTwin;

    /// <summary>Runs on each new statement before the field's codecs.</summary>
    public Action<Statement>? Prepare { get; set; }

    /// <summary>Starts a record and reads its leader. False if the record is too large for a crosswalk, which rejects it.</summary>
    public bool Begin(FieldRecord record, Description description)
    {
        if (record.ValueCount > MaxValues)
            return workspace.Reject(ProblemCode.LimitExceeded, $"the record has {record.ValueCount} values, and a crosswalk takes {MaxValues}");
        (_record, _description, _isTwin, _openCount) = (record, description, false, 0);
        _conditions.Forget();
        if (RulesOf(Condition.Leader) is not { } rules)
            return true;
        _rules = rules;
        foreach (ref readonly var step in rules.Fixed)
        {
            if (step.Rule.Locator.Kind == LocatorKind.Position && Applies(step, default))
                ReadFixed(step, step.Rule.Locator.Cut(record.Leader), Value.Inferred, default);
        }

        return true;
    }

    /// <summary>
    /// Reads a field by the rows of <paramref name="tag"/>, and returns its first statement. A twin in the original script gets
    /// statements of its own even where the element occurs only once.
    /// </summary>
    public Statement? Read(ref Field field, Tag tag, bool isTwin = false)
    {
        if (RulesOf(tag) is not { } rules)
            return null;
        (_rules, _isTwin, _openCount) = (rules, isTwin, 0);
        ReadSubfields(rules, field);
        if (!rules.Fixed.IsEmpty)
            ReadFixed(rules.Fixed, field);
        foreach (ref readonly var open in _open.AsSpan(0, _openCount))
        {
            Prepare?.Invoke(open.Statement);
            if (open.Head < 0)
                continue;
            foreach (var codec in rules.Heads[open.Head].Rule.FieldCodecs)
                codec.Read?.Invoke(open.Statement, _record, ref field, workspace);
        }

        return _openCount > 0 ? _open[0].Statement : null;
    }

    /// <summary>A tag's rows are compiled when it first comes, since most never do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TagRules? RulesOf(Tag tag) => _compiled[tag.Packed] ?? Compile(tag);

    private TagRules? Compile(Tag tag) => table.For(tag) is { } rules ? _compiled.Add(tag.Packed, new TagRules([.. rules], _conditions)) : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Applies(in ReadingStep step, in Field field) => (step.IsUnconditional && field.Occurrence <= 0)
        || (_conditions.AllHold(step.RecordBits, _record) && Math.Max(field.Occurrence, (short)0) is var occurrence
            && occurrence >= step.FirstOccurrence && occurrence <= step.LastOccurrence && (step.When is null || Condition.AllHold(step.When, _record, field)));

    private void ReadSubfields(TagRules rules, in Field field)
    {
        Statement? statement = null;
        foreach (ref readonly var subfield in _record.SubfieldsOf(field))
        {
            var steps = rules.For(subfield.Code);
            if (steps.Length == 0 || !steps[0].IsPlain || field.Occurrence > 0 || !subfield.Value.IsTrimmed)
            {
                ReadSubfield(steps, subfield, field);
                continue;
            }

            // Most values are only put into a part, and of the same statement as the one before.
            if (statement is null || statement.Element != steps[0].Element)
                statement = Open(steps[0], field);
            statement.Append(steps[0].Part!, subfield.Value, subfield.Origin);
        }
    }

    private void ReadSubfield(ReadOnlySpan<ReadingStep> steps, in Subfield subfield, in Field field)
    {
        var text = subfield.Value.Trim();
        if (text.IsEmpty)
        {
            workspace.Ledger.Set(subfield.Origin, Empty);
            return;
        }

        foreach (ref readonly var step in steps)
        {
            if (!Applies(step, field))
                continue;
            if (step.Part is null)
            {
                workspace.Ledger.Set(subfield.Origin, step.Rule.Row.Ignored);
                return;
            }

            if ((step.Codec is null ? text : step.Codec.Read(text, workspace.Arena)) is not { IsEmpty: false } spelled)
                continue;
            var statement = Open(step, field);
            var value = step.Joins && Join(statement, step.Codec!.Joiner, spelled, subfield, field) is { } joined ? joined : statement.Append(step.Part, spelled, subfield.Origin);
            if (step.TestsSubfield)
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

    private void ReadFixed(ReadOnlySpan<ReadingStep> steps, in Field field)
    {
        foreach (ref readonly var step in steps)
        {
            // An indicator alone states nothing.
            if (Applies(step, field) && step.Rule.Locator is var locator && (locator.Kind == LocatorKind.Position || IsOpen(step.Element!)))
                ReadFixed(step, locator.In(_record, field, out var origin), origin, field);
        }
    }

    private void ReadFixed(in ReadingStep step, Text text, int origin, in Field field)
    {
        // Blanks and fill characters say nothing, unless a code list gives them a meaning.
        var spelled = step.Codec is not null ? step.Codec.Read(text, workspace.Arena) : text.Span.ContainsAnyExcept(" |"u8) ? text.Trim() : default;
        if (!spelled.IsEmpty && Open(step, field) is var statement && !statement.Has(step.Part!))
            statement.Add(step.Part!, spelled, origin);
    }

    private bool IsOpen(Element element)
    {
        foreach (ref readonly var open in _open.AsSpan(0, _openCount))
        {
            if (open.Statement.Element == element)
                return true;
        }

        return false;
    }

    /// <summary>The statement that the field has opened for the row's target, or else a new one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Statement Open(in ReadingStep step, in Field field)
    {
        for (var i = 0; i < _openCount; i++)
        {
            if (_open[i].Element == step.Element!.Index && (step.Constants is null || HaveSameConstants(step, _open[i])))
                return _open[i].Statement;
        }

        return OpenNew(step, field);
    }

    private static bool HaveSameConstants(in ReadingStep step, in Opened open) => open.Target is not null && step.Rule.Target.HasSameConstants(open.Target);

    private Statement OpenNew(in ReadingStep step, in Field field)
    {
        var heads = _rules.Heads;
        var at = 0;
        while (at < heads.Length && (heads[at].Element != step.Element || !Applies(heads[at], field)))
            at++;
        var statement = (at < heads.Length && heads[at].ContinuesField ? Continued(heads[at].Rule, step.Rule.Target, field) : null)
            ?? (step.IsOnce && !_isTwin ? _description.FindOrAdd(step.Element!) : _description.Add(step.Element!));
        if (step.Constants is not null)
            statement.AddMissing(step.Constants);
        if (at < heads.Length && heads[at].Constants is { } constants)
        {
            statement.AddMissing(constants);
            if (heads[at].TestsSubfield)
                ClaimTested(heads[at].Rule, statement.Find(constants[0].Part), field);
        }

        if (_openCount == _open.Length)
            Array.Resize(ref _open, _openCount * 2);
        ref var opened = ref _open[_openCount++];
        opened.Statement = statement;
        opened.Element = step.Element!.Index;
        opened.Head = at < heads.Length && heads[at].ReadsField ? at : -1;
        opened.Target = null;
        if (step.Constants is not null)
            opened.Target = step.Rule.Target;
        return statement;
    }

    private Statement? Continued(FieldRule head, Target target, in Field field)
    {
        Statement? statement = null;
        foreach (var codec in head.FieldCodecs)
            statement ??= codec.Continues?.Invoke(_description, head, target, _record, field);
        return statement;
    }

    /// <summary>A subfield that a row requires, such as <c>$2=doi</c>, is expressed by what the row states, and shares its fate.</summary>
    private void ClaimTested(FieldRule rule, Value? value, in Field field)
    {
        foreach (var condition in rule.When)
        {
            if (condition.RequiresSubfield && condition.Holds(_record, field, out var origin))
                _description.AddOrigin(value, origin);
        }
    }

    /// <summary>A statement that the current field has opened.</summary>
    private struct Opened
    {
        public Statement Statement;

        /// <summary>The <see cref="Element.Index"/> that it was opened for.</summary>
        public int Element;

        /// <summary>The place of the field's own row among <see cref="TagRules.Heads"/> if that has codecs to run, and else -1.</summary>
        public int Head;

        /// <summary>What it was opened for, if that has constants.</summary>
        public Target? Target;
    }
}
