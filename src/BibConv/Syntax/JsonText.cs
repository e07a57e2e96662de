using System.Runtime.CompilerServices;
using System.Text.Json;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Syntax;

/// <summary>Writes and reads JSON strings in UTF-8. The escapes are those that Turtle and N-Triples know too.</summary>
internal static class JsonText
{
    public const int MaxDepth = 64;

    /// <summary>Appends the text in quotation marks.</summary>
    public static void Quote(Text text, ByteBuffer output)
    {
        if (Window.LengthUpTo<Special>(text) < text.Length)
            Quote(text.Span, output);
        else
            output.Append((byte)'"', text, (byte)'"');
    }

    public static void Quote(ReadOnlySpan<byte> text, ByteBuffer output)
    {
        output.Append((byte)'"');
        while (Window.LengthUpTo<Special>(text) is var at && at < text.Length)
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

    /// <summary>Escapes control characters that stand raw inside strings, with a warning. JSON whose quotation marks do not pair up is left as it is.</summary>
    public static Text EscapeControls(Text json, Workspace workspace)
    {
        var bytes = json.Span;
        if (!bytes.ContainsAnyInRange((byte)0, (byte)0x1F))
            return json;
        var result = workspace.Arena.Begin();
        var (isInString, copied) = (false, 0);
        for (var at = 0; at < bytes.Length && Window.LengthUpTo<Special>(bytes[at..]) is var step && at + step < bytes.Length; at++)
        {
            var b = bytes[at += step];
            (isInString, at) = (isInString != (b == '"'), b == '\\' ? at + 1 : at);
            if (!isInString || b >= ' ')
                continue;
            result.Append(bytes[copied..at]);
            result.Append("\\u"u8);
            result.AppendHex(b, 4);
            copied = at + 1;
        }

        result.Append(copied == 0 ? default : bytes[copied..]);
        var escaped = result.End();
        if (copied == 0 || isInString)
            return json;
        workspace.Warn(ProblemCode.ControlCharacter, "a string holds a control character that is not escaped; it was kept");
        return escaped;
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

    private readonly struct Special : IByteClass
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Window In(Window window) => window.Below(0x20) | window.Equal((byte)'"') | window.Equal((byte)'\\') | window.Equal(0x7F);
    }
}
