using BibConv.Formats.Rdf.Codecs;
using BibConv.Mapping;
using BibConv.Model;

namespace BibConv.Formats.Rdf;

/// <summary>
/// A row of <c>mappings/rdf/</c>. Its source is a property of the resource, or with <c>parent/property</c> one of the node that hangs on
/// <c>parent</c>. Its <c>when</c> (<c>profile=</c>, <c>level=</c>, or <c>!=</c>) limits writing only; everything is read.
/// </summary>
internal sealed class RdfRule
{
    private readonly Text[] _levels = [];
    private readonly bool _levelsAreExcluded;

    public RdfRule(MappingRow row, int rank, Vocabulary vocabulary, MappingSet mappings)
    {
        (Row, Rank, IsWritten) = (row, rank, row.Writes);
        var cut = row.Source.StartsWith('<') ? row.Source.IndexOf(">/", StringComparison.Ordinal) is > 0 and var end ? end + 1 : -1
            : row.Source.Contains("://", StringComparison.Ordinal) && !row.Source.Contains('<') ? -1 : row.Source.IndexOf('/');
        Parent = cut < 0 ? null : vocabulary.Resolve(row.Source[..cut], row.Cells).Name;
        var name = row.Source[(cut + 1)..];
        Prefix = name.EndsWith(":*", StringComparison.Ordinal) ? name[..^1] : null;
        Property = vocabulary.Resolve(Prefix ?? name, row.Cells);

        foreach (var word in row.Cells.Words("when"))
        {
            var sides = word.Split('=', 2);
            var (key, isNegated, values) = (sides[0].TrimEnd('!'), sides[0].EndsWith('!'), sides[^1].Split('|'));
            if (sides.Length < 2 || key is not ("profile" or "level") || values.Except(key == "level" ? Levels.All : Vocabulary.Profiles).Any())
                throw row.Error($"'{word}' is no condition; write profile= with {string.Join(", ", Vocabulary.Profiles)}, or level= with {string.Join(", ", Levels.All)}");
            if (key == "profile")
                IsWritten &= values.Contains(vocabulary.Profile) != isNegated;
            else
                (_levels, _levelsAreExcluded) = (Array.ConvertAll(values, Text.From), isNegated);
        }

        (Target, Part) = (row.Target!, row.Target?.Part);
        IsUnconditional = _levels.Length == 0 && row.Target is { Constants.Length: 0 };
        Codec = row.Ignored is null ? RdfCodec.Create(this, vocabulary, mappings) : null!;
    }

    public MappingRow Row { get; }

    /// <summary>The row's place in the table, which is the order of the output.</summary>
    public int Rank { get; }

    public bool IsWritten { get; }

    public string? Parent { get; }

    public Term Property { get; }

    /// <summary>For a source such as <c>marcRole:*</c>, what the names start with; <see cref="Property"/> is then the namespace.</summary>
    public string? Prefix { get; }

    /// <summary>Not for a row that ignores its source.</summary>
    public Target Target { get; }

    /// <summary>The target's part, which is asked for every statement.</summary>
    public Part? Part { get; }

    /// <summary>True if the row has neither constants nor levels, and so applies to every statement of its element.</summary>
    public bool IsUnconditional { get; }

    /// <summary>Not for a row that ignores its source.</summary>
    public RdfCodec Codec { get; }

    public bool Applies(Statement statement) => Target.Matches(statement) && (_levels.Length == 0 || statement.Owner.Level.IsAnyOf(_levels) != _levelsAreExcluded);

    public bool IsFor(Term predicate) => Prefix is null ? predicate.Name == Property.Name : predicate.Name.StartsWith(Prefix, StringComparison.Ordinal);
}
