using BibConv.Model;
using BibConv.Pipeline;

namespace BibConv.Formats.Pica;

/// <summary>PICA title records to and from the model, by <c>mappings/pica/</c> and <c>mappings/hierarchy.csv</c>. Each catalogue has its own tables.</summary>
internal sealed class PicaCrosswalk(Workspace workspace) : Crosswalk
{
    private readonly DialectChoice _choice = DialectChoice.Of(workspace);
    private readonly Dictionary<Dialect, DialectReader> _readers = [];
    private readonly Dictionary<Dialect, DialectWriter> _writers = [];

    public override bool Read(NativeRecord source, Description description)
    {
        var record = (PicaRecord)source;
        if (record.IsAuthority)
            return false;
        var dialect = _choice.SourceOf(record);
        if (!_readers.TryGetValue(dialect, out var reader))
            _readers[dialect] = reader = new DialectReader(dialect, workspace);
        return reader.Read(record.Content, description);
    }

    public override void Write(Description description, NativeRecord target)
    {
        var record = (PicaRecord)target;
        var dialect = record.Dialect = _choice.TargetOf(description);
        if (!_writers.TryGetValue(dialect, out var writer))
            _writers[dialect] = writer = new DialectWriter(dialect, workspace);
        writer.Write(description, record.Content);
    }
}
