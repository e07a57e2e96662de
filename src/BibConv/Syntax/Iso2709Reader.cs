using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Syntax;

/// <summary>
/// Reads the ISO 2709 container. Fields come in directory order. If the directory's numbers are wrong but it has as many entries
/// as there are terminated fields, the terminators decide, with a warning; otherwise the record is rejected.
/// </summary>
internal abstract class Iso2709Reader(Workspace workspace) : RecordReader
{
    protected Workspace Workspace => workspace;

    public sealed override void Read(Text raw, NativeRecord record)
    {
        var fields = (FieldRecord)record;
        var directoryEnd = raw.Span.IndexOf(Iso2709.FieldEnd);
        if (directoryEnd < FieldRecord.LeaderLength)
        {
            workspace.Reject(ProblemCode.BadLeader, $"'{raw.Excerpt()}' is no leader with a directory");
            return;
        }

        var directory = raw[FieldRecord.LeaderLength..directoryEnd];
        var data = raw[(directoryEnd + 1)..(raw[^1] == Iso2709.RecordEnd ? ^1 : ^0)];
        var leader = raw[..FieldRecord.LeaderLength];
        if (directory.Length % Iso2709.EntryLength != 0 && !TryNarrow(ref directory, data) && !TryRealign(raw[..directoryEnd], data, ref leader, ref directory))
        {
            workspace.Reject(ProblemCode.BadDirectory, $"the directory has {directory.Length} bytes, which is no multiple of 12");
            return;
        }

        var hasMoreIndicators = raw[10] is >= (byte)'3' and <= (byte)'9';
        if (DirectoryFits(directory, data))
            ReadByDirectory(directory, data, fields, hasMoreIndicators);
        else
            ReadByTerminators(directory, data, fields, hasMoreIndicators);
        if (workspace.IsRejected)
            return;

        if (workspace.Findings.Count == 0 && leader.Length == FieldRecord.LeaderLength && (Iso2709.Number(raw, 0, 5) != raw.Length || Iso2709.Number(raw, 12, 5) != directoryEnd + 1))
        {
            workspace.Warn(ProblemCode.BadLength, $"the leader gives the length '{Text.Excerpt(raw[..5])}' and the base address '{Text.Excerpt(raw[12..17])}', "
                + $"but they are {raw.Length} and {directoryEnd + 1}; the terminators were followed");
        }

        fields.Leader = FieldChecks.Leader(leader, workspace);
        Decode(raw, fields);
    }

    /// <summary>Turns the values, which are still in the record's own character set, into UTF-8.</summary>
    protected abstract void Decode(Text raw, FieldRecord record);

    /// <summary>True if each entry spans exactly one terminated field, and together they span all.</summary>
    private static bool DirectoryFits(ReadOnlySpan<byte> directory, ReadOnlySpan<byte> data)
    {
        var total = 0L;
        for (var at = 0; at < directory.Length; at += Iso2709.EntryLength)
        {
            var (length, start) = (Iso2709.Number(directory, at + 3, 4), Iso2709.Number(directory, at + 7, 5));
            if (length < 1 || start < 0 || start + length > data.Length || data[start + length - 1] != Iso2709.FieldEnd || (start > 0 && data[start - 1] != Iso2709.FieldEnd))
                return false;
            total += length;
        }

        return total == data.Length;
    }

    /// <summary>Some writers let numbers that are too large widen their entry. If that explains the directory, only its tags are kept.</summary>
    private bool TryNarrow(ref Text directory, Text data)
    {
        var narrow = workspace.Arena.Begin();
        var at = 0;
        for (var start = 0; at + Iso2709.EntryLength <= directory.Length && data.Span[start..].IndexOf(Iso2709.FieldEnd) + 1 is > 0 and var length; start += length)
        {
            narrow.Append(directory.Slice(at, 3));
            narrow.Append("000000000"u8);
            at += 3 + Math.Max(4, Digits(length)) + Math.Max(5, Digits(start));
        }

        var (tags, isExplained) = (narrow.End(), at == directory.Length);
        directory = isExplained ? tags : directory;
        return isExplained;

        static int Digits(int number) => number < 10 ? 1 : 1 + Digits(number / 10);
    }

    /// <summary>A leader that lost or gained a few bytes shifts the directory, which is then found from its end.</summary>
    private static bool TryRealign(Text head, Text data, ref Text leader, ref Text directory)
    {
        var start = head.Length - (data.Span.Count(Iso2709.FieldEnd) * (long)Iso2709.EntryLength);
        if (Math.Abs(start - FieldRecord.LeaderLength) > 4 || start > head.Length || !DirectoryFits(head[(int)start..], data))
            return false;
        (leader, directory) = (head[..(int)start], head[(int)start..]);
        return true;
    }

