using System.Collections.Concurrent;
using BibConv.Mapping;
using BibConv.Model;

namespace BibConv.Formats.Rdf.Codecs;

/// <summary><c>agent</c>: the bare IRI of an agent in an authority file, and else a blank node with its name and its other identifiers.</summary>
internal class AgentCodec(CodecSite site) : RdfCodec(site)
{
    private static readonly string[] NameProperties = ["gndo:preferredName", "foaf:name", "rdfs:label", "schema:name", "skos:prefLabel"];

    private readonly Term _name = site.Vocabulary["gndo:preferredName"], _variant = site.Vocabulary["gndo:variantName"], _sameAs = site.Vocabulary["owl:sameAs"];

    /// <summary>
    /// RDF does not say whether an agent is a person. It is a body if its role says so, if its GND number has a hyphen, or if its name
    /// has no comma.
    /// </summary>
    public static void Complete(Description description, MappingSet mappings)
    {
        foreach (var agent in description.Statements)
        {
            if (agent.Element != Elements.Agent)
                continue;
            var partner = agent.About ?? agent;
            agent.Set(Parts.Entry, partner.Has(Parts.Entry) ? partner[Parts.Entry] : "added"u8);
            var isBody = QualifiedId.Parse(partner[Parts.Id]) is var id && id.Isil.Is("DE-588"u8) ? id.Id.Contains("-"u8) : partner.Has(Parts.Name) && !partner[Parts.Name].Contains(", "u8);
            if (!agent.Has(Parts.Kind))
                agent.Add(Parts.Kind, isBody || !CodeList.Named(mappings, "role-agent").ValueOf(partner[Parts.Role]).IsEmpty ? "body"u8 : "person"u8);
        }
    }

    public override bool Write(GraphBuilder builder, Statement statement, Value? value) => Emit(builder, NodeOf(builder, statement));

    public override bool Read(GraphReader reader, int triple)
    {
        var target = Rule.Target;
        var isMain = Array.Exists(target.Constants, constant => constant.Part == Parts.Entry && constant.Text.Is("main"u8));
        if (isMain && (reader.Description.Find(Elements.Agent, Parts.Entry, "main"u8) is not null || YieldsToOtherCreator(reader, triple)))
            return false;
        // An agent that is named without a role stays apart from the same agent with one.
        if (AgentOf(reader, triple, other => !target.Fixes(Parts.Role) || target.Constants.Length == 1 || !(other.Has(Parts.Role) || other.Has(Parts.Entry))) is not { } agent)
            return false;
        target.AddConstants(agent);
        return true;
    }

    /// <summary>The node of an agent; none for a twin, which its partner's node names.</summary>
    protected Node NodeOf(GraphBuilder builder, Statement agent)
    {
        Node node = default;
        foreach (var id in agent.About is null ? agent.Values : default)
        {
            if (id.Part != Parts.Id || !AuthorityCodec.TryAuthority(id.Text, builder.Iris, builder.Arena, out var iri) || (node.IsIri && node.Text != iri.Text))
                continue;
            node = Node.Of(iri);
            id.Take();
            agent.Take(Parts.Source);
        }

        if (node.IsIri || agent.About is not null)
            return node;
        var mark = builder.Open();
        builder.EmitText(_name, Display.Heading(agent), agent);
        foreach (var twin in agent.Owner.Statements)
        {
            if (twin.About == agent && twin.Element == agent.Element)
                builder.EmitText(_variant, Display.Heading(twin), twin);
        }

        foreach (var id in agent.Values)
        {
            if (id.Part == Parts.Id && QualifiedId.Parse(id.Text) is var other && (builder.Iris.TryFormat(IriUse.Person, other, builder.Arena, out var iri)
                || (other.IsIri && Iri.TryCreate(other.Id, builder.Arena, out iri))))
            {
                builder.Emit(_sameAs, Node.Of(iri));
                id.Take();
            }
        }

        return builder.Close(mark);
    }

