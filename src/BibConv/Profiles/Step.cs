using System.Text.RegularExpressions;
using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Profiles;

/// <summary>
/// One <c>--apply</c> step: what it derives from the record, and its rows of <c>steps.csv</c>, which take fields out and put constants in. The
/// constants go through the model, so they become the fields that the MARC tables give for them.
/// </summary>
internal sealed partial class Step
{
    private readonly Row[] _rows;
    private readonly LossReason _replaced;

    private Step(string name, string? profile, Derivations.Derive derive, MappingSet mappings)
    {
        (Name, Profile, Derive) = (name, profile, derive);
        _replaced = LossReason.Ignored($"taken out by --apply {name}");
        var rows = mappings.Rows("steps", "step", "key", "target");
        if (rows.SelectMany(row => row.Words("step"), (row, step) => (row, step)).FirstOrDefault(each => !Names.Contains(each.step)) is ({ } wrong, var unknown))
            throw wrong.Error($"'{unknown}' is no step; the steps are {string.Join(", ", Names)}");
        _rows = [.. rows.Where(row => row.Words("step").Contains(name)).Select(row => new Row(row, ModelSchema.Of(mappings)))];
    }

    public static string[] Names { get; } = ["dnb-2015", "ddb", "eromm-master", "eromm-migration"];

    public string Name { get; }

    /// <summary>The profile that the result is meant to meet.</summary>
    public string? Profile { get; }

    public IEnumerable<string> Keys => _rows.Select(row => row.Key).Where(key => key.Length > 0);

    private Derivations.Derive Derive { get; }

    public static Step Named(string name, MappingSet mappings) => mappings.Compiled(set => name.Trim().ToLowerInvariant() switch
    {
        "dnb-2015" => new Step("dnb-2015", null, Derivations.Dnb2015, set),
        "ddb" => new Step("ddb", "ddb", Derivations.Ddb, set),
        "eromm-master" => new Step("eromm-master", "eromm", Derivations.Eromm, set),
        "eromm-migration" => new Step("eromm-migration", "eromm", Derivations.Eromm, set),
        _ => throw new ConversionException($"--apply: '{name}' is no step; the steps are {string.Join(", ", Names)}"),
    }, name);

    public void Apply(MarcDraft draft, Dictionary<string, string> values, Crosswalk marc, Workspace workspace)
    {
        // Every row sees the record as it came.
        var before = new FieldRecord();
        draft.CopyTo(before, workspace.Arena);
        var added = new Description(workspace.Arena);
        var open = new List<(Target Target, Statement Statement)>();
        var due = _rows.Where(row => !row.IsNeedless(before)).Select(row => (Row: row, Text: Fill(values.GetValueOrDefault(row.Key, row.Default), draft))).ToList();
        foreach (var (row, text) in due)
        {
            foreach (var (tag, place) in row.Removes.Where(_ => text.Length > 0 || !row.IsOptional))
                draft.Remove(tag, place, workspace.Ledger, _replaced);
            if (row.Target is not { } target || text.Length == 0)
                continue;
            if (open.Find(other => other.Target.HasSameConstants(target)).Statement is not { } statement)
                open.Add((target, statement = target.Open(added)));
            statement.Add(target.Part!, workspace.Arena.Copy(text));
        }

        var fields = new FieldRecord();
        Levels.Complete(added);
        marc.Write(added, fields);
        foreach (var field in new MarcDraft(fields).Fields.Where(field => field.Tag != "008"))
            Insert(field, draft);
        Derive(draft, values, workspace);
    }

    /// <summary>A lone subfield that a row took out of a field goes back into that field.</summary>
    private void Insert(DraftField field, MarcDraft draft)
    {
        var isMended = field.Values is [var only] && _rows.Any(row => row.Removes.Contains((field.Tag, new Locator(LocatorKind.Subfield, (byte)only.Code))));
        if (isMended && draft.All(field.Tag).FirstOrDefault() is { } existing)
            existing.Values.Insert(existing.Values.FindLastIndex(value => char.IsLetter(value.Code) && value.Code < field.Values[0].Code) + 1, field.Values[0]);
        else
            draft.Add(field);
    }

    /// <summary>Puts in the values that <c>{001}</c> or <c>{852$j}</c> stand for. If the record lacks one, there is no text.</summary>
    private static string Fill(string template, MarcDraft draft)
    {
        string ValueOf(Match place) => (place.Groups[1].Value is "id" ? draft["001"] : draft[place.Groups[1].Value, place.Groups[2].Value.FirstOrDefault()]).Trim();
        return Placeholder().Matches(template).Any(place => ValueOf(place).Length == 0) ? "" : Placeholder().Replace(template, ValueOf);
    }

    [GeneratedRegex(@"\{(id|[0-9]{3})(?:\$([0-9a-z]))?\}")]
    private static partial Regex Placeholder();

    private sealed class Row(TableRow cells, ModelSchema schema)
    {
        private readonly (string Tag, Locator Place)[] _unless = [.. cells.Words("unless").Take(1).Select(word => PlaceOf(word, cells))];
        private readonly Condition[] _unlessConditions = [.. cells.Words("unless").Skip(1).Select(word => Condition.Parse(word, cells, 3))];

        public string Key { get; } = cells["key"];

        public string Default { get; } = cells["default"];

        /// <summary>An optional row takes its fields out only if it has a value to put in.</summary>
        public bool IsOptional { get; } = cells["optional"].Length > 0;

        public Target? Target { get; } = cells["target"].Length == 0 ? null
            : Target.Parse(cells, schema) is { Part: not null } target ? target : throw cells.Error("the target needs a part, as in note.text");

        public (string Tag, Locator Place)[] Removes { get; } = [.. cells.Words("removes").Select(word => PlaceOf(word, cells))];

        /// <summary>True if the record has what the row would add.</summary>
        public bool IsNeedless(FieldRecord record) => _unless is [var (tag, place)] && Array.Exists(record.Fields.ToArray(), field =>
            $"{field.Tag}" == tag && Condition.AllHold(_unlessConditions, record, field) && !place.In(record, field, out _).Trim().IsEmpty);

        private static (string, Locator) PlaceOf(string word, TableRow cells) =>
            word.PadLeft(3, '0') is var padded && FieldChecks.IsTag(Text.From(padded[..3])) && Locator.Parse(padded[3..]) is [{ Kind: LocatorKind.Field or LocatorKind.Subfield } place]
                ? (padded[..3], place) : throw cells.Error($"'{word}' is no MARC field or subfield");
    }
}
