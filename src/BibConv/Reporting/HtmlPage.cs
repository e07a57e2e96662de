namespace BibConv.Reporting;

/// <summary>The frame and the look that the report and the server's pages share. A page needs no other file.</summary>
internal static class HtmlPage
{
    private const string Style = """
        :root { color-scheme: light dark; --page: #f5f3ee; --card: #fff; --ink: #1f2430; --soft: #5d6472; --line: #dedad0; --accent: #1d5c8f;
          --good: #2c7a57; --ignored: #7d5a00; --ignored-bar: #dfa92c; --ignored-wash: #fdf0c8; --bad: #b02a25; --bad-wash: #fde0dc;
          --mono: ui-monospace, "Cascadia Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace }
        @media (prefers-color-scheme: dark) { :root { --page: #15181e; --card: #1e222b; --ink: #e6e8ec; --soft: #a0a7b5; --line: #353b48; --accent: #82b9e8;
          --good: #62c298; --ignored: #f0cb6e; --ignored-wash: #463a16; --bad: #ff9b92; --bad-wash: #502523 } }
        * { box-sizing: border-box }
        body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, "Segoe UI", Roboto, "Liberation Sans", sans-serif }
        .top { display: flex; flex-wrap: wrap; gap: .3rem 1rem; align-items: center; padding: .55rem 1.5rem; background: #1b2a41; color: #cfd8e6 }
        .top b, .top a { color: #fff; font: 700 1.2rem Georgia, "Liberation Serif", serif; text-decoration: none }
        main { max-width: 64rem; margin: 0 auto; padding: 1.5rem; display: grid; grid-template-columns: minmax(0, 1fr); gap: 1rem }
        h1 { margin: 0; font: 700 1.8rem/1.25 Georgia, "Liberation Serif", serif }
        h2 { margin: 0 0 .6rem; font-size: .78rem; letter-spacing: .07em; text-transform: uppercase; color: var(--soft) }
        p { margin: .4rem 0 }
        a { color: var(--accent) }
        :focus-visible { outline: 2px solid var(--accent); outline-offset: 1px }
        code { font: .88em var(--mono) }
        .text { white-space: pre-wrap; overflow-wrap: anywhere }
        .soft { color: var(--soft) }
        .card { min-width: 0; padding: 1rem 1.2rem; background: var(--card); border: 1px solid var(--line); border-radius: 8px }
        .pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)); gap: 1rem }
        .totals { display: flex; flex-wrap: wrap; gap: .4rem 1.6rem; margin: .7rem 0 0 }
        .totals dd { margin: 0; font-size: 1.45rem; font-weight: 600; font-variant-numeric: tabular-nums }
        .totals dt { color: var(--soft); font-size: .85rem }
        .key::before { content: ""; display: inline-block; width: .6em; height: .6em; margin-right: .4em; border-radius: 2px; background: var(--tone) }
        .stack { display: flex; height: .6rem; border-radius: 4px; overflow: hidden; background: var(--line) }
        .stack span, .bar { min-width: 3px; background: var(--tone) }
        .written, .carried { --tone: var(--good) } .rejected, .dropped { --tone: var(--bad) }
        .skipped, .ignored { --tone: var(--ignored-bar) } .deleted { --tone: var(--soft) }
        .bar { height: .8rem; border-radius: 0 3px 3px 0 }
        .scroll { overflow-x: auto }
        table { width: 100%; border-collapse: collapse; font-size: .92rem }
        th, td { padding: .25rem .9rem .25rem 0; text-align: left; vertical-align: top }
        table code { display: inline-block; width: max-content; max-width: 15rem }
        thead :is(th, td) { white-space: nowrap; color: var(--soft); font-weight: 400; font-size: .82rem; border-bottom: 1px solid var(--line) }
        tbody th { font-weight: 400 }
        .number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap }
        .chart td:nth-child(2) { width: 38%; vertical-align: middle }
        details + details { border-top: 1px solid var(--line) }
        details { padding: .35rem 0 }
        summary { cursor: pointer }
        .badge { padding: .05rem .55rem; border-radius: 1rem; font-size: .8rem; white-space: nowrap; background: var(--line) }
        .badge.error { color: var(--bad); background: var(--bad-wash) } .badge.warning { color: var(--ignored); background: var(--ignored-wash) }
        @media print { * { print-color-adjust: exact } }
        """;

    public static Html Of(string title, Html top, Html main, Html head = default) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{title} · bibconv</title>
        <link rel="icon" href="data:,">
        <style>
        {Html.Verbatim(Style)}
        </style>
        {head}
        </head>
        <body>
        <header class="top">{top}</header>
        <main>
        {main}
        </main>
        </body>
        </html>

        """;
}
