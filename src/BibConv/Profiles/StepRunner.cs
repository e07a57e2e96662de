using BibConv.Formats.Marc;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Profiles;

/// <summary>One worker's <c>--apply</c> steps, which work on MARC 21. What the result still lacks for their profiles is reported.</summary>
internal sealed class StepRunner(StepRunner.Plan plan, Workspace workspace) : IRecordEditor
{
    private readonly Crosswalk _marc = MarcFamily.Instance.CreateCrosswalk(workspace);
    private readonly FieldRecord _edited = new();

    public Family Family => MarcFamily.Instance;

    /// <summary>Checks the options, and gives the maker of each worker's editor; null if there are no steps.</summary>
    public static Func<Workspace, IRecordEditor>? Prepare(ConversionOptions options, Mapping.MappingSet mappings)
    {
        if (options.Apply.Count == 0)
            return options.Values is null ? null : throw new ConversionException("--values needs a step to --apply");
        var plan = new Plan(
            [.. options.Apply.Select(name => Step.Named(name, mappings))],
            StepValues.Load(options.Values, [.. Step.Names.SelectMany(name => Step.Named(name, mappings).Keys).Distinct()]));
        return workspace => new StepRunner(plan, workspace);
    }

    public static void CheckTables(Mapping.MappingSet mappings)
    {
        foreach (var name in Profile.Names(mappings))
            Profile.Named(mappings, name);
        foreach (var name in Step.Names)
            Step.Named(name, mappings);
    }

    public NativeRecord Edit(NativeRecord record)
    {
        var marc = (FieldRecord)record;
        if (!MarcLeader.IsBibliographic(marc.Leader) || marc.Leader[5] == 'd')
            return record;
        var draft = new MarcDraft(marc);
        foreach (var step in plan.Steps)
            step.Apply(draft, plan.Values, _marc, workspace);
        draft.CopyTo(_edited, workspace.Arena);

        foreach (var name in plan.Steps.Select(step => step.Profile).OfType<string>().Distinct())
        {
            foreach (var finding in Profile.Named(workspace.Mappings, name).Validate(_edited, "marc").Where(finding => finding is { IsError: true, Code: ProblemCode.RuleViolated }))
                workspace.Warn(ProblemCode.NotSupplied, $"still not fit for {name}: {finding.Message}");
        }

        return _edited;
    }

    public void Reopen(NativeRecord edited)
    {
        var record = (FieldRecord)edited;
        foreach (ref readonly var field in record.Fields)
        {
            foreach (var subfield in record.SubfieldsOf(field))
                workspace.Ledger.Set(subfield.Origin, LossReason.NoMapping);
        }
    }

    internal sealed record Plan(Step[] Steps, Dictionary<string, string> Values);
}
