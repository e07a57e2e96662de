using BibConv.IO;

namespace BibConv.Catalog.Harvest;

/// <summary>The files in and below a folder of this machine.</summary>
internal sealed record LocalFolder(string Folder) : FolderSource, IFolder
{
    public override string Location => Path.TrimEndingDirectorySeparator(Folder) + Path.DirectorySeparatorChar;

    public override IFolder Open(Surroundings surroundings) => Directory.Exists(Folder) ? this : throw new SourceException($"{Folder}: no such folder");

    public List<string> List(CancellationToken cancellation) =>
        [.. Directory.EnumerateFiles(Folder, "*", new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false, MaxRecursionDepth = 16 })
            .Select(path => Path.GetRelativePath(Folder, path))];

    public FileStamp Stamp(string name, CancellationToken cancellation) => StampOf(Location + name);

    public static FileStamp StampOf(string path)
    {
        var link = new FileInfo(path);
        var file = (FileInfo?)link.ResolveLinkTarget(returnFinalTarget: true) ?? link;
        return new FileStamp(file.Length, file.LastWriteTimeUtc);
    }

    public Stream Read(string name, CancellationToken cancellation) => Input.File(Location + name).Open();

    public void Dispose()
    {
    }
}
