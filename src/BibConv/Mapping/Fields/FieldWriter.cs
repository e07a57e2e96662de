using System.Globalization;
using System.Runtime.CompilerServices;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Mapping.Fields;

/// <summary>Writes statements as fields by a table: the same rows that <see cref="FieldReader"/> uses, backwards.</summary>
internal sealed class FieldWriter(FieldTable table, Workspace workspace)
{
    private const int MaxRepeats = 1000;

    private readonly List<FieldRule> _written = [];
    private (SubfieldStep Step, Value Value, Text Text)[] _pending = new (SubfieldStep, Value, Text)[16];
    private int _pendingCount;

    /// <summary>True if a value is written only once, so that a crosswalk can keep one out by taking it. Fields that spread or repeat need this.</summary>
    public bool SkipsTaken { get; init; }

    /// <summary>The subfields that <see cref="Collect"/> found, in order.</summary>
    private ReadOnlySpan<(SubfieldStep Step, Value Value, Text Text)> Pending => new(_pending, 0, _pendingCount);

    /// <summary>
    /// Appends the most specific field that can hold something of the statement, among <paramref name="tags"/> if any are given. An element
    /// that occurs once is spread over all its fields. Returns the index of the first new field, or -1.
    /// </summary>
    public int Write(Statement statement, FieldRecord record, ReadOnlySpan<Tag> tags = default)
    {
        var first = -1;
        _written.Clear();
        foreach (var shape in table.ShapesFor(statement))
        {
            var (head, index) = (shape.Head, record.Fields.Length);
            if ((shape.PartBits & statement.PartBits) == 0 || !head.Target.Matches(statement) || (!tags.IsEmpty && !tags.Contains(head.Tag))
                || IsWritten(head) || !TryWrite(shape, statement, record))
            {
                continue;
            }

            for (var count = 1; shape.Repeats && SkipsTaken && count < MaxRepeats && TryWrite(shape, statement, record);)
                count++;
            first = first < 0 ? index : first;
            if (!shape.Spreads)
                return first;
            _written.Add(head);
        }

        return first;
    }

    /// <summary>True if the field that <see cref="Write"/> would try first has a subfield with the code.</summary>
    public bool FirstShapeHas(Statement statement, FieldRecord record, ReadOnlySpan<Tag> tags, byte code)
    {
        foreach (var shape in table.ShapesFor(statement))
        {
            if (shape.Head.Target.Matches(statement) && (tags.IsEmpty || tags.Contains(shape.Head.Tag)) && Holds(shape.Head, record, testsIndicators: false))
                return Array.Exists(shape.Subfields, subfield => subfield.Locator.Code == code);
        }

        return false;
    }

    /// <summary>Adds the statement's subfields to the record's last field, if the table has a place for them there.</summary>
    public bool Append(Statement statement, FieldRecord record)
    {
        foreach (var shape in table.ShapesFor(statement))
        {
            if (shape.Head.Tag != record.Last.Tag || !shape.Head.Target.Matches(statement) || !Holds(shape.Head, record, testsIndicators: true) || !Collect(shape, statement, record))
                continue;
            foreach (ref readonly var pending in Pending)
                WriteSubfield(pending.Step.Rule, pending.Value, pending.Text, record);
            shape.Head.Target.TakeConstants(statement);
            return true;
        }

        return false;
    }

    /// <summary>Fills in the positions that the table gives for the leader, a control field or a subfield; the others keep what they hold.</summary>
    public void WritePositions(Tag tag, byte code, Span<byte> content, Description description, FieldRecord record)
    {
        // Backwards, so that the first row for a place has the last word.
        for (var i = table.Positions.Length - 1; i >= 0; i--)
        {
            var rule = table.Positions[i];
            var (start, length) = (rule.Locator.Start, rule.Locator.Length);
            if (rule.Tag != tag || rule.Locator.Code != code || start + length > content.Length || description.Find(rule.Target.Element) is not { } statement
                || statement.Find(rule.Target.Part!) is not { } value || !rule.Target.Matches(statement) || !Holds(rule, record, testsIndicators: false))
            {
                continue;
            }

            var text = Spell(rule, value);
            if (text.IsEmpty || text.Length > length || text.Span.ContainsAnyExceptInRange((byte)' ', (byte)'~'))
                continue;
            content.Slice(start, length).Fill((byte)' ');
            text.Span.CopyTo(content[start..]);
            value.Take();
        }
    }

    private bool IsWritten(FieldRule head)
    {
        foreach (var written in _written)
        {
            if (written.Tag == head.Tag && written.FirstOccurrence == head.FirstOccurrence)
                return true;
        }

        return false;
    }

    private bool TryWrite(FieldShape shape, Statement statement, FieldRecord record)
    {
        var head = shape.Head;
        if (!Holds(head, record, testsIndicators: false))
            return false;

        record.AddField(head.Tag, occurrence: Occurrence(head, record));
        Impose(head, record, subfields: false);
        if (!Collect(shape, statement, record))
        {
            record.RemoveField(record.Fields.Length - 1);
            return false;
        }

        foreach (var rule in shape.Indicators)
            WriteIndicator(rule, statement, ref record.Last);
        foreach (ref readonly var pending in Pending)
            WriteSubfield(pending.Step.Rule, pending.Value, pending.Text, record);
        foreach (ref readonly var pending in Pending)
            Impose(pending.Step.Rule, record, subfields: true);
        Impose(head, record, subfields: true);

        head.Target.TakeConstants(statement);
        var index = record.Fields.Length - 1;
        foreach (var codec in head.FieldCodecs)
            codec.Write?.Invoke(statement, record, ref record.Fields[index], workspace);
        return true;
    }

