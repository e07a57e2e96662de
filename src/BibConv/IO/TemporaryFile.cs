namespace BibConv.IO;

/// <summary>Scratch space in the system's temporary folder that leaves nothing behind, even if the process is killed.</summary>
internal static class TemporaryFile
{
    public static FileStream Create(int bufferSize = 64 * 1024)
    {
        try
        {
            var path = Path.GetTempFileName();
            var isWindows = OperatingSystem.IsWindows();
            var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize, isWindows ? FileOptions.DeleteOnClose : FileOptions.None);
            if (!isWindows)
                File.Delete(path);
            return file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ConversionException($"no temporary file can be made in {Path.GetTempPath()}: {error.Message}", error);
        }
    }
}
