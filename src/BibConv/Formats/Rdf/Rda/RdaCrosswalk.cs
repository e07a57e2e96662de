using System.IO.Hashing;
using BibConv.Formats.Rdf.Codecs;
using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;

namespace BibConv.Formats.Rdf.Rda;

/// <summary>Shares out a description among work, expression, manifestation and items. A value may serve on several of them.</summary>
internal sealed class RdaCrosswalk : Crosswalk
{
    /// <summary>Those who make and sell a volume have no share in its content.</summary>
    private static readonly string[] TradeRoles = ["pbl", "prt", "dst", "mfr", "bsl"];

    private readonly Workspace _workspace;
    private readonly RdaTables _tables;
    private readonly IriTable _iris;
    private readonly GraphBuilder[] _builders;
    private readonly Graph _graph = new();

    public RdaCrosswalk(Workspace workspace)
    {
        var vocabulary = Vocabulary.Of(workspace.Settings);
        (_workspace, _tables) = (workspace, RdaTables.Of(workspace.Mappings, vocabulary));
        _iris = new IriTable(workspace.Mappings, vocabulary.Profile, workspace.Options);
        _builders = [.. Enum.GetValues<Entity>().Select(entity => new GraphBuilder(_tables.ByEntity[(int)entity], _iris, workspace)
        {
            LinkTarget = iri => RdaTerms.IriOf(iri, entity),
        })];
    }

    public override bool Read(NativeRecord source, Description description) => throw new NotSupportedException("RDA is only written");

    public override void Write(Description description, NativeRecord target)
    {
        var record = (RdaRecord)target;
        RdaPreparation.Apply(description);
        (record.Id, record.Year) = (description.Id.ToString(), RdaPreparation.YearOf(description));
        record.HasTitleOfSet = description.Find(Elements.Title)?.Has(Parts.Main) == true;

        WriteEntity(Entity.Work, description, record);
        var ledger = _workspace.Ledger;
        var isSet = description.Level.Is(Levels.Set);
        var notInWork = isSet ? Enumerable.Range(0, ledger.Count).Where(origin => ledger[origin] is not null).ToList() : [];
        for (var entity = Entity.Expression; entity <= Entity.Item; entity++)
            WriteEntity(entity, description, record);
        record.BelowWork.AddRange(notInWork.Where(origin => ledger[origin] is null).Select(_workspace.Source!.LabelOf));

        if (record.ValueOf(RdaTerms.ContentType) is null && description.Resource.Is(Parts.Type, "text"u8))
            record.Facts.Add(new Fact(Entity.Expression, "", RdaTerms.ContentType, RdaTerms.TextContent, null));
        KeepOnePreferredTitle(record);
        var creator = description.Find(Elements.Agent, Parts.Entry, "main"u8);
        record.WorkKey = creator is not null && record.ValueOf(RdaTerms.PreferredTitle) is { } title ? $"{Fold(AgentOf(creator).Value)} {Fold(title)}" : "";
        record.Standing = isSet ? Standing.Set : record.Standing == Standing.Volume ? Standing.Volume : record.Sets.Count > 0 ? Standing.Part
            : Levels.IsContinuing(description) || description.Level.Is(Levels.Article) ? Standing.Other : Standing.Single;
    }

