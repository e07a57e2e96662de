using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf.Rda;

/// <summary>
/// Brings sets and their parts together, wherever they lie in the input, and decides what each set is. Entries are sorted on disk twice: by
/// set, and then by creator and title, which finds the one-volume editions of multi-part works. Only one set is in memory at a time.
/// </summary>
internal sealed class RdaGrouping(IRecordSink sink, Format syntax, Settings settings) : IRecordSink
{
    private static readonly LossReason NoManifestation = LossReason.Ignored("a multi-part work has no expression or manifestation of its own");

    private readonly DiskSorter _bySet = new(), _byWork = new();
    private readonly RdaTables _tables = RdaTables.Of(settings.Mappings, Vocabulary.Of(settings));

    public bool NeedsIds => false;

    /// <summary>The record under its set, or under itself, and a marker for each set of which it is an independent part.</summary>
    public static IEnumerable<byte[]> Entries(RdaRecord record) =>
        record.Sets.Skip(record.Standing == Standing.Volume ? 1 : 0).Select(set => RdaRecord.Marker(set, year: record.Year))
            .Append(record.Entry(record.Standing == Standing.Volume ? record.Sets[0] : record.Iri));

    public void Write(Batch batch) => _bySet.AddAll(batch.Output.Span);

    public void Conclude(ReportBuilder report, CancellationToken cancellation)
    {
        var (output, tally) = (new RdaOutput(sink, syntax, settings), report.NewTally());
        foreach (var group in _bySet.Groups(cancellation))
            WriteGroup(group.ConvertAll(RdaRecord.From), output, tally);

        string? multipart = null;
        foreach (var (entry, startsKey) in _byWork.Sorted(cancellation))
        {
            var record = RdaRecord.From(entry);
            multipart = startsKey ? null : multipart;
            if (record.Standing == Standing.Marker)
                multipart ??= record.Iri;
            else
                output.WriteWhole(record, workOf: multipart);
        }

        output.Flush();
    }

    public void Complete()
    {
    }

    public void Dispose()
    {
        _bySet.Dispose();
        _byWork.Dispose();
    }

    /// <summary>The criteria of the model. Volumes that name no agent have those of their set.</summary>
    private static bool IsMultipart(List<RdaRecord> group, List<RdaRecord> sets, List<RdaRecord> volumes) =>
        sets.Count == 0 || group[0].Standing == Standing.Marker
        || volumes.Select(volume => volume.Year).Where(year => year.Length > 0).Distinct().Count() > 1
        || volumes.Select(volume => string.Join('\n', volume.Agents.Union(sets.SelectMany(set => set.Agents)).Order(StringComparer.Ordinal))).Distinct().Count() > 1;

    private void WriteGroup(List<RdaRecord> group, RdaOutput output, LossTally tally)
    {
        var (sets, volumes) = (group.FindAll(record => record.Standing == Standing.Set), group.FindAll(record => record.Standing == Standing.Volume));
        foreach (var record in group.Where(record => record.Standing > Standing.Volume))
        {
            if (record is { Standing: Standing.Single, WorkKey.Length: > 0 })
                _byWork.Add(record.Entry(record.WorkKey));
            else
                output.WriteWhole(record);
        }

        var isMultipart = IsMultipart(group, sets, volumes);
        var years = group.Where(record => record.Standing is Standing.Marker or Standing.Volume).Select(part => part.Year).Where(year => year.Length > 0).Order(StringComparer.Ordinal).Distinct().ToList();
        foreach (var set in sets)
        {
            if (years.Count > 0 && (set.Year.Length == 0 || string.CompareOrdinal(years[0], set.Year) <= 0))
                set.Year = years.Count == 1 ? years[0] : $"{years[0]}-{years[^1]}";
            output.WriteSet(set, isMultipart);
            if (isMultipart && set.WorkKey.Length > 0)
                _byWork.Add(RdaRecord.Marker(set.WorkKey, set.Iri));
            foreach (var label in isMultipart ? set.BelowWork : [])
                tally.Withdraw(label, NoManifestation, set.Id);
        }

        var shared = sets.SelectMany(set => set.Facts).ToHashSet();
        foreach (var volume in volumes)
        {
            Inherit(volume, sets);
            if (isMultipart)
                output.WriteWhole(volume);
            else
                output.WriteVolume(volume, shared);
        }
    }

    /// <summary>Gives a volume what its set says and it does not, and puts the set's title before its own.</summary>
    private void Inherit(RdaRecord volume, List<RdaRecord> sets)
    {
        var own = volume.Facts.Select(fact => fact.Property).ToHashSet();
        foreach (var property in volume.HasTitleOfSet || sets.Count == 0 ? [] : (string[])[RdaTerms.TitleProper, RdaTerms.PreferredTitle])
        {
            var at = volume.Facts.FindIndex(fact => fact.Property == property);
            if (at >= 0 && sets[0].ValueOf(property) is { } title)
                volume.Facts[at] = volume.Facts[at] with { Value = $"{title}{(title.EndsWith('.') ? "" : ".")} {volume.Facts[at].Value}" };
        }

        volume.Facts.AddRange(sets.SelectMany(set => set.Facts.Where(fact => !own.Contains(fact.Property)
            && (_tables.Inherited.Contains(fact.Property) || set.Agents.Contains(fact.Value)))));
    }
}
