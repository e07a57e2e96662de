using System.Text;
using System.Text.RegularExpressions;
using BibConv.Syntax;

namespace BibConv.Xslt;

/// <summary>A serialized result as a row of tokens. White space between tags is none, and <c>&lt;a/&gt;</c> is two, like <c>&lt;a&gt;&lt;/a&gt;</c>.</summary>
internal sealed partial class Markup
{
    private static readonly HashSet<string> VoidElements = new(StringComparer.OrdinalIgnoreCase)
    {
        "area", "base", "basefont", "br", "col", "embed", "frame", "hr", "img", "input", "isindex", "link", "meta", "param", "source", "track", "wbr",
    };

    private readonly List<Token> _tokens = [];

    public Markup(byte[] bytes, bool isHtml)
    {
        Bytes = bytes;
        var at = 0;
        for (; XmlTag.Find(bytes, at, out var tag) == XmlScan.Found; at = tag.End)
        {
            AddText(at, tag.Start);
            var content = tag.IsEnd ? tag.Name : bytes.AsSpan(tag.Start..tag.End).TrimEnd(" />"u8);
            var opens = tag.IsStart && !(isHtml && VoidElements.Contains(Encoding.Latin1.GetString(tag.Name)));
            _tokens.Add(new Token(tag.Start, tag.End, opens ? 1 : tag.IsEnd ? -1 : 0, new Text(bytes, tag.Start + (tag.IsEnd ? 2 : 0), content.Length)));
            if (opens && tag.IsEmptyElement)
                _tokens.Add(new Token(tag.End, tag.End, -1, new Text(bytes, tag.Start + 1, tag.Name.Length)));
        }

        AddText(at, bytes.Length);
        var depth = 0;
        foreach (var token in _tokens)
            Roots += (depth += token.Step) == 1 && token.Step == 1 ? 1 : 0;
    }

    public byte[] Bytes { get; }

    /// <summary>The number of elements at the top.</summary>
    public int Roots { get; }

    /// <summary>Where the XML declaration and the document type end.</summary>
    public int PrologLength => _tokens.TakeWhile(token => token.Content.StartsWith("<?xml "u8) || token.Content.StartsWith("<!DOCTYPE"u8) || token.Content.Is("\uFEFF"u8)).LastOrDefault().End;

    /// <summary>The names and namespace declarations of the elements that are open at an offset: all that content there depends on.</summary>
    public string ContextAt(int offset)
    {
        var open = new Stack<string>();
        foreach (var token in _tokens.TakeWhile(token => token.End <= offset))
        {
            if (token.Step > 0)
                open.Push(string.Join(' ', NameOrNamespace().Matches(Encoding.Latin1.GetString(token.Content)).Select(match => match.Value).Order(StringComparer.Ordinal)));
            else if (token.Step < 0)
                open.TryPop(out _);
        }

        return string.Concat(open.Reverse());
    }

    public bool IsSameAs(Markup other) => _tokens.Count == other._tokens.Count && CommonStart(other) == _tokens.Count;

    /// <summary>The one run of whole elements that this holds beyond <paramref name="frame"/>; null if they differ in another way.</summary>
    public Range? Beyond(Markup frame)
    {
        var extra = _tokens.Count - frame._tokens.Count;
        var commonEnd = 0;
        while (extra > 0 && commonEnd < frame._tokens.Count && _tokens[^(commonEnd + 1)].Is(frame._tokens[^(commonEnd + 1)]))
            commonEnd++;
        for (var first = CommonStart(frame); extra > 0 && first >= frame._tokens.Count - commonEnd; first--)
        {
            if (first > 0 && IsBalanced(first, extra) && first + extra < _tokens.Count)
                return Between(first - 1, first + extra);
        }

        return null;
    }

    /// <summary>The content of the root element, or of an HTML page's body; null if there is none.</summary>
    public Range? Content(bool isHtml)
    {
        var open = _tokens.FindIndex(token => token.Step > 0 && (!isHtml || token.Content.StartsWith("<body"u8) || token.Content.StartsWith("<BODY"u8)));
        var close = _tokens.FindLastIndex(token => token.Step < 0 && (!isHtml || Ascii.EqualsIgnoreCase(token.Content, "body"u8)));
        return open < 0 || close <= open + 1 ? null : Between(open, close);
    }

    [GeneratedRegex("""^<\S+|(?<=\s)xmlns(:[^=\s]+)?="[^"]*["]""")]
    private static partial Regex NameOrNamespace();

    /// <summary>The white space of one side belongs to the content, so that joined contents are spaced as within one result.</summary>
    private Range Between(int before, int after) =>
        _tokens[before].End..(_tokens[before].End < _tokens[before + 1].Start ? _tokens[after - 1].End : _tokens[after].Start);

    private int CommonStart(Markup other) => _tokens.Zip(other._tokens).TakeWhile(pair => pair.First.Is(pair.Second)).Count();

    private bool IsBalanced(int first, int count)
    {
        var depth = 0;
        for (var i = first; i < first + count && depth >= 0; i++)
            depth += _tokens[i].Step;
        return depth == 0;
    }

    private void AddText(int start, int end)
    {
        if (Bytes.AsSpan(start..end).ContainsAnyExcept(" \t\r\n"u8))
            _tokens.Add(new Token(start, end, 0, new Text(Bytes, start, end - start)));
    }

    /// <summary>A tag, comment or text. <c>Step</c> is what it adds to the depth, and <c>Content</c> what is compared.</summary>
    private readonly record struct Token(int Start, int End, int Step, Text Content)
    {
        public bool Is(Token other) => Step == other.Step && Content.Span.SequenceEqual(other.Content.Span);
    }
}
