using BibConv.Formats.Marc;
using BibConv.IO;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Syntax;

namespace BibConv.Profiles;

/// <summary>
/// The rules that concern several records. Each record's names and links are sorted on disk by id, so that a record comes just before the
/// links to it. Only links between records that both have a parent can form a cycle, and only those are held in memory.
/// </summary>
internal sealed class ParentCheck(Profile profile, Settings settings) : IRecordSink
{
    private static readonly Tag[] LinkTags = [.. "772 773 800 810 811 830".Split(' ').Select(Tag.Of)];
    private static readonly Tag National = Tag.Of("016"), System = Tag.Of("035");

    private readonly DiskSorter _sorter = new();

    public bool NeedsIds => false;

    /// <summary>An entry for each number that the record is known by.</summary>
    public static IEnumerable<byte[]> Names(FieldRecord record)
    {
        var own = IdOf(record);
        var fields = record.Fields.ToArray();
        var (kind, hasParent) = ($"{(char)record.Leader[7]}{(char)record.Leader[19]}", Array.Exists(fields, field => LinkTags.Contains(field.Tag)));
        return fields.Select(field => field.Tag == National ? new QualifiedId(record.ValueOf(field, '2'), record.ValueOf(field, 'a'))
                : field.Tag == System ? QualifiedId.Parse(record.ValueOf(field, 'a')) : default)
            .Where(id => !id.Isil.IsEmpty).Prepend(own).Where(id => !id.Id.IsEmpty).Distinct()
            .Select(id => DiskSorter.Entry(id.Id.ToString().ToUpperInvariant(), writer =>
            {
                writer.Write(false);
                Array.ForEach([Catalogue(id), NodeOf(own), kind], writer.Write);
                writer.Write(hasParent);
            }));
    }

    /// <summary>An entry for each link field that a rule is about, by its number in the record's own catalogue or else by its first.</summary>
    public static IEnumerable<byte[]> Links(FieldRecord record, Rule rule, int ruleNumber, Workspace workspace)
    {
        var own = IdOf(record);
        foreach (var (tag, values) in rule.Select(record).Where(field => field.Values.Count > 0))
        {
            var ids = values.ConvertAll(value => QualifiedId.Parse(Text.From(value.Trim())));
            var id = ids.FirstOrDefault(id => Catalogue(id) == Catalogue(own), ids[0]);
            yield return DiskSorter.Entry(id.Id.ToString().ToUpperInvariant(), writer =>
            {
                writer.Write(true);
                Array.ForEach([Catalogue(id.Isil.IsEmpty ? own : id), NodeOf(own), id.ToText(workspace.Arena).Excerpt(), workspace.Input.Name, own.Id.Excerpt()], writer.Write);
                Array.ForEach([tag.Packed, ruleNumber, workspace.Place.Ordinal, workspace.Place.Offset ?? -1], writer.Write);
            });
        }
    }

    public void Write(Batch batch) => _sorter.AddAll(batch.Output.Span);

    public void Conclude(ReportBuilder report, CancellationToken cancellation)
    {
        var candidates = new List<(string Catalogue, string Node, string Kind, bool HasParent)>();
        var upward = new Dictionary<string, List<(string Parent, Problem Cycle)>>();
        foreach (var (entry, startsKey) in _sorter.Sorted(cancellation))
        {
            if (startsKey)
                candidates.Clear();
            using var reader = DiskSorter.ContentOf(entry);
            if (!reader.ReadBoolean())
            {
                candidates.Add((reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadBoolean()));
                continue;
            }

            var (catalogue, node, link, file, id) = (reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadString());
            var (tag, rule, ordinal, offset) = (new Tag((uint)reader.ReadInt64()), profile.Rules[(int)reader.ReadInt64()], reader.ReadInt64(), reader.ReadInt64());
            var parents = candidates.FindAll(parent => parent.Catalogue == catalogue || parent.Catalogue.Length == 0 || catalogue.Length == 0);
            if (rule.Check == Check.NoCycle)
            {
                foreach (var parent in parents.Where(parent => parent.HasParent))
                    (upward.TryGetValue(node, out var edges) ? edges : upward[node] = []).Add((parent.Node, Violation($"'{link}', which leads back to this record")));
            }
            else if (!parents.Exists(parent => rule.Fits(parent.Kind)))
            {
                report.Add(Violation(parents.Count == 0 ? $"'{link}', which is not in the input" : $"'{link}', whose leader/07 and /19 are '{parents[0].Kind}'"));
            }

            Problem Violation(string found) => new(
                new Finding(ProblemCode.RuleViolated, rule.IsError || settings.Options.Strict, rule.Describe(tag, found)), file, ordinal, offset < 0 ? null : offset, id.Length == 0 ? null : id);
        }

        foreach (var cycle in Cycles(upward))
            report.Add(cycle);
    }

    public void Complete()
    {
    }

    public void Dispose() => _sorter.Dispose();

    /// <summary>One link of each cycle: the one that closes it in a depth-first walk.</summary>
    private static IEnumerable<Problem> Cycles(Dictionary<string, List<(string Parent, Problem Cycle)>> upward)
    {
        var isOnPath = new Dictionary<string, bool>();
        var path = new Stack<(string Node, int Next)>();
        foreach (var start in upward.Keys.Where(node => isOnPath.TryAdd(node, true)))
        {
            for (path.Push((start, 0)); path.TryPop(out var step);)
            {
                var edges = upward.GetValueOrDefault(step.Node) ?? [];
                if (!(isOnPath[step.Node] = step.Next < edges.Count))
                    continue;
                path.Push((step.Node, step.Next + 1));
                var (parent, cycle) = edges[step.Next];
                if (isOnPath.TryAdd(parent, true))
                    path.Push((parent, 0));
                else if (isOnPath[parent])
                    yield return cycle;
            }
        }
    }

    private static QualifiedId IdOf(FieldRecord record) => new(record.ValueOf(MarcTags.Catalogue).Trim(), record.ValueOf(MarcTags.Id).Trim());

    private static string NodeOf(QualifiedId id) => $"{Catalogue(id)} {id.Id}";

    /// <summary>The DDB takes an ISIL bare or as its IRI.</summary>
    private static string Catalogue(QualifiedId id) => id.Isil.ToString().TrimEnd('/').Split('/')[^1].ToUpperInvariant();
}
