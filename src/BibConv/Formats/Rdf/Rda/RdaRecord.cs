using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Formats.Rdf.Rda;

internal enum Entity : byte
{
    Work,
    Expression,
    Manifestation,
    Item,
}

/// <summary>What a record is for the grouping. The order is that of a group on disk.</summary>
internal enum Standing : byte
{
    /// <summary>No record, but word that a set has an independent part, or that a multi-part work has this creator and title.</summary>
    Marker,
    Set,
    Volume,
    Part,
    Single,
    Other,
}

/// <summary>Something said of one of a record's entities, before it is known which IRI that entity has.</summary>
/// <param name="Of">The entity.</param>
/// <param name="Item">Which item, if it is one.</param>
/// <param name="Property">The name of the property.</param>
/// <param name="Value">An IRI or a text.</param>
/// <param name="Form">Null for an IRI; else empty, a language tag after <c>@</c>, or the name of a datatype.</param>
internal sealed record Fact(Entity Of, string Item, string Property, string Value, string? Form);

/// <summary>A record's facts, and what decides on its place among the others. It waits on disk until all records are read.</summary>
internal sealed class RdaRecord : NativeRecord
{
    public Standing Standing { get; set; }

    public string Iri { get; set; } = "";

    public string Id { get; set; } = "";

    public string Year { get; set; } = "";

    /// <summary>Creator and preferred title in a form for comparing; empty without a creator.</summary>
    public string WorkKey { get; set; } = "";

    /// <summary>False for a volume whose title is only its numbering and its own title.</summary>
    public bool HasTitleOfSet { get; set; }

    /// <summary>The IRIs of the sets that it belongs to; for a volume, its own set first.</summary>
    public List<string> Sets { get; } = [];

    /// <summary>Those who had a share in the content.</summary>
    public List<string> Agents { get; } = [];

    /// <summary>Of a set: the labels of the source values that only its expression, manifestation or items carry.</summary>
    public List<string> BelowWork { get; } = [];

    public List<Fact> Facts { get; } = [];

    public override int ValueCount => 0;

    public static byte[] Marker(string key, string iri = "", string year = "") => new RdaRecord { Iri = iri, Year = year }.Entry(key);

    public static RdaRecord From(byte[] entry)
    {
        using var reader = DiskSorter.ContentOf(entry);
        var record = new RdaRecord
        {
            Standing = (Standing)reader.ReadByte(),
            Iri = reader.ReadString(),
            Id = reader.ReadString(),
            Year = reader.ReadString(),
            WorkKey = reader.ReadString(),
            HasTitleOfSet = reader.ReadBoolean(),
        };
        foreach (var list in (List<string>[])[record.Sets, record.Agents, record.BelowWork])
            list.AddRange(Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => reader.ReadString()));
        record.Facts.AddRange(Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ =>
            new Fact((Entity)reader.ReadByte(), reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadBoolean() ? reader.ReadString() : null)));
        return record;
    }

    public byte[] Entry(string key) => DiskSorter.Entry(key, writer =>
    {
        writer.Write((byte)Standing);
        Array.ForEach([Iri, Id, Year, WorkKey], writer.Write);
        writer.Write(HasTitleOfSet);
        foreach (var list in (List<string>[])[Sets, Agents, BelowWork])
        {
            writer.Write7BitEncodedInt(list.Count);
            list.ForEach(writer.Write);
        }

        writer.Write7BitEncodedInt(Facts.Count);
        foreach (var fact in Facts)
        {
            writer.Write((byte)fact.Of);
            Array.ForEach([fact.Item, fact.Property, fact.Value], writer.Write);
            writer.Write(fact.Form is not null);
            if (fact.Form is not null)
                writer.Write(fact.Form);
        }
    });

    public string? ValueOf(string property) => Facts.Find(fact => fact.Property == property)?.Value;

    public override void Clear()
    {
        Sets.Clear();
        Agents.Clear();
        BelowWork.Clear();
        Facts.Clear();
    }

    public override long KeyOf(int value) => throw new ArgumentOutOfRangeException(nameof(value));

    public override string LabelOf(int value) => throw new ArgumentOutOfRangeException(nameof(value));

    public override void Normalize(Normalizer normalizer)
    {
        for (var i = 0; i < Facts.Count; i++)
            Facts[i] = Facts[i].Form is null ? Facts[i] : Facts[i] with { Value = normalizer.Apply(Text.From(Facts[i].Value)).ToString() };
    }

    public override void Omit(Ledger ledger) => throw new NotSupportedException("RDA is only written");
}
