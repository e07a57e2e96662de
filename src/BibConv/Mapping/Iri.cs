using System.Globalization;
using System.Text;

namespace BibConv.Mapping;

/// <summary>An absolute IRI that every RDF syntax can hold without escaping. <c>TryCreate</c> is the only way to get one.</summary>
internal readonly struct Iri
{
    /// <summary>Where each byte may stand without an escape.</summary>
    private static readonly Use[] Uses = Classify();

    private Iri(Text text) => Text = text;

    [Flags]
    private enum Use : byte
    {
        Scheme = 1,
        Name = 2,
        Host = 4,
        Segment = 8,
        Anywhere = 16,
    }

    public Text Text { get; }

    /// <summary>
    /// Trims the text and percent-encodes what an IRI may not hold; a host with umlauts becomes Punycode. Fails if there is
    /// no scheme or no usable host. The caller can tell a repair by comparing <see cref="Text"/>.
    /// </summary>
    public static bool TryCreate(Text text, Arena arena, out Iri iri)
    {
        iri = default;
        text = text.Trim();
        var colon = text.IndexOf((byte)':');
        if (colon < 2 || !AllMay(text[..colon], Use.Scheme) || !char.IsAsciiLetter((char)text[0]) || colon + 1 == text.Length)
            return false;

        var head = text[..(colon + 1)];
        var rest = text[(colon + 1)..];
        if (rest.StartsWith("//"u8))
        {
            var length = rest.Span[2..].IndexOfAny("/?#"u8) is >= 0 and var end ? end : rest.Length - 2;
            var host = rest.Slice(2, length);
            if (!TryHost(host, arena, out var ascii) && !(host.IsEmpty && head.Is("file:"u8)))
                return false;
            head = ascii.Length == host.Length ? text[..(colon + 3 + length)] : arena.Concat(head, "//"u8, ascii);
            rest = rest[(2 + length)..];
        }
        else if (head.StartsWith("http"u8) || head.Is("ftp:"u8) || text.Span[..colon].Contains((byte)'.') || rest[0] == ' ')
        {
            // "http:/x", "www.example.org:8080" and "Note: see there" only look like IRIs.
            return false;
        }

        iri = new Iri(head.Length + rest.Length == text.Length && AllMay(rest, Use.Anywhere) ? text : Encode(head, rest, arena));
        return true;
    }

    /// <summary>For the IRIs of tables and options.</summary>
    public static bool TryCreate(string text, out Iri iri) => TryCreate(Text.From(text), new Arena(64), out iri) && iri.ToString() == text;

    /// <summary>Percent-encodes an id or code so that it stays one path segment.</summary>
    public static Text Segment(Text id, Arena arena)
    {
        var isDots = id.Is("."u8) || id.Is(".."u8);
        if (!isDots && AllMay(id, Use.Segment))
            return id;
        var result = arena.Begin();
        foreach (var b in id.Span)
            AppendByte(result, b, AllMay([b], Use.Segment) && !isDots);
        return result.End();
    }

    /// <summary>Makes <c>http</c> and <c>https</c> compare equal.</summary>
    public static Text WithoutScheme(Text iri) => iri.StartsWith("https:"u8) ? iri[6..] : iri.StartsWith("http:"u8) ? iri[5..] : iri;

    public static Text Unescape(Text text, Arena arena) => text.Contains("%"u8) ? arena.Copy(Uri.UnescapeDataString(text.ToString())) : text;

    public override string ToString() => Text.ToString();

    private static bool AllMay(ReadOnlySpan<byte> text, Use use)
    {
        var uses = Uses;
        foreach (var b in text)
            use &= uses[b];
        return use != 0;
    }

    private static Use[] Classify()
    {
        var uses = new Use[256];
        Allow("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-.", Use.Scheme | Use.Name | Use.Host | Use.Segment | Use.Anywhere);
        Allow("_", Use.Name);
        Allow("_~", Use.Segment);
        Allow("_~:@[]", Use.Host);
        Allow("+", Use.Scheme);
        Allow("_~:/?@!$&'()*+,;=", Use.Anywhere);
        return uses;

        void Allow(string characters, Use use)
        {
            foreach (var character in characters)
                uses[character] |= use;
        }
    }

    private static bool TryHost(Text host, Arena arena, out Text ascii)
    {
        ascii = host;
        if (!Ascii.IsValid(host.Span))
        {
            try
            {
                ascii = arena.Copy(new IdnMapping().GetAscii(new Normalizer(UnicodeForm.Nfc, arena).Apply(host).ToString()));
            }
            catch (ArgumentException)
            {
                return false;
            }
        }

        // Plain names are the rule; for ports, addresses and the like, the platform knows what parsers accept.
        var span = ascii.Span;
        return !span.IsEmpty && AllMay(span, Use.Host)
            && ((AllMay(span, Use.Name) && char.IsAsciiLetterOrDigit((char)span[0]) && span.IndexOf(".."u8) < 0)
                || Uri.TryCreate($"http://{ascii}/", UriKind.Absolute, out _));
    }

    private static Text Encode(Text head, Text rest, Arena arena)
    {
        var result = arena.Begin();
        result.Append(head);
        var span = rest.Span;
        var fragment = span.IndexOf((byte)'#');
        for (var i = 0; i < span.Length; i++)
        {
            var isEscape = span[i] == '%' && i + 2 < span.Length && char.IsAsciiHexDigit((char)span[i + 1]) && char.IsAsciiHexDigit((char)span[i + 2]);
            AppendByte(result, span[i], AllMay([span[i]], Use.Anywhere) || isEscape || i == fragment);
        }

        return result.End();
    }

    private static void AppendByte(ByteBuffer result, byte b, bool isPlain)
    {
        result.Append(isPlain ? b : (byte)'%');
        if (!isPlain)
            result.AppendHex(b, 2);
    }

    /// <summary>An IRI with a place for a <see cref="Segment"/>. Where that place is in the path, one check serves for every id.</summary>
    internal sealed class Pattern(Text prefix, Text suffix = default)
    {
        private readonly bool _takesAny = prefix.Split(":"u8, out _, out var rest) && rest.StartsWith("//"u8) && rest[2..].Contains("/"u8)
            && TryCreate(prefix.ToString(), out _) && TryCreate($"{prefix}{suffix}", out _);

        public bool TryFill(Text segment, Arena arena, out Iri iri)
        {
            var text = segment.IsEmpty && suffix.IsEmpty ? prefix : arena.Concat(prefix, segment, suffix);
            iri = new Iri(text);
            return _takesAny || TryCreate(text, arena, out iri);
        }
    }
}
