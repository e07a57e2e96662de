using BibConv.IO;
using BibConv.Xslt;

namespace BibConv.Sharding;

/// <summary>Writes a shard's manifest. One of an earlier run goes at the start, so that it never vouches for a newer output.</summary>
internal sealed class ManifestWriter : IDisposable
{
    private readonly OutputFile _file;
    private readonly Shard _shard;
    private readonly string _job, _output;

    public ManifestWriter(string path, Shard shard, string output, IEnumerable<Input> inputs, string format, ConversionOptions options, XsltOptions xslt)
    {
        (_shard, _output) = (shard, Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(path))!, output));
        _job = Manifest.Digest([
            format, (options with { Threads = null, Rejects = null }).ToString(), $"{xslt.Engine} {xslt.BatchSize}", .. xslt.Parameters, .. options.Apply,
            .. xslt.Input.Concat(xslt.Output).Select(Manifest.Stamp), .. inputs.Select(input => $"{input.Name} {Manifest.Stamp(input.Path)}"),
        ]);
        _file = OutputFile.Create(path);
        _file.RemoveTarget();
    }

    public void Complete(Report report, ShardReader reader, long length, DocumentFrame frame)
    {
        var manifest = new Manifest(
            _shard, _job, _output, length, frame, reader.LastFile, reader.RecordsOfLastFile, reader.SawUnreadable, report.Errors, report.Warnings, Manifest.JsonOf(report));
        _file.Write(manifest.Write);
        _file.Complete();
    }

    public void Dispose() => _file.Dispose();
}
