using BibConv.Model;

namespace BibConv.Mapping;

/// <summary>What an IRI of <c>iris.csv</c> names.</summary>
internal enum IriUse
{
    /// <summary>A bibliographic record's resource.</summary>
    Record,

    /// <summary>The description of that resource.</summary>
    About,

    /// <summary>The same resource in another service.</summary>
    Mirror,

    /// <summary>The licence of the catalogue's data.</summary>
    Licence,

    /// <summary>An agent or a subject in an authority file.</summary>
    Authority,

    /// <summary>A person in a register that is no authority file.</summary>
    Person,

    /// <summary>The resolver of a persistent identifier; the ISIL column holds the kind of identifier.</summary>
    Resolver,
}

/// <summary>Turns an ISIL and an id into an IRI and back, from <c>iris.csv</c>. Reading accepts every profile, http and https.</summary>
internal sealed class IriTable
{
    private static readonly Text Fallback = Text.From("urn:bibconv:record:");

    private readonly Template[][] _all, _written;
    private readonly Text _base, _isil;

    /// <summary>Loads the table. <paramref name="profile"/> picks the rows for writing; <paramref name="options"/> serve unknown catalogues.</summary>
    public IriTable(MappingSet mappings, string profile, ConversionOptions options)
    {
        _all = mappings.Compiled(Template.ByUse);
        _written = Array.ConvertAll(_all, templates => Array.FindAll(templates, template => template.Profiles.Length == 0 || template.Profiles.Contains(profile)));
        (_base, _isil) = (Text.From(options.BaseIri ?? ""), Text.From(options.Isil ?? ""));
    }

    public bool TryFormat(IriUse use, QualifiedId id, Arena arena, out Iri iri)
    {
        foreach (var template in _written[(int)use])
        {
            if (id.Id.IsEmpty || template.Isil.Length != id.Isil.Length || !template.IsFor(id.Isil))
                continue;
            // The slashes and colons of a DOI or URN belong to the resolver's path.
            return template.HasId && use == IriUse.Resolver
                ? Iri.TryCreate(arena.Concat(template.Prefix, EscapeDelimiters(id.Id, arena), template.Suffix), arena, out iri)
                : template.Pattern.TryFill(template.HasId ? Iri.Segment(id.Id, arena) : default, arena, out iri);
        }

        iri = default;
        return false;
    }

    public bool TryParse(IriUse use, Text iri, Arena arena, out QualifiedId id)
    {
        var rest = Iri.WithoutScheme(iri);
        foreach (var template in _all[(int)use])
        {
            var prefix = template.BarePrefix;
            if (rest.Length <= prefix.Length + template.Suffix.Length || !rest.StartsWith(prefix) || !rest.EndsWith(template.Suffix))
                continue;
            var local = rest[prefix.Length..^template.Suffix.Length];
            if (use == IriUse.Resolver || !local.Span.ContainsAny("/?#"u8))
            {
                id = new QualifiedId(template.Isil, Iri.Unescape(local, arena));
                return true;
            }
        }

        id = default;
        return false;
    }

    /// <summary>
    /// The IRI of a record. For a catalogue that the table lacks it is <c>--base-iri</c> and the id if the catalogue is
    /// <paramref name="home"/>, and else a <c>urn:bibconv:</c> name, for which the result is false.
    /// </summary>
    public bool ForRecord(QualifiedId id, Text home, Arena arena, out Iri iri)
    {
        if (TryFormat(IriUse.Record, id, arena, out iri) || (id.IsIri && Iri.TryCreate(id.Id, arena, out iri)))
            return true;
        if (!_base.IsEmpty && id.Isil == home && Iri.TryCreate(arena.Concat(_base, Iri.Segment(id.Id, arena)), arena, out iri))
            return true;
        Iri.TryCreate(arena.Concat(Fallback, Iri.Segment(id.Isil, arena), ":"u8, Iri.Segment(id.Id, arena)), arena, out iri);
        return false;
    }

    /// <summary>The reverse of <see cref="ForRecord"/>. An IRI of unknown form stays an IRI.</summary>
    public QualifiedId RecordOf(Text iri, Arena arena)
    {
        if (TryParse(IriUse.Record, iri, arena, out var id))
            return id;
        if (iri.StartsWith(Fallback) && iri[Fallback.Length..].Split(":"u8, out var isil, out var local))
            return new QualifiedId(Iri.Unescape(isil, arena), Iri.Unescape(local, arena));
        return !_base.IsEmpty && iri.Length > _base.Length && iri.StartsWith(_base)
            ? new QualifiedId(_isil, Iri.Unescape(iri[_base.Length..], arena))
            : new QualifiedId(default, iri);
    }

    /// <summary>Picks the id by which to link: of the preferred catalogue, else of the record's own, else one that the table knows, else the first.</summary>
    public Value? ChooseLink(Statement link, ReadOnlySpan<byte> preferred = default)
    {
        Value? best = null;
        var bestRank = 0;
        foreach (var value in link.Values)
        {
            if (value.Part != Parts.Id)
                continue;
            var id = QualifiedId.OfLink(value.Text, link.Owner);
            var rank = id.Id.IsEmpty ? 0 : !preferred.IsEmpty && id.Isil.Is(preferred) ? 4 : id.Isil == link.Owner.Catalogue ? 3
                : TryFormat(IriUse.Record, id, link.Owner.Arena, out _) ? 2 : 1;
            if (rank > bestRank)
                (best, bestRank) = (value, rank);
        }

        return best;
    }

    private static Text EscapeDelimiters(Text id, Arena arena) =>
        id.Span.ContainsAny("?#%"u8) ? arena.Copy(id.ToString().Replace("%", "%25").Replace("?", "%3F").Replace("#", "%23")) : id;

    private sealed record Template(Text Isil, IriUse Use, string[] Profiles, Text Prefix, bool HasId, Text Suffix)
    {
        private static readonly string[] UseNames = Array.ConvertAll(Enum.GetNames<IriUse>(), name => name.ToLowerInvariant());

        public Text BarePrefix { get; } = Iri.WithoutScheme(Prefix);

        public Iri.Pattern Pattern { get; } = new(Prefix, Suffix);

        public static Template[][] ByUse(MappingSet mappings)
        {
            var all = mappings.Rows("iris", "isil", "use", "iri").ConvertAll(Parse);
            return Array.ConvertAll(UseNames, name => all.FindAll(template => UseNames[(int)template.Use] == name).ToArray());
        }

        /// <summary>ISILs ignore case, but hardly ever differ in it.</summary>
        public bool IsFor(Text isil) => ((Isil[^1] ^ isil[^1]) & ~0x20) == 0 && (Isil == isil || System.Text.Ascii.EqualsIgnoreCase(Isil.Span, isil.Span));

        private static Template Parse(TableRow row)
        {
            var use = (IriUse)Array.IndexOf(UseNames, row.Required("use").ToLowerInvariant());
            if (use < 0)
                throw row.Error($"'{row["use"]}' is no use; it is one of {string.Join(", ", UseNames)}");
            var halves = row.Required("iri").Split("{id}", 2);
            if (!Iri.TryCreate(string.Join("1", halves), out _) || (halves.Length == 1 && use != IriUse.Licence))
                throw row.Error($"'{row["iri"]}' is no absolute IRI with {{id}} in it");
            return new Template(Text.From(row.Required("isil")), use, row.Words("profile"), Text.From(halves[0]), halves.Length > 1, Text.From(halves.ElementAtOrDefault(1) ?? ""));
        }
    }
}
