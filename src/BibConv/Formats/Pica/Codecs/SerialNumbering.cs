using BibConv.Mapping.Fields;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Pica.Codecs;

/// <summary>Runs of volumes, which PICA has in one field: a start and an end, <c>$0</c> before the next run, and <c>$6</c> if it goes on.</summary>
internal static class SerialNumbering
{
    public static void ReadState(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var isOpen = record.SubfieldsOf(field) is [.., { Code: (byte)'6' }];
        statement.Add(PicaParts.State, isOpen ? "open"u8 : "closed"u8);
    }

    public static void WriteState(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        statement.Take(Parts.Sequence);
        if (statement.Take(PicaParts.State).Is("open"u8))
            record.AddSubfield((byte)'6', default, Value.Inferred);
    }

    /// <summary>Numbers the runs as MARC links them: <c>1.1\x</c> is the start of the first.</summary>
    public static void Complete(Description description)
    {
        var run = 0;
        foreach (var statement in description.Statements)
        {
            if (statement.Element != PicaParts.NumberingSpan)
                continue;
            var isEnd = statement.Is(PicaParts.Edge, "end"u8);
            run += isEnd && run > 0 ? 0 : 1;
            statement.Add(Parts.Sequence, description.Arena.Copy($"{run}.{(isEnd ? 2 : 1)}\\x"));
        }
    }

    /// <summary>Continues the field of the run before.</summary>
    public static bool TryAppend(Statement statement, FieldWriter writer, FieldRecord record)
    {
        if (statement.Element != PicaParts.NumberingSpan || record.Fields.IsEmpty || record.Last.Tag != PicaTags.Numbering)
            return false;
        if (statement.Is(PicaParts.Edge, "start"u8))
            record.AddSubfield((byte)'0', default, Value.Inferred);
        if (writer.Append(statement, record))
            WriteState(statement, record, ref record.Last, null!);
        return true;
    }

    /// <summary>The volumes of a reproduction in words: <c>1.1928-3.1929</c>.</summary>
    public static void ReadCoverage(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var text = workspace.Arena.Begin();
        var (value, previous) = (statement.Find(PicaParts.Coverage), '0');
        foreach (var subfield in record.SubfieldsOf(field))
        {
            var code = (char)subfield.Code;
            if (!"djenko06".Contains(code))
                continue;
            text.Append(code == '0' ? "; "u8 : code == '6' || ("nko".Contains(code) && !"nko".Contains(previous)) ? "-"u8 : previous == '0' ? default : code is 'e' or 'o' ? ","u8 : "."u8);
            text.Append(code is '0' or '6' ? default : subfield.Value.Trim());
            statement.Owner.AddOrigin(value, subfield.Origin);
            previous = code;
        }

        var coverage = text.End();
        if (value is null)
            return;
        value.Text = coverage;
        while (statement.Values[^1] != value && statement.Values[^1].Part == PicaParts.Coverage)
            statement.Remove(statement.Values[^1]);
    }

    public static void WriteCoverage(Statement statement, FieldRecord record, ref Field field, Workspace workspace)
    {
        var whole = record.SubfieldsOf(field)[0];
        var (index, runs) = (record.Fields.Length - 1, whole.Value);
        record.RemoveField(index);
        record.AddField(whole.Tag);
        while (!runs.IsEmpty)
        {
            var hasMore = runs.Split("; "u8, out var run, out runs);
            var hasEnd = run.Split("-"u8, out var start, out var end);
            AddEdge(start.Trim(), "dje"u8, whole.Origin, record);
            AddEdge(end.Trim(), "nko"u8, whole.Origin, record);
            if (hasEnd && end.Trim().IsEmpty)
                record.AddSubfield((byte)'6', default, whole.Origin);
            if (hasMore)
                record.AddSubfield((byte)'0', default, whole.Origin);
        }
    }

    private static void AddEdge(Text text, ReadOnlySpan<byte> codes, int origin, FieldRecord record)
    {
        text.Split(","u8, out text, out var issue);
        if (!text.Split("."u8, out var volume, out var year) && volume.Length >= 4 && volume[..4].IsDigits)
            (volume, year) = (default, volume);
        ReadOnlySpan<Text> values = [volume, year, issue];
        for (var i = 0; i < values.Length; i++)
        {
            if (!values[i].IsEmpty)
                record.AddSubfield(codes[i], values[i], origin);
        }
    }
}
