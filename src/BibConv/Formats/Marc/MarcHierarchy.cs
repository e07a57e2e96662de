using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>The MARC columns of <c>hierarchy.csv</c>: leader/19, and which of 772, 773, 490 and 8XX state which relation.</summary>
internal sealed class MarcHierarchy(MappingSet mappings)
{
    private const int LevelPosition = 19;

    private readonly MarcRelation[] _relations = [.. Hierarchy.Of(mappings).Relations.Select(relation => new MarcRelation(relation))];

    public void ReadLevel(FieldRecord record, Description description)
    {
        foreach (var relation in _relations)
        {
            if (relation.LeaderCode == record.Leader[LevelPosition] && !description.Record.Has(Parts.Level))
                description.Record.Add(Parts.Level, relation.Relation.Level);
        }
    }

    public void WriteLevel(Description description, Span<byte> leader)
    {
        var level = description.Record.Take(Parts.Level);
        foreach (var relation in _relations)
        {
            if (relation.LeaderCode is { } code && relation.Relation.Level == level)
            {
                leader[LevelPosition] = code;
                return;
            }
        }
    }

    /// <summary>Names the relation that a link or series field states: that of the first row whose fields and conditions fit.</summary>
    public void ReadRelation(Statement statement, Tag tag, FieldRecord record, in Field field)
    {
        if (!Hierarchy.IsLink(statement))
            return;
        foreach (var relation in _relations)
        {
            if (relation.Tags.AsSpan().Contains(tag) && Condition.AllHold(relation.When, record, field))
            {
                statement.Add(Parts.Relation, relation.Relation.Name);
                return;
            }
        }
    }

    public MarcRelation? Find(Statement statement)
    {
        if (!Hierarchy.IsLink(statement))
            return null;
        var name = statement[Parts.Relation];
        foreach (var relation in _relations)
        {
            if (relation.Relation.Name == name)
                return relation;
        }

        return null;
    }

    internal sealed class MarcRelation(Relation relation)
    {
        private readonly Text _parentType = Text.From(relation.Row["marc_parent_type"]);

        public Relation Relation => relation;

        public byte? LeaderCode { get; } = relation.Row["marc_leader19"] switch
        {
            "" => null,
            [var code] when char.IsAsciiLetter(code) => (byte)code,
            var other => throw relation.Row.Error($"'{other}' is no code for leader/19"),
        };

        public Tag[] Tags { get; } = Array.ConvertAll(relation.Row.Words("marc_fields"), tag =>
            FieldChecks.IsTag(Text.From(tag)) ? Tag.Of(tag) : throw relation.Row.Error($"'{tag}' is no MARC tag"));

        public Condition[] When { get; } = Condition.Parse(relation.Row, "marc_when", 3);

        /// <summary>Makes the record's last field say this relation, so that it is read back as such.</summary>
        public void Complete(Statement statement, FieldRecord record)
        {
            statement.Take(Parts.Relation);
            foreach (var condition in When)
                condition.Impose(record);
            if (!_parentType.IsEmpty && record.ValueOf(record.Last, '7').IsEmpty)
                record.AddSubfield((byte)'7', _parentType, Value.Inferred);
        }
    }
}
