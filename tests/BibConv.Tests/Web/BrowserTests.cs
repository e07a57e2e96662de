using PuppeteerSharp;

namespace BibConv.Tests.Web;

/// <summary>Drives the workbench in headless Chromium. One visit covers it all, because starting the browser is what takes the time.</summary>
[Collection(nameof(Shelf))]
public class BrowserTests(Shelf shelf)
{
    private const int Patience = 120_000;

    [SkippableFact]
    public async Task Workbench_FromExampleToDownload()
    {
        using var folder = new TempFolder();
        await using var browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = Repository.Tool("chromium-headless-shell"),
            HeadlessMode = HeadlessMode.Shell,
            UserDataDir = folder["profile"],
            Timeout = Patience,
            DefaultViewport = new() { Width = 1280, Height = 900 },
            // The sandbox does not start for root, as whom containers run.
            Args = ["--no-sandbox", "--no-proxy-server"],
        });
        var page = await browser.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = Patience;
        var (home, surprises) = (shelf.Server.Client.BaseAddress!.ToString(), new System.Collections.Concurrent.ConcurrentQueue<string>());
        page.PageError += (_, error) => surprises.Enqueue(error.Message);
        page.Request += (_, sent) =>
        {
            if (!sent.Request.Url.Contains(home) && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal))
                surprises.Enqueue(sent.Request.Url);
        };
        await page.GoToAsync(home);

        await TryTheExamples(page);
        await TypeAwkwardRecord(page);
        await OpenBinaryFileAndDownload(page, folder);
        await DropSomethingElse(page);

        Assert.Empty(surprises);
    }

    private static async Task TryTheExamples(IPage page)
    {
        (string File, string Result, string Mark)[] examples =
        [
            ("volume.line", "<dc:title>Brücken am Niederrhein", "$a Lesebändchen fehlt"), ("volume.pica3", "Fähren am Niederrhein", "Rückfrage beim Verlag läuft"),
            ("book.ttl", "$a Größe & Maß", "\"Regal A 12\""), ("book.dc", "dc:title \"Größe & Maß\"", "Geschenk"),
        ];
        foreach (var example in examples)
        {
            await page.FocusAsync($"[data-example='{example.File}']");
            await page.Keyboard.PressAsync("Enter");
            await Await(page, "#result", example.Result);
            Assert.Contains(example.Mark, await Texts(page, "#source mark"));
            Assert.Empty(await Texts(page, "#problems .badge"));
        }

        await page.ClickAsync("[data-example='damaged.mrk']");
        await Await(page, "#summary", "1 rejected");
        Assert.Equal(["error", "warning"], (await Texts(page, "#problems .badge")).Distinct());
    }

    private static async Task TypeAwkwardRecord(IPage page)
    {
        await page.EvaluateExpressionAsync("input.focus(); input.select()");
        await page.Keyboard.SendCharacterAsync(Shelf.AwkwardRecord);
        await Await(page, "#source", "zweite Zeile");
        await page.SelectAsync("[name=to]", "csv");
        await Await(page, "#result", Shelf.Awkward.Replace("\"", "\"\""));

        Assert.Contains($"$a {Shelf.Awkward}", await Texts(page, "#source td"));
        Assert.Contains($"$x {Shelf.Awkward}", await Texts(page, "#source mark.dropped"));
        Assert.Empty(await Texts(page, "body script, body img"));
        Assert.True(await page.EvaluateExpressionAsync<bool>("""
            (([left, right]) => left.right < right.left && Math.abs(left.top - right.top) < 5)([...document.querySelectorAll(".pane")].map(pane => pane.getBoundingClientRect()))
            """));
    }

    private static async Task OpenBinaryFileAndDownload(IPage page, TempFolder folder)
    {
        var file = Repository.Fixture("marc8.mrc");
        var expected = Conversion.OfFile(file, "mrk");
        await page.SelectAsync("[name=to]", "mrk");
        await (await page.QuerySelectorAsync("#file")).UploadFileAsync(file);
        await Await(page, "#result", expected.Text);

        await page.Client.SendAsync("Page.setDownloadBehavior", new Dictionary<string, string> { ["behavior"] = "allow", ["downloadPath"] = folder.Path });
        await page.Keyboard.DownAsync("Control");
        await page.Keyboard.PressAsync("s");
        await page.Keyboard.UpAsync("Control");
        var saved = new FileInfo(folder["marc8.mrk"]);
        for (var waited = 0; saved is not { Exists: true, Length: > 0 } && waited < Patience; waited += 50, saved.Refresh())
            await Task.Delay(50);

        Assert.Equal(expected.Bytes, await File.ReadAllBytesAsync(saved.FullName));
    }

    private static async Task DropSomethingElse(IPage page)
    {
        await page.EvaluateExpressionAsync("""
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File(["<script>alert(1)</script>"], "letter.txt"));
            document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
            """);
        await Await(page, "#failure:not([hidden])", "the format is unknown");

        Assert.Empty(await Texts(page, "#result, #download:enabled, body script"));
    }

    private static Task<string[]> Texts(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(element => element.textContent)", selector);

    private static async Task Await(IPage page, string selector, string text)
    {
        for (var waited = 0; !(await Texts(page, selector)).Any(found => found.Contains(text)); waited += 50)
        {
            if (waited > Patience / 4)
                Assert.Fail($"{selector} lacks '{text}'; the page shows: {string.Concat(await Texts(page, "#failure, #outcome"))}");
            await Task.Delay(50);
        }
    }
}
