using BibConv.Catalog.Harvest;
using BibConv.Catalog.Store;
using BibConv.Pipeline;

namespace BibConv.Catalog.Nightly;

/// <summary>Harvests into the store. Each page is committed with its bookmark, so a run can end anywhere and the next goes on there.</summary>
internal sealed class HarvestStep(StoreRun run, Settings settings)
{
    /// <summary>Head records are sometimes released after their parts, but asking for the same ones every night would be rude.</summary>
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromDays(7);

    public void Fetch(PagedSource source)
    {
        var (kind, name) = source.BookmarkKey;
        foreach (var page in source.Pages(run.Store.Bookmark(kind, name), run.Surroundings, run.Cancellation))
        {
            if (page.Problem is not null)
                run.Add(page.Name, page.Problem);
            if (page.Answer is null)
                run.Store.SetBookmark(kind, name, page.Bookmark);
            else if (!Apply(page, () => run.Store.SetBookmark(kind, name, page.Bookmark)))
                throw new SourceException($"{page.Name}: {PageReader.UnknownPayload.Message}");
        }
    }

    /// <summary>Fetches the head records that the store lacks, and theirs in turn. Each ends up stored or noted as tried, which ends every cycle.</summary>
    public void Complete(ParentSource source)
    {
        using var client = new OaiClient(source.Remote, run.Surroundings);
        var (left, due) = (source.Limit, run.Surroundings.Now - AskAgainAfter);
        for (var before = -1; left > 0 && left != before;)
        {
            before = left;
            foreach (var parent in run.Store.MissingParents().TakeWhile(_ => left > 0))
            {
                if (parent.IsDeleted || parent.Tried > due || source.IdentifierOf(parent) is not { } identifier)
                    continue;
                left--;
                Fetch(client, source, parent.Key, identifier);
            }
        }

        foreach (var parent in run.Store.MissingParents())
        {
            var cause = parent.IsDeleted ? "it was deleted"
                : source.IdentifierOf(parent) is null ? "it belongs to another catalogue"
                : parent.Cause ?? $"this run has asked for its limit of {source.Limit}, and the next goes on";
            var finding = ParentSource.Unresolved(parent, cause);
            run.Add(source.Remote.Name, finding with { IsError = settings.Options.Strict });
        }
    }

    private void Fetch(OaiClient client, ParentSource source, RecordKey key, string identifier)
    {
        try
        {
            if (client.GetRecord(identifier, source.Prefix, out var cause, run.Cancellation) is { } page)
                cause = Apply(page, () => { }) ? "the server answered with a faulty record, or with another one" : PageReader.UnknownPayload.Message;
            if (run.Store.Find(key) is null)
                run.Store.SetUnresolved(key, run.Surroundings.Now, cause);
        }
        catch (SourceException error) when (error.HttpStatus == 500)
        {
            // One record that always breaks the server must not stand before all others night after night.
            run.Store.SetUnresolved(key, run.Surroundings.Now, "the server answered HTTP 500");
            throw;
        }
    }

    /// <summary>False if nothing in the page was taken for a record; the harvest must not go past such a page.</summary>
    private bool Apply(Page page, Action commitsWith)
    {
        var isKept = false;
        run.Apply(page.ToInput(), page.SettingsFor(settings), intake =>
        {
            commitsWith();
            return isKept = intake.Tally.Read > 0 || intake.HasServerError;
        });
        return isKept;
    }
}
