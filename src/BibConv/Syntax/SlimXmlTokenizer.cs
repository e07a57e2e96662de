using System.Runtime.CompilerServices;
using System.Text;

namespace BibConv.Syntax;

/// <summary>
/// Reads a regular MARCXML record straight from its bytes, several times as fast as <see cref="System.Xml.XmlReader"/>. It gives up on
/// anything unusual or wrong and reports nothing, so whatever it accepts, the general reader reads the same and without a warning.
/// </summary>
internal ref struct SlimXmlTokenizer(Text xml, FieldRecord record, Arena arena)
{
    private readonly ReadOnlySpan<byte> _bytes = xml.Span;
    private ReadOnlySpan<byte> _prefix;
    private int _at;

    /// <summary>False leaves the record half filled. The text must be valid UTF-8.</summary>
    public bool TryRead()
    {
        if (!Skip("<"u8) || !ReadRecordTag())
            return false;
        for (ReadPlainFields(); Open(); ReadPlainFields())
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
            if (kind == 0 || (seen & kind) != 0 || length < 1 || PlainLength(_bytes[_at..]) < length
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
        return ReadSubfields();
    }

    private bool ReadSubfields()
    {
        while (Open())
        {
            if (!Skip("subfield code=\""u8) || !ReadCharacter(out var code) || code == ' ' || !Skip(">"u8) || !ReadText(out var value) || !Close("subfield>"u8))
                return false;
            record.AddSubfield(code, value);
        }

        return Close("datafield>"u8);
    }

    /// <summary>The innermost loop of a run: reads fields as long as they have no prefix, and their attributes in the schema's order.</summary>
    private void ReadPlainFields()
    {
        const int Head = 39, End = 12;
        if (!_prefix.IsEmpty)
            return;
        for (var rest = _bytes[_at..]; ; _at = _bytes.Length - rest.Length)
        {
            rest = AfterBlanks(rest);
            if (rest.Length < Head || !rest.StartsWith("<datafield tag=\""u8) || !rest[19..].StartsWith("\" ind1=\""u8) || !rest[28..].StartsWith("\" ind2=\""u8)
                || !rest[37..].StartsWith("\">"u8) || !(IsPlainCode(rest[16]) & IsPlainCode(rest[17]) & IsPlainCode(rest[18]) & IsPlainIndicator(rest[27]) & IsPlainIndicator(rest[36])))
            {
                return;
            }

            record.AddField(new Tag(rest.Slice(16, 3)), rest[27], rest[36]);
            rest = ReadPlainSubfields(rest[Head..]);
            if (rest.StartsWith("</datafield>"u8))
            {
                rest = rest[End..];
                continue;
            }

            // A field that cannot be read leaves no way on, so that the record fails.
            _at = _bytes.Length - rest.Length;
            rest = ReadSubfields() ? _bytes[_at..] : default;
        }
    }

    /// <summary>Reads subfields as long as they have no reference, and returns the rest without its leading white space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ReadOnlySpan<byte> ReadPlainSubfields(ReadOnlySpan<byte> rest)
    {
        const int Head = 19, End = 11;
        while (true)
        {
            rest = AfterBlanks(rest);
            if (rest.Length < Head || !rest.StartsWith("<subfield code=\""u8) || !IsPlainCode(rest[16]) || rest[17] != '"' || rest[18] != '>')
                return rest;
            var length = PlainLength(rest[Head..]);
            var after = rest[(Head + length)..];
            if (!after.StartsWith("</subfield>"u8))
                return rest;
            record.AddSubfield(rest[16], xml.Slice(_bytes.Length - rest.Length + Head, length));
            rest = after[End..];
        }
    }

    /// <summary>Passes white space, and the two commonest indentations without a loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<byte> AfterBlanks(ReadOnlySpan<byte> bytes)
    {
        if (bytes.StartsWith("\n    <"u8))
            return bytes[5..];
        if (bytes.StartsWith("\n  <"u8))
            return bytes[3..];
        var at = 0;
        while (at < bytes.Length && (char)bytes[at] is ' ' or '\n' or '\r' or '\t')
            at++;
        return bytes[at..];
    }

    /// <summary>The length of the text up to markup, a reference, a control character, or the start of <c>]]&gt;</c> or U+FFFF.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PlainLength(ReadOnlySpan<byte> bytes) => Window.LengthUpTo<XmlText.Markup>(bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlainCode(byte code) => ((uint)(code - '0') <= 9) | ((uint)((code | 0x20) - 'a') < 26);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlainIndicator(byte indicator) => (indicator == ' ') | IsPlainCode(indicator);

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
        var length = rest is [var first, ..] && char.IsAsciiLetter((char)first) ? NameLength(rest) : 0;
        prefixLength = length > 0 && rest[length] == ':' ? length + 1 : 0;
        if (prefixLength > 0)
            length = prefixLength + NameLength(rest[prefixLength..]);
        _at += length;
        return rest[..length];
    }

    /// <summary>0 if the name runs to the end.</summary>
    private static int NameLength(ReadOnlySpan<byte> bytes)
    {
        var length = 0;
        while (length < bytes.Length && (IsPlainCode(bytes[length]) || bytes[length] == '_'))
            length++;
        return length < bytes.Length ? length : 0;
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
        var length = PlainLength(_bytes[_at..]);
        if (_at + length == _bytes.Length || _bytes[_at + length] != '<')
            return ReadTextWithReferences(out text);
        text = xml.Slice(_at, length);
        _at += length;
        return true;
    }

    private bool ReadTextWithReferences(out Text text)
    {
        var result = arena.Begin();
        var isDone = false;
        while (PlainLength(_bytes[_at..]) is var length && _at + length < _bytes.Length)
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
