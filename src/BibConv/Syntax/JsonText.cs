using System.Buffers;
using System.Text.Json;

namespace BibConv.Syntax;

/// <summary>Writes and reads JSON strings in UTF-8. The escapes are those that Turtle and N-Triples know too.</summary>
internal static class JsonText
{
    public const int MaxDepth = 64;

    private static readonly SearchValues<byte> Special = SearchValues.Create([.. Enumerable.Range(0, 32).Select(b => (byte)b), .. "\"\\"u8, 0x7F]);

    /// <summary>Appends the text in quotation marks.</summary>
    public static void Quote(ReadOnlySpan<byte> text, ByteBuffer output)
    {
        output.Append((byte)'"');
        while (text.IndexOfAny(Special) is >= 0 and var at)
        {
            output.Append(text[..at]);
            var escape = (char)text[at] switch
            {
                '"' => "\\\""u8,
                '\\' => "\\\\"u8,
                '\n' => "\\n"u8,
                '\r' => "\\r"u8,
                '\t' => "\\t"u8,
                _ => "\\u"u8,
            };
            output.Append(escape);
            if (escape[1] == 'u')
                output.AppendHex(text[at], 4);
            text = text[(at + 1)..];
        }

        output.Append(text);
        output.Append((byte)'"');
    }

    /// <summary>The current string or property name of a reader over <paramref name="json"/>, without a copy unless it has escapes.</summary>
    public static Text Current(ref Utf8JsonReader reader, Text json, Arena arena)
    {
        if (!reader.ValueIsEscaped)
            return json.Slice((int)reader.TokenStartIndex + 1, reader.ValueSpan.Length);
        try
        {
            var length = reader.CopyString(arena.Allocate(reader.ValueSpan.Length, out var text));
            return text[..length];
        }
        catch (InvalidOperationException error)
        {
            throw new JsonException("A string has an escape that is no character.", error);
        }
    }
}