    /// <summary>Finds each value's row. False if the field would hold nothing but its constants or the name of a vocabulary.</summary>
    private bool Collect(FieldShape shape, Statement statement, FieldRecord record)
    {
        _pendingCount = 0;
        var hasContent = false;
        foreach (var value in statement.Values)
        {
            if (SkipsTaken && value.IsCarried)
                continue;
            if (shape.Repeats && IsPending(value.Part))
                break;
            for (var step = shape.StepFor(value.Part); step is not null; step = step.Next)
            {
                if (step.Part != value.Part || !Holds(step.Rule, record, testsIndicators: true) || Spell(step.Rule, value) is not { IsEmpty: false } text)
                    continue;
                AddPending(step, value, text);
                hasContent |= step.IsContent;
                break;
            }
        }

        return hasContent;
    }

    private void AddPending(SubfieldStep step, Value value, Text text)
    {
        if (_pendingCount == _pending.Length)
            Array.Resize(ref _pending, _pendingCount * 2);
        var at = _pendingCount++;
        for (; at > 0 && _pending[at - 1].Step.Rank > step.Rank; at--)
            _pending[at] = _pending[at - 1];
        ref var pending = ref _pending[at];
        (pending.Step, pending.Value, pending.Text) = (step, value, text);
    }

    private bool IsPending(Part part)
    {
        foreach (ref readonly var pending in Pending)
        {
            if (pending.Value.Part == part)
                return true;
        }

        return false;
    }

    private void WriteIndicator(FieldRule rule, Statement statement, ref Field field)
    {
        if (statement.Find(rule.Target.Part!) is not { } value)
            return;
        var text = Spell(rule, value);
        if (rule.Locator.Kind == LocatorKind.Occurrence)
        {
            if (!short.TryParse(text.Span, NumberStyles.None, CultureInfo.InvariantCulture, out var occurrence)
                || occurrence < rule.FirstOccurrence || occurrence > Math.Min(99, rule.LastOccurrence))
            {
                return;
            }

            field.Occurrence = occurrence == 0 ? Field.NoOccurrence : occurrence;
            value.Take();
        }
        else if (text.Length == 1 && FieldChecks.IsIndicator(text[0]))
        {
            (rule.Locator.Kind == LocatorKind.Indicator1 ? ref field.Indicator1 : ref field.Indicator2) = text[0];
            value.Take();
        }
    }

    private void WriteSubfield(FieldRule rule, Value value, Text text, FieldRecord record)
    {
        var code = rule.Locator.Code;
        if (rule.Codec is { Joiner.IsEmpty: false } codec)
        {
            foreach (ref var earlier in record.SubfieldsOf(record.Last))
            {
                if (earlier.Code != code)
                    continue;
                earlier.Value = workspace.Arena.Concat(earlier.Value, codec.Joiner, text);
                value.Take();
                return;
            }
        }

        if (code == 0 && record.Last.Count > 0)
            return;
        record.Last.IsControl = code == 0;
        record.AddSubfield(code, text, value.Origin);
        value.Take();
    }

    /// <summary>The first occurrence of the head's range that the record has not used, or else the last.</summary>
    private static short Occurrence(FieldRule head, FieldRecord record)
    {
        var next = head.FirstOccurrence;
        if (head.LastOccurrence > next && head.LastOccurrence < short.MaxValue)
        {
            foreach (ref readonly var field in record.Fields)
            {
                if (field.Tag == head.Tag && Math.Max(0, (int)field.Occurrence) == next && next < head.LastOccurrence)
                    next++;
            }
        }

        return next == 0 ? Field.NoOccurrence : (short)next;
    }

    private static void Impose(FieldRule rule, FieldRecord record, bool subfields)
    {
        foreach (var condition in rule.When)
        {
            if (condition.Locator.Kind == LocatorKind.Subfield == subfields)
                condition.Impose(record);
        }
    }

    /// <summary>Tests a row's conditions as far as they can be known before the subfields are written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Holds(FieldRule rule, FieldRecord record, bool testsIndicators) => rule.When.Length == 0 || Hold(rule.When, record, testsIndicators);

    private static bool Hold(Condition[] conditions, FieldRecord record, bool testsIndicators)
    {
        foreach (var condition in conditions)
        {
            if (condition.OtherField is not null ? !condition.Holds(record, default, out _)
                : testsIndicators && condition.Locator.Kind is LocatorKind.Indicator1 or LocatorKind.Indicator2 && !condition.Holds(record, record.Last, out _))
            {
                return false;
            }
        }

        return true;
    }

    private Text Spell(FieldRule rule, Value value) => rule.Codec is null ? value.Text : rule.Codec.Write(value.Text, workspace.Arena);
}