    private void ReadByDirectory(Text directory, Text data, FieldRecord record, bool hasMoreIndicators)
    {
        var entries = directory.Span;
        for (var at = 0; at < entries.Length && !workspace.IsRejected; at += Iso2709.EntryLength)
            ReadField(entries.Slice(at, 3), data.Slice(Iso2709.Number(entries, at + 7, 5), Iso2709.Number(entries, at + 3, 4) - 1), record, hasMoreIndicators);
    }

    private void ReadByTerminators(Text directory, Text data, FieldRecord record, bool hasMoreIndicators)
    {
        var entries = directory.Length / Iso2709.EntryLength;
        var found = data.Span.Count(Iso2709.FieldEnd) + (data.IsEmpty || data[^1] == Iso2709.FieldEnd ? 0 : 1);
        if (found != entries)
        {
            workspace.Reject(ProblemCode.BadDirectory, $"the directory lists {entries} fields, the record holds {found}, and the lengths do not fit");
            return;
        }

        workspace.Warn(ProblemCode.BadDirectory, "the directory's lengths or positions are wrong; the field terminators were followed");
        var contents = new Text[entries];
        for (var i = 0; i < entries; i++)
            data.Split([Iso2709.FieldEnd], out contents[i], out data);
        var places = PlacesOf(directory, entries);
        for (var i = 0; i < entries && !workspace.IsRejected; i++)
            ReadField(directory.Span.Slice(i * Iso2709.EntryLength, 3), contents[places[i]], record, hasMoreIndicators);
    }

    /// <summary>
    /// Which stored field each entry means. A directory may list fields in another order than they are stored; its positions are
    /// believed if they form one chain, as they do when they only count characters for bytes.
    /// </summary>
    private static int[] PlacesOf(Text directory, int entries)
    {
        var inOrder = Enumerable.Range(0, entries).ToArray();
        var byStart = inOrder.OrderBy(i => Iso2709.Number(directory, (i * Iso2709.EntryLength) + 7, 5)).ToArray();
        var places = new int[entries];
        for (int place = 0, next = 0; place < entries; place++)
        {
            var at = byStart[place] * Iso2709.EntryLength;
            if (Iso2709.Number(directory, at + 7, 5) != next)
                return inOrder;
            next += Iso2709.Number(directory, at + 3, 4);
            places[byStart[place]] = place;
        }

        return places;
    }

    private void ReadField(ReadOnlySpan<byte> tagText, Text content, FieldRecord record, bool hasMoreIndicators)
    {
        if (!FieldChecks.IsTag(tagText))
        {
            workspace.Reject(ProblemCode.BadDirectory, $"the directory has '{Text.Excerpt(tagText)}' where a tag should be");
            return;
        }

        var tag = new Tag(tagText);
        var bytes = content.Span;
        var at = bytes.Length > 2 && bytes[2] == Iso2709.Delimiter ? 2 : bytes.IndexOf(Iso2709.Delimiter);
        // Local fields such as Aleph's FMT are control fields too.
        if (tag.IsControl ? at != 2 && !(at == 3 && hasMoreIndicators) : at < 0 && bytes.Length > 0 && tagText.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            record.AddControlField(tag, content);
            return;
        }

        at = at < 0 ? bytes.Length : at;
        var first = at > 2 ? FieldChecks.CharacterLength(bytes[..at]) : Math.Min(at, 1);
        var second = at > 2 ? FieldChecks.CharacterLength(bytes[first..at]) : at - first;
        record.AddField(tag, FieldChecks.Indicator(bytes[..first], tag, workspace), FieldChecks.Indicator(bytes.Slice(first, second), tag, workspace));
        if (at > first + second)
        {
            if (hasMoreIndicators)
                workspace.Warn(ProblemCode.BadIndicator, "the record has more than two indicators; the further ones were left out");
            else
                record.AddSubfield(FieldChecks.Code(default, tag, workspace), content[(first + second)..at]);
        }

        while (at < bytes.Length)
        {
            var length = SubfieldLength(bytes[++at..]);
            var codeLength = length == 0 ? 0 : bytes[at] < 0x80 ? 1 : FieldChecks.CharacterLength(bytes.Slice(at, length));
            if (length > 0)
                record.AddSubfield(FieldChecks.Code(bytes.Slice(at, codeLength), tag, workspace), content.Slice(at + codeLength, length - codeLength));
            at += length;
        }
    }

    /// <summary>Between escape sequences, a delimiter before a blank or another escape is damage within the text and starts no subfield.</summary>
    private static int SubfieldLength(ReadOnlySpan<byte> rest)
    {
        const byte Escape = 0x1B;
        for (var at = 0; rest[at..].IndexOf(Iso2709.Delimiter) is >= 0 and var step; at++)
        {
            at += step;
            if (at + 1 == rest.Length || rest[at + 1] is not (Escape or (byte)' ') || !rest[..at].Contains(Escape))
                return at;
        }

        return rest.Length;
    }
}
