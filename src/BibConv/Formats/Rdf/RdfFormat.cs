using BibConv.Formats.Rdf.Reading;
using BibConv.IO;
using BibConv.Pipeline;

namespace BibConv.Formats.Rdf;

/// <summary>One syntax of RDF.</summary>
internal sealed class RdfFormat(string name, string description, params string[] extensions) : Format
{
    public delegate Likelihood Detector(ReadOnlySpan<byte> head);

    public required Detector Detects { get; init; }

    public required Func<OpenInput, Settings, RecordSource> Opens { get; init; }

    public required Func<Workspace, RecordWriter> Writes { get; init; }

    public Func<Vocabulary, Wrapper> Wraps { get; init; } = _ => Wrapper.None;

    public override string Name => name;

    public override string Description => description;

    public override Family Family => RdfFamily.Instance;

    public override IReadOnlyList<string> Extensions => extensions;

    public override Likelihood Detect(ReadOnlySpan<byte> head) => Detects(head);

    public override RecordSource Open(OpenInput input, Settings settings) => Opens(input, settings);

    /// <summary>Every syntax is framed as N-Triples; see <see cref="RdfSource"/>.</summary>
    public override RecordReader CreateReader(Workspace workspace) => new NTriplesReader(workspace);

    public override RecordWriter CreateWriter(Workspace workspace) => Writes(workspace);

    public override Format For(Settings settings) =>
        settings.Options.RdfProfile is not null && Vocabulary.Of(settings).Profile == Vocabulary.Rda ? new Rda.RdaFormat(this) : this;

    public override Wrapper WrapperFor(Settings settings) => Wraps(Vocabulary.Of(settings));
}
