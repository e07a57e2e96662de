using BibConv.Pipeline;

namespace BibConv.Web.Converting;

/// <summary>Writes as another format does, and shows each written record's workspace to a watcher while its ledger is still there.</summary>
internal sealed class WatchedFormat(Format inner, Action<Workspace> watch) : Format
{
    public override string Name => inner.Name;

    public override string Description => inner.Description;

    public override Family Family => inner.Family;

    public override bool Collects => inner.Collects;

    public override Format For(Settings settings) => new WatchedFormat(inner.For(settings), watch);

    public override IRecordSink? Collect(IRecordSink sink, Settings settings) => inner.Collect(sink, settings);

    public override Wrapper WrapperFor(Settings settings) => inner.WrapperFor(settings);

    public override RecordWriter CreateWriter(Workspace workspace) => new Writer(inner.CreateWriter(workspace), workspace, watch);

    private sealed class Writer(RecordWriter inner, Workspace workspace, Action<Workspace> watch) : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output)
        {
            inner.Write(record, output);
            if (!workspace.IsRejected)
                watch(workspace);
        }
    }
}
