using BibConv.Mapping;
using BibConv.Model;

namespace BibConv.Formats.DublinCore.Codecs;

/// <summary><c>agent</c>: a person as <c>Surname, Forename [role]</c> without dates; a body as <c>Name qualifier / unit</c> without a role.</summary>
internal sealed class AgentCodec(DcRule rule) : DcCodec(rule)
{
    /// <summary>True for a creator that can be the main entry: one without a role, or with one that <c>main-entry-role</c> lists.</summary>
    public static bool IsMainEntry(DcCrosswalk dc, DcElement element)
    {
        var (mappings, term) = (dc.Workspace.Mappings, Split(element.Text).Term);
        return element.Name == "dc:creator" && (term.IsEmpty || !CodeList.Named(mappings, "main-entry-role").ValueOf(RoleTerms.CodeOf(term, mappings)).IsEmpty);
    }

    public override bool Write(DcCrosswalk dc, Statement statement)
    {
        if (statement.Find(Parts.Name) is not { IsCarried: false })
            return false;
        var isBody = statement.Is(Parts.Kind, "body"u8) || statement.Is(Parts.Kind, "meeting"u8);
        var text = dc.Arena.Begin();
        foreach (var value in statement.Values)
        {
            var part = value.Part;
            if (part == Parts.Name || part == Parts.Numeration || part == Parts.Qualifier || part == Parts.Number || part == Parts.Date || part == Parts.Place)
                text.AppendItem(" "u8, value.Take());
            else if (part == Parts.Subunit || part == Parts.Addition)
                text.AppendItem(part == Parts.Subunit ? " / "u8 : ", "u8, value.Take());
        }

        var term = isBody || Rule.Target.Fixes(Parts.Role) ? default : TermOf(dc, statement);
        return dc.Emit(Rule, term.IsEmpty ? text.End() : dc.Arena.Concat(text.End(), " ["u8, term, "]"u8));
    }

    public override bool Read(DcCrosswalk dc, Text text, int origin)
    {
        var isMainRow = Array.Exists(Rule.Target.Constants, constant => constant.Part == Parts.Entry && constant.Text.Is("main"u8));
        if (isMainRow && (!IsMainEntry(dc, dc.Elements[origin]) || dc.Description.Find(Elements.Agent, Parts.Entry, "main"u8) is not null))
            return false;

        var (name, term) = Split(text);
        var agent = Open(dc);
        var isBody = term.IsEmpty && (name.Contains(" / "u8) || !name.Contains(", "u8));
        // Other repositories also write persons in direct order, so there the kind of such a name stays open.
        agent.Add(Parts.Kind, !isBody ? "person"u8 : dc.IsDnb ? "body"u8 : default);
        agent.Set(Parts.Entry, agent.Has(Parts.Entry) && agent.Has(Parts.Kind) ? agent[Parts.Entry] : "added"u8);
        Text units = default;
        if (agent.Is(Parts.Kind, "body"u8))
            name.Split(" / "u8, out name, out units);
        agent.Add(Parts.Name, name, origin);
        while (!units.IsEmpty)
        {
            units.Split(" / "u8, out var unit, out units);
            agent.Add(Parts.Subunit, unit, origin);
        }

        if (agent.Add(Parts.RoleTerm, term, origin) is not null)
            agent.Add(Parts.Role, RoleTerms.CodeOf(term, dc.Workspace.Mappings), origin);
        return true;
    }

    private static (Text Name, Text Term) Split(Text text) =>
        text.EndsWith("]"u8) && text[..^1].SplitLast(" ["u8, out var name, out var term) && !term.IsEmpty && !term.Contains("]"u8) ? (name, term) : (text, default);

    /// <summary>The first role in words. A creator without one is an author, so that code needs no word.</summary>
    private static Text TermOf(DcCrosswalk dc, Statement agent)
    {
        var term = agent.Has(Parts.RoleTerm) ? agent.Take(Parts.RoleTerm) : agent.Is(Parts.Role, "aut"u8) ? default : RoleTerms.TermOf(agent[Parts.Role], dc.Workspace.Mappings);
        if (!term.IsEmpty || agent.Is(Parts.Role, "aut"u8))
            agent.Take(Parts.Role);
        return term;
    }
}
