using System.Security.Cryptography;
using BibConv.Catalog.Harvest;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Catalog.Nightly;

/// <summary>Applies deliveries: each once, known by its checksum, and wholly or not at all.</summary>
internal sealed class DeliveryStep(StoreRun run, Settings settings)
{
    /// <summary>True if a delivery is applied although it is known or cut off.</summary>
    public bool Force { get; init; }

    /// <summary>Applies what is new in a folder. A file whose stamp is the one it was applied with is not even fetched.</summary>
    public void Fetch(FolderSource source)
    {
        using var folder = source.Open(run.Surroundings);
        var isDown = false;
        foreach (var name in folder.List(run.Cancellation).Where(source.Takes).Order(StringComparer.Ordinal).TakeWhile(_ => !isDown))
        {
            run.Attempt(source.Location + name, ProblemCode.SourceFailed, () =>
            {
                try
                {
                    Fetch(source, folder, name);
                }
                catch (SourceException error) when (error.IsTransient)
                {
                    // One file's fault must not hold up those after it, but a server that is gone need not be tried for each.
                    isDown = error.HttpStatus is null or 429 or 503;
                    throw;
                }
            });
        }
    }

    /// <summary>Applies a file or stream that the user named.</summary>
    public void Apply(Input input)
    {
        using var stream = input.Open();
        if (stream.CanSeek && input.Path is { } path)
        {
            var stamp = LocalFolder.StampOf(path);
            Apply(input.Name, stream, () => LocalFolder.StampOf(path) == stamp);
            return;
        }

        // The checksum must be known before the records are read, and a pipe can be read only once.
        using var copy = TemporaryFile.Create();
        stream.CopyToAsync(copy, run.Cancellation).WaitAsync(run.Cancellation).GetAwaiter().GetResult();
        copy.Position = 0;
        Apply(input.Name, copy, () => true);
    }

    private void Fetch(FolderSource source, IFolder folder, string name)
    {
        var (location, stamp) = (source.Location + name, folder.Stamp(name, run.Cancellation));
        if (stamp.Bookmark is not null && run.Store.Bookmark("file", location) == stamp.Bookmark)
            return;

        bool IsUnchanged() => folder.Stamp(name, run.Cancellation) == stamp;
        if (source.Settle - (run.Surroundings.Now - stamp.Modified) is { Ticks: > 0 } rest)
        {
            Task.Delay(rest < source.Settle ? rest : source.Settle, run.Surroundings.Clock, run.Cancellation).GetAwaiter().GetResult();
            if (!IsUnchanged())
            {
                LeaveUnfinished(location, "");
                return;
            }
        }

        using var stream = folder.Read(name, run.Cancellation);
        if (Apply(location, stream, IsUnchanged) && stamp.Bookmark is not null)
            run.Store.SetBookmark("file", location, stamp.Bookmark);
    }

    /// <summary>True if the delivery is done with, now or since an earlier run.</summary>
    private bool Apply(string name, Stream stream, Func<bool> isUnchanged)
    {
        var checksum = Checksum(stream);
        if (!Force && run.Store.RunOfDelivery(checksum) is not null)
        {
            run.Deliveries.Add(new DeliveryResult(name, checksum, "known", 0));
            return true;
        }

        var (isWriting, isKept) = (false, false);
        var intake = run.Apply(Input.Borrow(stream, name), settings, intake =>
        {
            isWriting = !isUnchanged();
            isKept = !isWriting && !intake.IsUnreadable && (Force || !intake.IsCutOff);
            run.Store.AddDelivery(checksum, name, run.Id);
            return isKept;
        }, Force);

        if (isWriting)
        {
            LeaveUnfinished(name, checksum);
            return false;
        }

        if (!isKept && intake.IsCutOff)
        {
            run.Add(name, Finding.Error(ProblemCode.IncompleteDelivery,
                "the delivery is cut off, so none of it was applied; it is tried again next time, and 'ingest --force' applies what there is"));
        }

        run.Deliveries.Add(new DeliveryResult(name, checksum, isKept ? "applied" : intake.IsCutOff ? "incomplete" : "unreadable", isKept ? intake.Tally.Read : 0));
        return isKept;
    }

    private string Checksum(Stream stream)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[64 * 1024];
        for (int count; (count = stream.Read(buffer)) > 0; run.Cancellation.ThrowIfCancellationRequested())
            hash.AppendData(buffer, 0, count);
        stream.Position = 0;
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private void LeaveUnfinished(string name, string checksum)
    {
        run.Add(name, Finding.Error(ProblemCode.IncompleteDelivery, "the delivery is still being written, and is left for the next run"));
        run.Deliveries.Add(new DeliveryResult(name, checksum, "incomplete", 0));
    }
}
