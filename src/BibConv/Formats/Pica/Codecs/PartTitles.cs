using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Codecs;

/// <summary>
/// The model has one title, in which a volume's numbering and title follow its set's. The DNB keeps them in 021B, the GBV and K10plus in
/// 036C and 021A; a serial's subseries is in 021C.
/// </summary>
internal static class PartTitles
{
    /// <summary>Marks, while a record is read, what a volume takes from its set unless it has its own.</summary>
    public static ReadOnlySpan<byte> Inherited => "inherited"u8;

    /// <summary>What the DNB's MARC has where a part has a title and no number.</summary>
    private static ReadOnlySpan<byte> NoNumber => "[...]"u8;

    /// <summary>Where a volume does not name its set or its number, they are taken from its link.</summary>
    public static void ReadSet(Statement link, Dialect dialect)
    {
        if (dialect == Dialect.Dnb)
            return;
        var title = link.Owner.FindOrAdd(Elements.Title);
        if (!title.Has(Parts.Main) && link.Find(Parts.Title) is { } set)
            title.Add(Parts.Main, set.Text, set.Origin);
        if (!title.Has(Parts.PartNumber) && link.Find(Parts.Numbering) is { } numbering)
            InsertNumber(title, numbering.Text, numbering.Origin);
    }

    public static void Complete(Description description, Dialect dialect)
    {
        if (description.Find(Elements.Agent, Parts.Entry, Inherited) is { } inherited)
        {
            if (description.Find(Elements.Agent, Parts.Entry, "main"u8) is null)
                inherited.Set(Parts.Entry, "main"u8);
            else
                inherited.Clear();
        }

        if (description.Find(Elements.Agent, Parts.Entry, "main"u8) is null && description.Find(Elements.WorkTitle) is { } work && !work.Has(Parts.Kind))
            work.Add(Parts.Kind, "main"u8);
        if (description.Find(Elements.Title) is not { } title)
            return;
        if (!title.Has(Parts.Main) && title.Find(Parts.PartTitle) is { } own)
            own.Part = Parts.Main;
        if (dialect == Dialect.Dnb && !title.Has(Parts.PartNumber) && title.Has(Parts.PartTitle))
            InsertNumber(title, description.Arena.Copy(NoNumber), Value.Inferred);
    }

    /// <summary>Writes the numbers and titles of parts, a field for each level.</summary>
    public static void Write(Statement title, Dialect dialect, FieldRecord record)
    {
        var isVolume = title.Owner.Level.Is(Levels.DependentPart);
        var levels = new List<(Value? Number, Value? Title)>();
        foreach (var value in title.Values)
        {
            if (value.Part == Parts.PartNumber)
                levels.Add((value.Take().Is(NoNumber) ? null : value, null));
            else if (value.Part == Parts.PartTitle && levels is [.., (_, null)])
                levels[^1] = (levels[^1].Number, value);
            else if (value.Part == Parts.PartTitle)
                levels.Add((null, value));
        }

        levels.RemoveAll(level => level == (null, null));
        if (isVolume && dialect != Dialect.Dnb && record.IndexOf(PicaTags.SetStatement) is >= 0 and var set)
        {
            WriteVolume(levels, set, record);
            return;
        }

        foreach (var (number, name) in levels)
        {
            record.AddField(isVolume && dialect == Dialect.Dnb ? PicaTags.PartTitle : PicaTags.Subseries);
            Add(record, 'l', number);
            AddTitle(name, record);
        }
    }

    /// <summary>Other title information after a parallel title is that title's.</summary>
    public static void ReadParallel(Statement title, FieldRecord record, ref Field field, Workspace workspace)
    {
        for (var i = 1; i < Math.Min(title.Values.Length, 50); i++)
        {
            var (parallel, other) = (title.Values[i - 1], title.Values[i]);
            if (parallel.Part != Parts.Parallel || other.Part != Parts.Other)
                continue;
            parallel.Text = workspace.Arena.Concat(parallel.Text, " : "u8, other.Text);
            title.Owner.AddOrigin(parallel, other.Origin);
            title.Remove(other);
        }
    }

    public static void WriteParallel(Statement title, FieldRecord record, ref Field field, Workspace workspace)
    {
        for (var i = field.Count - 1; i >= 0; i--)
        {
            ref var parallel = ref record.SubfieldsOf(field)[i];
            if (parallel.Code != 'f' || !parallel.Value.Split(" : "u8, out var main, out var other) || main.IsEmpty || other.IsEmpty)
                continue;
            parallel.Value = main;
            record.InsertSubfield(record.Fields.Length - 1, i + 1, (byte)'d', other, parallel.Origin);
        }
    }

    /// <summary>Parts <c>Title : other / responsibility</c> at the start of a field.</summary>
    public static FieldCodec.Step SplitInto(char other, char responsibility) => (_, record, ref field, _) =>
    {
        var (index, title) = (record.Fields.Length - 1, record.SubfieldsOf(field)[0]);
        if (title.Code == 'a' && title.Value.Split(" / "u8, out var head, out var tail) && !head.IsEmpty && !tail.IsEmpty)
        {
            title.Value = record.SubfieldsOf(field)[0].Value = head;
            record.InsertSubfield(index, 1, (byte)responsibility, tail, title.Origin);
        }

        if (title.Code == 'a' && title.Value.Split(" : "u8, out head, out tail) && !head.IsEmpty && !tail.IsEmpty)
        {
            record.SubfieldsOf(field)[0].Value = head;
            record.InsertSubfield(index, 1, (byte)other, tail, title.Origin);
        }
    };

    private static void WriteVolume(List<(Value? Number, Value? Title)> levels, int lowest, FieldRecord record)
    {
        const int MostLevels = 9;
        for (var i = 0; i < levels.Count - 1; i++)
        {
            record.AddField(PicaTags.SetStatement, occurrence: (short)Math.Min(i + 1, MostLevels));
            Add(record, 'm', levels[i].Number);
            Add(record, 'a', levels[i].Title);
            lowest = record.Fields.Length - 1;
        }

        if (levels is not [.., var (number, title)])
            return;
        if (number is not null)
            record.InsertSubfield(lowest, record.Fields[lowest].Count, (byte)'l', number.Text, number.Origin);
        if (title is null)
            return;
        record.AddField(PicaTags.Title);
        AddTitle(title, record);
    }

    private static void Add(FieldRecord record, char code, Value? value)
    {
        if (value is not null)
            record.AddSubfield((byte)code, value.Take(), value.Origin);
    }

    /// <summary>The title of a part brings its other title information and responsibility along, after ISBD signs.</summary>
    private static void AddTitle(Value? value, FieldRecord record)
    {
        if (value is null)
            return;
        value.Take().Split(" / "u8, out var title, out var responsibility);
        title.Split(" : "u8, out title, out var other);
        foreach (var (code, text) in (ReadOnlySpan<(char, Text)>)[('a', title), ('d', other), ('h', responsibility)])
        {
            if (!text.IsEmpty)
                record.AddSubfield((byte)code, text, value.Origin);
        }
    }

    /// <summary>Puts a number before the titles of parts, each of which moves on by one place.</summary>
    private static void InsertNumber(Statement title, Text number, int origin)
    {
        var part = Parts.PartNumber;
        foreach (var value in title.Values)
        {
            if (value.Part == Parts.PartTitle)
                (value.Part, value.Text, value.Origin, part, number, origin) = (part, number, origin, value.Part, value.Text, value.Origin);
        }

        title.Add(part, number, origin);
    }
}
