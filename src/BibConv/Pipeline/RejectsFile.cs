using BibConv.IO;

namespace BibConv.Pipeline;

/// <summary>
/// Keeps rejected records byte for byte, in a file of their format. If the inputs mix formats, each further format gets a
/// file of its own, with the format's name before the extension.
/// </summary>
internal sealed class RejectsFile(string path) : IDisposable
{
    private readonly OutputFile _first = OutputFile.Create(path);
    private readonly Dictionary<Format, OutputFile> _files = [];

    public void Add(Format format, Text raw)
    {
        if (raw.IsEmpty)
            return;
        var wrapper = format.RejectsWrapper;
        var isFirst = !_files.TryGetValue(format, out var file);
        file ??= _files[format] = _files.Count == 0 ? _first : OutputFile.Create(Path.ChangeExtension(path, format.Name + Path.GetExtension(path)));
        file.Write(Text.From(isFirst ? wrapper.Header : wrapper.Separator));
        file.Write(raw);
        if (Text.From(wrapper.Terminator) is var terminator && !raw.EndsWith(terminator))
            file.Write(terminator);
    }

    public void Complete()
    {
        foreach (var (format, file) in _files)
        {
            file.Write(Text.From(format.RejectsWrapper.Footer));
            file.Complete();
        }

        // An empty file, so that the rejects of an earlier run are not taken for this one's.
        if (_files.Count == 0)
            _first.Complete();
    }

    public void Dispose()
    {
        _first.Dispose();
        foreach (var file in _files.Values)
            file.Dispose();
    }
}
