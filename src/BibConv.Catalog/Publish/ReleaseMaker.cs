using BibConv.Pipeline;

namespace BibConv.Catalog.Publish;

/// <summary>
/// Makes a release of sorted triples. The delta is the difference of two whole dumps, so it is right whatever changed: a record,
/// one of several records that assert a triple, a mapping or the profile.
/// </summary>
internal sealed class ReleaseMaker(ReleaseFolder folder, Settings settings, IReadOnlyList<Format> otherSyntaxes, List<string> notes)
{
    public const string Checksums = "SHA256SUMS";

    /// <summary>Completes <paramref name="planned"/> and puts it in place. If the last release says the same, that is returned instead.</summary>
    public Release Make(Release planned, IEnumerable<Text> triples, CancellationToken cancellation)
    {
        var previous = Previous(planned.Number - 1);
        var statistics = new Statistics();
        var release = WriteTriples(planned, previous, triples, statistics);
        string[] dumps = [Release.Dump, .. otherSyntaxes.Select(SyntaxDump.FileName)];
        if (release.Delta is { Added: 0, Removed: 0 } && previous!.Dataset == release.Dataset
            && previous.Dumps.Select(file => file.Name).ToHashSet().SetEquals(dumps) && folder.IsIntact(previous, dumps[1..]))
        {
            return previous;
        }

        foreach (var syntax in otherSyntaxes)
            notes.AddRange(SyntaxDump.Write(folder.Draft, syntax, settings, cancellation));
        release = release with { Files = [.. dumps.Concat(previous is null ? [] : [Release.Added, Release.Removed]).Select(Measure)] };
        File.WriteAllText(InDraft(VoidDescription.FileName), VoidDescription.Of(release, statistics));
        ReleaseFolder.WriteJson(InDraft(Release.Manifest), release);
        File.WriteAllText(InDraft(Checksums), string.Concat(
            release.Files.Concat([Measure(VoidDescription.FileName), Measure(Release.Manifest)]).Select(file => $"{file.Sha256}  {file.Name}\n")));
        cancellation.ThrowIfCancellationRequested();
        folder.Commit(release);
        return release;
    }

    private Release? Previous(long number)
    {
        if (folder.Find(number) is { } release && folder.IsIntact(release, Release.Dump))
            return release;
        if (number > 0)
            notes.Add($"{folder.PathOf(number)} is damaged or no release, so the new release has no delta");
        return null;
    }

    private Release WriteTriples(Release planned, Release? previous, IEnumerable<Text> triples, Statistics statistics)
    {
        using var dump = new TripleFile(InDraft(Release.Dump));
        using var added = previous is null ? null : new TripleFile(InDraft(Release.Added));
        using var removed = previous is null ? null : new TripleFile(InDraft(Release.Removed));
        using var old = (previous is null ? [] : TripleFile.Read(folder.PathOf(previous.Number, Release.Dump))).GetEnumerator();
        var hasOld = old.MoveNext();
        foreach (var triple in triples)
        {
            dump.Add(triple);
            statistics.Add(triple);
            for (; hasOld && old.Current.Span.SequenceCompareTo(triple) < 0; hasOld = old.MoveNext())
                removed!.Add(old.Current);
            if (hasOld && old.Current == triple)
                hasOld = old.MoveNext();
            else
                added?.Add(triple);
        }

        for (; hasOld; hasOld = old.MoveNext())
            removed!.Add(old.Current);
        dump.Complete();
        added?.Complete();
        removed?.Complete();
        return planned with { Triples = dump.Count, Delta = previous is null ? null : new Delta(previous.Number, previous.Sha256, added!.Count, removed!.Count) };
    }

    private string InDraft(string name) => Path.Join(folder.Draft, name);

    private ReleaseFile Measure(string name) => ReleaseFile.Of(InDraft(name));
}
