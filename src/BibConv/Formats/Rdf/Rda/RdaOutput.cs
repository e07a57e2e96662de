using BibConv.IO;
using BibConv.Mapping;
using BibConv.Pipeline;

namespace BibConv.Formats.Rdf.Rda;

/// <summary>Gives a record's facts their subjects, links the entities both ways, and passes the graphs to the sink, one per record.</summary>
internal sealed class RdaOutput
{
    private readonly IRecordSink _sink;
    private readonly Vocabulary _vocabulary;
    private readonly Workspace _workspace;
    private readonly RecordWriter _writer;
    private readonly Graph _graph = new();
    private readonly Batch _batch = new();

    public RdaOutput(IRecordSink sink, Format syntax, Settings settings)
    {
        (_sink, _vocabulary, _workspace) = (sink, Vocabulary.Of(settings), new Workspace(settings));
        _writer = syntax.CreateWriter(_workspace);
    }

    /// <summary>A record with its own expression and manifestation. Its work is its own too, unless it is that of another record.</summary>
    public void WriteWhole(RdaRecord record, string? workOf = null)
    {
        var work = RdaTerms.IriOf(workOf ?? record.Iri, Entity.Work);
        if (workOf is null)
            AddWork(record);
        else
            AddFacts(work, record.Facts.Where(fact => fact.Of == Entity.Work && fact.Property != RdaTerms.PreferredTitle));
        AddManifestation(record, AddExpression(record, work), record.Standing == Standing.Other ? null : RdaTerms.SingleUnit);
        End(record);
    }

    public void WriteSet(RdaRecord set, bool isMultipart)
    {
        var work = AddWork(set);
        if (!isMultipart)
            AddManifestation(set, AddExpression(set, work), RdaTerms.MultipleUnit);
        End(set);
    }

    /// <summary>A volume of a multi-volume manifestation. What it says of work and expression is said of the set's, unless it is in <paramref name="shared"/>.</summary>
    public void WriteVolume(RdaRecord volume, HashSet<Fact> shared)
    {
        var set = volume.Sets[0];
        var manifestation = AddManifestation(volume, RdaTerms.IriOf(set, Entity.Expression), RdaTerms.SingleUnit);
        Link(manifestation, RdaTerms.PartOfManifestation, RdaTerms.HasPartManifestation, RdaTerms.IriOf(set, Entity.Manifestation));
        foreach (var entity in (Entity[])[Entity.Work, Entity.Expression])
        {
            AddFacts(RdaTerms.IriOf(set, entity), volume.Facts.Where(fact => fact.Of == entity
                && fact.Property is not (RdaTerms.PreferredTitle or RdaTerms.VariantTitle) && shared.Add(fact)));
        }

        // A volume with a uniform title of its own keeps it on the manifestation.
        AddFacts(manifestation, volume.Facts.Where(fact => fact.Property is RdaTerms.PreferredTitle or RdaTerms.VariantTitle && fact.Value != volume.ValueOf(RdaTerms.TitleProper))
            .Select(fact => fact with { Property = RdaTerms.VariantTitleOfManifestation }));
        foreach (var other in volume.Sets.Skip(1))
            Link(RdaTerms.IriOf(set, Entity.Work), RdaTerms.PartOfWork, RdaTerms.HasPartWork, RdaTerms.IriOf(other, Entity.Work));
        End(volume);
    }

    public void Flush()
    {
        _sink.Write(_batch);
        _batch.Clear();
    }

    private string AddWork(RdaRecord record)
    {
        var work = AddEntity(record, Entity.Work, date: RdaTerms.DateOfWork);
        foreach (var set in record.Sets)
            Link(work, RdaTerms.PartOfWork, RdaTerms.HasPartWork, RdaTerms.IriOf(set, Entity.Work));
        return work;
    }

    private string AddExpression(RdaRecord record, string work)
    {
        var expression = AddEntity(record, Entity.Expression, date: RdaTerms.DateOfExpression);
        Link(expression, RdaTerms.WorkExpressed, RdaTerms.HasExpression, work);
        return expression;
    }

    private string AddManifestation(RdaRecord record, string expression, string? mode)
    {
        var manifestation = AddEntity(record, Entity.Manifestation);
        if (mode is not null)
            Add(manifestation, RdaTerms.ModeOfIssuance, NodeOf(mode));
        Link(manifestation, RdaTerms.ExpressionManifested, RdaTerms.HasManifestation, expression);
        foreach (var item in record.Facts.Where(fact => fact.Of == Entity.Item).Select(fact => fact.Item).Distinct())
            Link(AddEntity(record, Entity.Item, item), RdaTerms.ManifestationExemplified, RdaTerms.HasItem, manifestation);
        return manifestation;
    }

    private string AddEntity(RdaRecord record, Entity entity, string item = "", string? date = null)
    {
        var iri = RdaTerms.IriOf(record.Iri, entity, item);
        Add(iri, "rdf:type", Node.Of(_vocabulary[RdaTerms.ClassOf(entity)]));
        AddFacts(iri, record.Facts.Where(fact => fact.Of == entity && fact.Item == item));
        if (date is not null && record.Year.Length > 0 && record.ValueOf(date) is null)
            Add(iri, date, Node.Literal(Text.From(record.Year)));
        return iri;
    }

    private void AddFacts(string subject, IEnumerable<Fact> facts)
    {
        var node = NodeOf(subject);
        foreach (var fact in facts)
        {
            Add(node, fact.Property, fact.Form switch
            {
                null => NodeOf(fact.Value),
                "" => Node.Literal(Text.From(fact.Value)),
                ['@', .. var language] => Node.Literal(Text.From(fact.Value), language: Text.From(language)),
                var datatype => Node.Literal(Text.From(fact.Value), _vocabulary[datatype]),
            });
        }
    }

    private void Link(string subject, string property, string inverse, string target)
    {
        Add(subject, property, NodeOf(target));
        Add(target, inverse, NodeOf(subject));
    }

    private void Add(string subject, string property, Node value) => Add(NodeOf(subject), property, value);

    private void Add(Node subject, string property, Node value)
    {
        if (_graph.ValueCount == 0)
            _graph.Root = subject;
        _graph.Add(subject, _vocabulary[property], value);
    }

    private static Node NodeOf(string iri) => Iri.TryCreate(iri, out var created) ? Node.Of(created) : Node.Literal(Text.From(iri));

    private void End(RdaRecord record)
    {
        var start = _batch.Output.Length;
        _workspace.BeginRecord(InputInfo.None, null);
        _writer.Write(_graph, _batch.Output);
        _graph.Clear();
        _batch.Results.Add(new RecordResult(Fate.Written, default, start, _batch.Output.Length - start, record.Id));
        if (_batch.Output.Length >= Batch.Size)
            Flush();
    }
}
