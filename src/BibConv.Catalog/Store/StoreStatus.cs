using System.Globalization;

namespace BibConv.Catalog.Store;

/// <summary>What <c>bibconv status</c> prints.</summary>
internal static class StoreStatus
{
    public static string Describe(string path, int runCount)
    {
        using var store = StoreReader.Open(path);
        store.Freeze();
        var (records, tombstones, deliveries) = store.Totals();
        var runs = store.Runs(runCount);
        string[][] rows =
        [
            ["RUN", "STARTED (UTC)", "COMMAND", "OUTCOME", "ADDED", "CHANGED", "DELETED", "UNCHANGED", "REJECTED", "SKIPPED", ""],
            .. runs.Select(Cells),
        ];
        string[] lines =
        [
            $"format version        {Schema.Current.Version}",
            $"records               {records}",
            $"tombstones            {tombstones}",
            $"missing head records  {store.MissingParents().LongCount()}",
            $"deliveries            {deliveries}",
            "",
            .. rows.Select(row => string.Join("  ", row.Select((cell, i) => cell.PadRight(rows.Max(other => other[i].Length)))).TrimEnd()),
        ];
        return string.Join('\n', lines) + "\n";
    }

    private static string[] Cells(RunRow run)
    {
        long[] counts = [run.Tally.Added, run.Tally.Changed, run.Tally.Deleted, run.Tally.Unchanged, run.Tally.Rejected, run.Tally.Skipped];
        return
        [
            run.Id.ToString(CultureInfo.InvariantCulture), run.Started[..19].Replace('T', ' '), run.Command,
            // Only the next run can tell whether this one is at work or was killed.
            run.Outcome == "running" ? "unfinished" : run.Outcome,
            .. counts.Select(count => count.ToString(CultureInfo.InvariantCulture)),
            string.Concat((run.Message ?? "").Select(c => char.IsControl(c) ? ' ' : c)),
        ];
    }
}
