using BibConv.IO;
using BibConv.Pipeline;

namespace BibConv.Formats.Rdf.Rda;

/// <summary>Stands in for a syntax of RDF under <c>--rdf-profile rda</c>: workers write entries for <see cref="RdaGrouping"/>, which writes the syntax.</summary>
internal sealed class RdaFormat(Format syntax) : Format
{
    public override string Name => syntax.Name;

    public override string Description => syntax.Description;

    public override Family Family => RdaFamily.Instance;

    public override bool CanRead => false;

    public override bool Collects => true;

    public override RecordWriter CreateWriter(Workspace workspace) => new EntryWriter();

    public override IRecordSink Collect(IRecordSink sink, Settings settings) => new RdaGrouping(sink, syntax, settings);

    private sealed class RdaFamily : Family
    {
        public static RdaFamily Instance { get; } = new();

        public override string Name => "RDA";

        public override UnicodeForm DefaultUnicode => UnicodeForm.Nfc;

        public override NativeRecord CreateRecord() => new RdaRecord();

        public override Crosswalk CreateCrosswalk(Workspace workspace) => new RdaCrosswalk(workspace);

        public override Text IdOf(NativeRecord record) => Text.From(((RdaRecord)record).Id);
    }

    private sealed class EntryWriter : RecordWriter
    {
        public override void Write(NativeRecord record, ByteBuffer output)
        {
            foreach (var entry in RdaGrouping.Entries((RdaRecord)record))
                DiskSorter.Append(entry, output);
        }
    }
}
