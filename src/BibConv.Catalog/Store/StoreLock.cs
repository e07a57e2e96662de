namespace BibConv.Catalog.Store;

/// <summary>The right to write to a store. The system takes it back when the process ends, so no lock is ever stale.</summary>
internal static class StoreLock
{
    public static FileStream Take(string store)
    {
        var file = new FileInfo(store);
        if (Directory.Exists(store))
            throw new StoreException($"{store}: is a folder; the store is one file");
        if (!file.Directory!.Exists)
            throw new StoreException($"{store}: the folder {file.DirectoryName} does not exist");
        try
        {
            var target = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!;
            return new FileStream(target.FullName + ".lock", FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (IsHeld(error))
        {
            throw new StoreException($"{store}: another run is writing to this store; try again when it has ended");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StoreException($"{store}: the store cannot be written: {error.Message}");
        }
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, or a sharing violation on Windows.</summary>
    private static bool IsHeld(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