    /// <summary>The statement for a triple's agent. The DNB gives one person a node per property, so agents are the same if their names and ids are.</summary>
    protected Statement? AgentOf(GraphReader reader, int triple, Predicate<Statement>? mayReuse = null)
    {
        var node = reader[triple];
        var name = node.IsLiteral ? triple : NameProperties.Select(property => reader.First(node, property)).FirstOrDefault(found => found >= 0, -1);
        var ids = node.IsIri ? [triple] : node.IsLiteral ? [] : reader.About(node, _sameAs.Name).FindAll(id => reader[id].IsIri);
        if (ids.Count == 0 && reader.TextOf(name).IsEmpty)
            return null;

        foreach (var known in reader.Description.Statements)
        {
            if (known.Element != Elements.Agent || known.About is not null || known[Parts.Name] != reader.TextOf(name) || mayReuse?.Invoke(known) == false
                || (ids.Count == 0 ? known.Has(Parts.Id) : !Array.Exists(known.Values.ToArray(), value => value.Text == reader[ids[0]].Text)))
            {
                continue;
            }

            foreach (var source in (int[])[triple, name, .. ids])
                reader.Claim(known, source, known.Find(Parts.Id) ?? known.Find(Parts.Name));
            return known;
        }

        var agent = reader.Description.Add(Elements.Agent);
        ids.ForEach(id => AuthorityCodec.AddIds(reader, agent, id));
        if (reader.Add(agent, Parts.Name, reader.TextOf(name), name))
            agent.Add(Parts.Script, reader.ScriptOf(name));
        foreach (var variant in reader.About(node, _variant.Name).FindAll(variant => !reader.ScriptOf(variant).IsEmpty))
        {
            var twin = reader.Description.Add(Elements.Agent);
            reader.Add(twin, Parts.Name, reader.TextOf(variant), variant);
            twin.Add(Parts.Script, reader.ScriptOf(variant));
            twin.About = agent;
        }

        reader.Claim(agent, triple);
        return agent;
    }

    /// <summary>Of several creators, one that is no more than that by its role is not the main entry.</summary>
    private bool YieldsToOtherCreator(GraphReader reader, int triple)
    {
        var byRole = reader.About(reader.Root, "marcRole:cre").ConvertAll(role => reader[role]);
        return byRole.Contains(reader[triple]) && reader.About(reader.Root, Property.Name).Exists(other => !byRole.Contains(reader[other]));
    }
}

/// <summary><c>role</c>: the agent under the property that is named like its relator code. What is no code gives a contributor.</summary>
internal sealed class RoleCodec(CodecSite site) : AgentCodec(site)
{
    private readonly ConcurrentDictionary<int, Term> _properties = [];
    private readonly Vocabulary _vocabulary = site.Vocabulary;
    private readonly string _prefix = site.Rule.Prefix ?? throw site.Rule.Row.Error("the codec 'role' needs a source such as marcRole:*");

    public override bool Repeats => true;

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        if (NodeOf(builder, statement) is not { Kind: not NodeKind.None } agent)
            return false;
        var code = value!.Text;
        if (code.Length != 3 || code.Span.ContainsAnyExceptInRange((byte)'a', (byte)'z'))
        {
            builder.Workspace.Warn(Reporting.ProblemCode.BadValue, $"'{code.Excerpt()}' is no relator code, so the agent is only a contributor");
            builder.Emit(_vocabulary["dcterms:contributor"], agent);
            return false;
        }

        var key = (code[0] << 16) | (code[1] << 8) | code[2];
        builder.Emit(_properties.TryGetValue(key, out var property) ? property : _properties[key] = _vocabulary[_prefix + code], agent);
        return true;
    }

    public override bool Read(GraphReader reader, int triple)
    {
        if (AgentOf(reader, triple) is not { } agent)
            return false;
        var code = reader.Arena.Copy(reader.PredicateOf(triple).Name[_prefix.Length..]);
        return agent[Parts.Role] == code || reader.Add(agent, Parts.Role, code, triple);
    }
}

/// <summary><c>agent-list authors|others</c>: the persons in their order, as the <c>rdf:Seq</c> that the DNB wrote until 2018.</summary>
internal sealed class AgentListCodec(CodecSite site) : AgentCodec(site)
{
    private readonly bool _listsAuthors = site.Argument == "authors";
    private readonly Vocabulary _vocabulary = site.Vocabulary;

    public override bool Write(GraphBuilder builder, Statement statement, Value? value)
    {
        if (!IsListed(statement) || Array.FindAll(statement.Owner.Statements.ToArray(), IsListed) is var agents && agents[0] != statement)
            return false;
        var members = agents.Select(agent => NodeOf(builder, agent)).Where(node => node.Kind != NodeKind.None).Distinct().ToList();
        var mark = builder.Open();
        for (var i = 0; i < members.Count; i++)
        {
            builder.Emit(_vocabulary["rdf:type"], Node.Of(_vocabulary["rdf:Seq"]));
            builder.Emit(_vocabulary[$"rdf:_{i + 1}"], members[i]);
        }

        return Emit(builder, builder.Close(mark));
    }

    public override bool Read(GraphReader reader, int triple)
    {
        Statement? agent = null;
        for (var i = 1; reader.First(reader[triple], $"rdf:_{i}") is >= 0 and var member; i++)
        {
            if (AgentOf(reader, member) is { } listed)
                (agent = listed).Set(Parts.Kind, "person"u8);
        }

        return agent is not null && reader.Claim(agent, triple) | reader.Claim(agent, reader.First(reader[triple], "rdf:type"));
    }

    private bool IsListed(Statement agent) =>
        agent.Element == Elements.Agent && agent.Is(Parts.Kind, "person"u8) && (agent.Is(Parts.Entry, "main"u8) || agent.Is(Parts.Role, "aut"u8)) == _listsAuthors;
}
