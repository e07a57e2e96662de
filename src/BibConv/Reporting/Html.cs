using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace BibConv.Reporting;

/// <summary>Markup, written as an interpolated string. Every string in a hole is escaped, so text cannot become markup by mistake.</summary>
[InterpolatedStringHandler]
internal readonly struct Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder? _markup = new(literalLength + (16 * formattedCount));

    public static Html None => default;

    public static Html Of(Html html) => html;

    /// <summary>For our own constants, never for input.</summary>
    public static Html Verbatim(string markup)
    {
        var html = new Html(markup.Length, 0);
        html.AppendLiteral(markup);
        return html;
    }

    public static Html Each<T>(IEnumerable<T> items, Func<T, Html> show, string separator = "")
    {
        var (html, before) = (new Html(0, 1), "");
        foreach (var item in items)
        {
            html.AppendFormatted(before);
            html.AppendFormatted(show(item));
            before = separator;
        }

        return html;
    }

    public static Html If(bool condition, Html html) => condition ? html : None;

    public void AppendLiteral(string markup) => _markup!.Append(markup);

    public void AppendFormatted(Html html) => _markup!.Append(html._markup);

    public void AppendFormatted(long number) => _markup!.Append(number.ToString("N0", CultureInfo.InvariantCulture));

    /// <summary>Control characters and non-sort marks, which a browser would hide, are shown by a symbol.</summary>
    public void AppendFormatted(string? text)
    {
        foreach (var c in text ?? "")
        {
            _ = c switch
            {
                '&' => _markup!.Append("&amp;"),
                '<' => _markup!.Append("&lt;"),
                '>' => _markup!.Append("&gt;"),
                '"' => _markup!.Append("&quot;"),
                '\'' => _markup!.Append("&#39;"),
                '\u0098' => _markup!.Append('⌜'),
                '\u009C' => _markup!.Append('⌝'),
                < ' ' and not ('\n' or '\r' or '\t') => _markup!.Append((char)('␀' + c)),
                _ => _markup!.Append(c),
            };
        }
    }

    public byte[] ToUtf8() => Encoding.UTF8.GetBytes(ToString());

    public override string ToString() => _markup?.ToString() ?? "";
}