    private static string Fold(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>The table's first row wins, and what later ones give are variants.</summary>
    private static void KeepOnePreferredTitle(RdaRecord record)
    {
        var titles = record.Facts.FindAll(fact => fact.Property == RdaTerms.PreferredTitle);
        var preferred = titles.Find(title => title.Form == "") ?? titles.FirstOrDefault();
        record.Facts.RemoveAll(fact => titles.Contains(fact) && !ReferenceEquals(fact, preferred));
        record.Facts.AddRange(titles.Where(title => title.Value != preferred!.Value).Select(title => title with { Property = RdaTerms.VariantTitle }));
    }

    /// <summary>A copy is named by its record's number, or else by all that is said of it.</summary>
    private static string NameOf(Statement holding) => $"{XxHash3.HashToUInt64(Text.From(holding.Has(Parts.Id) ? holding[Parts.Id].ToString() : holding.ToString())) >> 24:x10}";

    private void WriteEntity(Entity entity, Description description, RdaRecord record)
    {
        var builder = _builders[(int)entity];
        builder.Begin(description, _graph);
        var root = builder.Root;
        record.Iri = root.Text.ToString();
        if (entity == Entity.Work)
            record.Standing = Standing.Single;

        // Statements are taken in the order of the table's wishes: a work's title before the title proper.
        foreach (var statement in description.Statements.ToArray().OrderBy(statement => statement.Element != Elements.WorkTitle))
        {
            if (statement.Values.IsEmpty || (entity == Entity.Item && statement.Element != Elements.Holding))
                continue;
            if (statement.Element == Elements.Agent)
                WriteAgent(entity, statement, record);
            else if (statement.Element == Elements.PartOf)
                WriteLink(entity, builder, statement, record);

            builder.Write(statement);
            var item = entity == Entity.Item ? NameOf(statement) : "";
            foreach (var triple in _graph.Triples)
            {
                var value = triple.Object;
                if (triple.Subject == root && value.Kind != NodeKind.Blank)
                {
                    record.Facts.Add(new Fact(entity, item, triple.Predicate.Name, value.Text.ToString(),
                        value.IsIri ? null : value.Language.IsEmpty ? value.Term?.Name ?? "" : $"@{value.Language}"));
                }
            }

            _graph.Clear();
            _graph.Root = root;
        }

        // The ledger keeps what was carried, and the next entity may use it again.
        description.Settle(_workspace.Ledger);
        foreach (var statement in description.Statements)
        {
            foreach (var value in statement.Values)
                value.IsCarried = false;
        }
    }

    private void WriteAgent(Entity entity, Statement agent, RdaRecord record)
    {
        var partner = agent.About ?? agent;
        var roles = partner.Values.ToArray().Where(value => value.Part == Parts.Role && !_tables.Roles.ValueOf(value.Text).IsEmpty).ToList();
        var properties = roles.ConvertAll(role => (Name: _tables.Roles.ValueOf(role.Text).ToString(), Role: (Value?)role));
        if (roles.Count == 0)
            properties.Add((partner.Is(Parts.Entry, "main"u8) ? RdaTerms.Creator : RdaTerms.RelatedAgent, null));
        foreach (var (property, role) in properties.Where(property => RdaTerms.DomainOf(property.Name) == entity))
        {
            if (AgentOf(agent) is not { Value.Length: > 0 } named)
                return;
            record.Facts.Add(new Fact(entity, "", property, named.Value, named.Form));
            if (!agent.IsTwin && !TradeRoles.Contains(role?.Text.ToString()))
                record.Agents.Add(named.Value);
            if (role?.Take() is not null)
                agent.Take(Parts.RoleTerm);
        }
    }

    /// <summary>An agent's authority record, or else its name.</summary>
    private (string Value, string? Form) AgentOf(Statement agent)
    {
        var (arena, found) = (_workspace.Arena, "");
        foreach (var id in agent.Values)
        {
            if (id.Part == Parts.Id && AuthorityCodec.TryAuthority(id.Text, _iris, arena, out var iri) && (found.Length == 0 || found == iri.ToString()))
                (found, id.IsCarried) = (iri.ToString(), true);
        }

        return found.Length > 0 ? (found, null) : (NonSort.Strip(Display.Heading(agent), arena).ToString(), "");
    }

    /// <summary>A set is a matter of the work, and is settled later. A series or host contains the manifestation.</summary>
    private static void WriteLink(Entity entity, GraphBuilder builder, Statement link, RdaRecord record)
    {
        var isVolume = link.Is(Parts.Relation, Hierarchy.DependentPart);
        var isOfSet = isVolume || link.Is(Parts.Relation, Hierarchy.IndependentPart);
        if (entity != (isOfSet ? Entity.Work : Entity.Manifestation) || builder.Iris.ChooseLink(link) is not { } id)
            return;
        builder.Iris.ForRecord(QualifiedId.OfLink(id.Take(), link.Owner), link.Owner.Catalogue, builder.Arena, out var iri);
        if (!isOfSet)
            record.Facts.Add(new Fact(entity, "", RdaTerms.PartOfManifestation, RdaTerms.IriOf(iri.ToString(), entity), null));
        else if (iri.ToString() != record.Iri)
            record.Sets.Insert(isVolume && record.Standing != Standing.Volume ? 0 : record.Sets.Count, iri.ToString());
        if (isVolume && record.Sets.Count > 0)
            record.Standing = Standing.Volume;
    }
}
