using BibConv.Formats;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Web.Http;
using BibConv.Web.Resources;

namespace BibConv.Web.Converting;

/// <summary>The page at <c>/</c>. <c>Assets/workbench.js</c> sends its input to <see cref="WorkbenchResult"/>.</summary>
internal static class WorkbenchPage
{
    private static readonly (string File, string Label, string To)[] Examples =
    [
        ("volume.line", "MARC 21", "oai_dc"), ("volume.pica3", "PICA3", "marc-line"), ("book.ttl", "Turtle", "marc-line"),
        ("book.dc", "oai_dc", "turtle"), ("damaged.mrk", "With problems", "marcxml"),
    ];

    private static readonly string[] Dialects = ["dnb", "k10plus", "gbv-2008"];

    public static bool HasExample(string file) => Array.Exists(Examples, example => example.File == file);

    public static Html Of(ServerOptions options) => HtmlPage.Of(
        "Workbench",
        $"<a href='./'>bibconv</a><span>Workbench: see what a conversion keeps, and what it does not</span>{Html.If(options.Store is not null, ResourceRoute.LookupForm("./"))}",
        $"""
        <form class="card" id="bench">
        <div class="controls">
          <label for="input" class="heading">Records</label>
          <span class="examples" role="group" aria-label="Examples"><span class="soft">Examples:</span>
          {Html.Each(Examples, example => $"<button type='button' data-example='{example.File}' data-to='{example.To}'>{example.Label}</button>", " ")}</span>
          <button type="button" id="open" class="apart" accesskey="o">Open a file…</button><input type="file" id="file" hidden>
        </div>
        <textarea id="input" rows="5" wrap="off" spellcheck="false" autofocus accesskey="r" placeholder="Paste or type records here, or drop a file on the page"></textarea>
        <div class="controls">
          <label>From <select name="from"><option value="">detect</option>{Formats(MediaTypes.Writable.Where(format => format.CanRead), null)}</select></label>
          <label>To <select name="to" accesskey="t">{Formats(MediaTypes.Writable, FormatRegistry.Writer("turtle", null))}</select></label>
          <label>PICA dialect <select name="dialect"><option value="">{options.Conversion.Dialect ?? "detect"}</option>{Html.Each(Dialects, dialect => $"<option>{dialect}</option>")}</select></label>
          <button class="primary apart">Convert <kbd>Ctrl+Enter</kbd></button>
          <button type="button" id="download" disabled>Download <kbd>Ctrl+S</kbd></button>
        </div>
        </form>
        <noscript><p class="card">The workbench needs JavaScript.</p></noscript>
        <p id="failure" class="card text" role="alert" hidden></p>
        <p id="spoken" role="status"></p>
        <div id="outcome"></div>
        <div id="welcome" class="card soft">
          <p>Source and result appear here side by side, as you type.</p>
          <p><span class="legend dropped">Dropped</span> values have no mapping, or no place in the target.
          <span class="legend ignored">Ignored</span> ones are left out on purpose, and the mapping table says why.</p>
        </div>
        """,
        $"{Asset.Style}<script src='workbench.js' defer></script>");

    private static Html Formats(IEnumerable<Format> formats, Format? chosen) => Html.Each(formats.GroupBy(format => format.Family), family => $"""
        <optgroup label="{family.Key.Name}">{Html.Each(family, format =>
            $"<option title='{format.Description}' data-extension='{MediaTypes.ExtensionOf(format)}'{Html.If(format == chosen, $" selected")}>{format.Name}</option>")}</optgroup>
        """);
}
