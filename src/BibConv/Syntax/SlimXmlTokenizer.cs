using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace BibConv.Syntax;

/// <summary>
/// Reads a regular MARCXML record straight from its bytes, several times as fast as <see cref="System.Xml.XmlReader"/>. It gives up on
/// anything unusual or wrong and reports nothing, so whatever it accepts, the general reader reads the same and without a warning.
/// </summary>
internal ref struct SlimXmlTokenizer(Text xml, FieldRecord record, Arena arena)
{
    /// <summary>What ends a run of plain text: markup, references, control characters, and the starts of <c>]]&gt;</c> and U+FFFF.</summary>
    private static readonly SearchValues<byte> NotPlain = SearchValues.Create([.. Enumerable.Range(0, 32).Select(b => (byte)b), .. "<&>"u8, 0xEF]);

    private static readonly SearchValues<byte> NameBytes = SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"u8);

    private readonly ReadOnlySpan<byte> _bytes = xml.Span;
    private ReadOnlySpan<byte> _prefix;
    private int _at;

    /// <summary>False leaves the record half filled. The text must be valid UTF-8.</summary>
    public bool TryRead()
    {
        if (!Skip("<"u8) || !ReadRecordTag())
            return false;
        while (Open())
        {
            if (!(Skip("datafield "u8) ? ReadDataField() : Skip("controlfield tag=\""u8) ? ReadControlField() : Skip("leader>"u8) && ReadLeader()))
                return false;
        }

        return Close("record>"u8) && _at == _bytes.Length && !record.Leader.IsEmpty;
    }

    private bool ReadRecordTag()
    {
        var name = ReadName(out var prefixLength);
        _prefix = name[..prefixLength];
        if (!name[prefixLength..].SequenceEqual("record"u8) || _prefix.StartsWith("xml"u8))
            return false;

        // Each of the usual attributes may come once; what they say does not matter.
        for (var seen = 0; !Skip(">"u8);)
        {
            if (!SkipBlanks())
                return false;
            name = ReadName(out prefixLength);
            var kind = name.SequenceEqual("type"u8) ? 1 : name.SequenceEqual("xmlns"u8) ? 2 : name.SequenceEqual("xmlns:xsi"u8) ? 4
                : name.SequenceEqual("xsi:schemaLocation"u8) ? 8 : !_prefix.IsEmpty && name.StartsWith("xmlns:"u8) && name[6..].SequenceEqual(_prefix[..^1]) ? 16 : 0;
            var length = Skip("=\""u8) ? _bytes[_at..].IndexOf((byte)'"') : -1;
            if (kind == 0 || (seen & kind) != 0 || length < 1 || _bytes.Slice(_at, length).ContainsAny(NotPlain)
                || (kind is 2 or 4 or 16 && _bytes.Slice(_at, length) is var space && space.StartsWith("http://www.w3.org/"u8) && !space.EndsWith("-instance"u8)))
            {
                return false;
            }

            (seen, _at) = (seen | kind, _at + length + 1);
        }

        return true;
    }

    private bool ReadLeader()
    {
        if (!record.Leader.IsEmpty || !ReadText(out var leader) || leader.Length != FieldRecord.LeaderLength || leader.Span.ContainsAnyExceptInRange((byte)' ', (byte)'~'))
            return false;
        record.Leader = leader;
        return Close("leader>"u8);
    }

    private bool ReadControlField()
    {
        if (!ReadTag(out var tag) || !tag.IsControl || !Skip(">"u8) || !ReadText(out var value))
            return false;
        record.AddControlField(tag, value);
        return Close("controlfield>"u8);
    }

    private bool ReadDataField()
    {
        Tag tag = default;
        byte first = 0, second = 0;
        // The attributes come in the schema's order, or in alphabetical order.
        var isRead = Skip("tag=\""u8)
            ? ReadTag(out tag) && Skip(" ind1=\""u8) && ReadCharacter(out first) && Skip(" ind2=\""u8) && ReadCharacter(out second)
            : Skip("ind1=\""u8) && ReadCharacter(out first) && Skip(" ind2=\""u8) && ReadCharacter(out second) && Skip(" tag=\""u8) && ReadTag(out tag);
        if (!isRead || !Skip(">"u8))
            return false;

        record.AddField(tag, first, second);
        for (ReadPlainSubfields(); Open(); ReadPlainSubfields())
        {
            if (!Skip("subfield code=\""u8) || !ReadCharacter(out var code) || code == ' ' || !Skip(">"u8) || !ReadText(out var value) || !Close("subfield>"u8))
                return false;
            record.AddSubfield(code, value);
        }

        return Close("datafield>"u8);
    }

    /// <summary>The innermost loop of a run: reads subfields as long as they have no prefix and no reference.</summary>
    private void ReadPlainSubfields()
    {
        const int Head = 19, Tail = 11;
        var bytes = _bytes;
        for (var at = _at; _prefix.IsEmpty; _at = at)
        {
            while (at < bytes.Length && bytes[at] is (byte)' ' or (byte)'\n')
                at++;
            var rest = bytes[at..];
            if (rest.Length < Head || !rest.StartsWith("<subfield code=\""u8) || !char.IsAsciiLetterOrDigit((char)rest[16]) || rest[17] != '"' || rest[18] != '>')
                break;
            var length = rest[Head..].IndexOfAny(NotPlain);
            if (length < 0 || !rest[(Head + length)..].StartsWith("</subfield>"u8))
                break;
            record.AddSubfield(rest[16], xml.Slice(at + Head, length));
            at += Head + length + Tail;
        }
    }

    /// <summary>Passes white space and the start of a start tag. False before an end tag, and before anything else.</summary>
    private bool Open()
    {
        SkipBlanks();
        if (_at + 1 >= _bytes.Length || _bytes[_at] != '<' || _bytes[_at + 1] == '/' || (!_prefix.IsEmpty && !_bytes[(_at + 1)..].StartsWith(_prefix)))
            return false;
        _at += 1 + _prefix.Length;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Close(ReadOnlySpan<byte> name) => Skip("</"u8) && (_prefix.IsEmpty || Skip(_prefix)) && Skip(name);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Skip(ReadOnlySpan<byte> expected)
    {
        if (!_bytes[_at..].StartsWith(expected))
            return false;
        _at += expected.Length;
        return true;
    }

    private bool SkipBlanks()
    {
        var bytes = _bytes;
        var (start, at) = (_at, _at);
        while (at < bytes.Length && bytes[at] is (byte)' ' or (byte)'\n' or (byte)'\r' or (byte)'\t')
            at++;
        return (_at = at) > start;
    }

    private ReadOnlySpan<byte> ReadName(out int prefixLength)
    {
        var rest = _bytes[_at..];
        var length = rest is [var first, ..] && char.IsAsciiLetter((char)first) ? Math.Max(0, rest.IndexOfAnyExcept(NameBytes)) : 0;
        prefixLength = length > 0 && rest[length] == ':' ? length + 1 : 0;
        if (prefixLength > 0)
            length = prefixLength + Math.Max(0, rest[prefixLength..].IndexOfAnyExcept(NameBytes));
        _at += length;
        return rest[..length];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ReadTag(out Tag tag)
    {
        var isTag = _at + 3 < _bytes.Length && FieldChecks.IsTag(_bytes.Slice(_at, 3)) && _bytes[_at + 3] == '"';
        tag = isTag ? new Tag(_bytes.Slice(_at, 3)) : default;
        _at += isTag ? 4 : 0;
        return isTag;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ReadCharacter(out byte character)
    {
        character = _at + 1 < _bytes.Length && _bytes[_at + 1] == '"' ? _bytes[_at] : (byte)0;
        _at += character == 0 ? 0 : 2;
        return FieldChecks.IsIndicator(character) && character is not ((byte)'<' or (byte)'&' or (byte)'"');
    }

    private bool ReadText(out Text text)
    {
        var length = _bytes[_at..].IndexOfAny(NotPlain);
        if (length < 0 || _bytes[_at + length] != '<')
            return ReadTextWithReferences(out text);
        text = xml.Slice(_at, length);
        _at += length;
        return true;
    }

    private bool ReadTextWithReferences(out Text text)
    {
        var result = arena.Begin();
        var isDone = false;
        while (_bytes[_at..].IndexOfAny(NotPlain) is >= 0 and var length)
        {
            result.Append(_bytes.Slice(_at, length));
            var rest = _bytes[(_at += length)..];
            var (point, width) = rest[0] == '&' ? XmlText.ReadReference(rest) : (0, 0);
            if (width > 0 && XmlText.IsAllowed(point))
            {
                result.Append(new Rune(point));
            }
            else if (rest[0] is (byte)'<' or (byte)'&' or (byte)'\r' || XmlText.ForbiddenLength(rest) > 0 || _bytes[..(_at + 1)].EndsWith("]]>"u8))
            {
                isDone = rest[0] == '<';
                break;
            }
            else
            {
                result.Append(rest[..(width = 1)]);
            }

            _at += width;
        }

        text = result.End();
        return isDone;
    }
}
