using BibConv.Pipeline;

namespace BibConv.Formats.Rdf;

/// <summary>One syntax of RDF.</summary>
internal sealed class RdfFormat(string name, string description, string[] extensions, Func<Vocabulary, Wrapper> wrapper, Func<Workspace, RecordWriter> writer) : Format
{
    public override string Name => name;

    public override string Description => description;

    public override Family Family => RdfFamily.Instance;

    public override IReadOnlyList<string> Extensions => extensions;

    public override bool CanRead => false;

    public override RecordWriter CreateWriter(Workspace workspace) => writer(workspace);

    public override Wrapper WrapperFor(Settings settings) => wrapper(Vocabulary.Of(settings));
}
