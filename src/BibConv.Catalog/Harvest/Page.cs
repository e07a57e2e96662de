using BibConv.Formats;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Catalog.Harvest;

/// <summary>One step of a harvest.</summary>
/// <param name="Name">Its name in reports.</param>
/// <param name="Answer">The server's answer; null if it held no records.</param>
/// <param name="Bookmark">Where to go on once this page is safe.</param>
/// <param name="Problem">What the user must hear of.</param>
internal sealed record Page(string Name, Response? Answer, string Bookmark = "", Finding? Problem = null)
{
    public Input ToInput() => new(Name, () => new MemoryStream(Answer!.Body, writable: false));

    /// <summary>Detection looks only at the head of an input, which a long run of deletions can fill.</summary>
    public Settings SettingsFor(Settings settings) =>
        settings.Options.From is null && Answer!.PayloadStart > OpenInput.HeadSize / 2
        && FormatRegistry.Detect(Answer.Body.AsSpan(Answer.PayloadStart, Math.Min(OpenInput.HeadSize, Answer.Body.Length - Answer.PayloadStart))) is { } format
            ? new Settings(settings.Options with { From = format.Name }, settings.Mappings)
            : settings;
}

/// <summary>Where records come from.</summary>
internal abstract record Source
{
    /// <summary>Says what is fetched, for people.</summary>
    public abstract string Name { get; }

    /// <summary>How its records are read.</summary>
    public ConversionOptions Reading { get; init; } = new();
}

/// <summary>A service that answers in pages.</summary>
internal abstract record PagedSource(Remote Remote) : Source
{
    /// <summary>The same question has the same key, so another question starts afresh. Stores keep it.</summary>
    public abstract (string Kind, string Name) BookmarkKey { get; }

    /// <summary>Fetches each page when it is asked for, going on from the bookmark of an earlier one.</summary>
    public abstract IEnumerable<Page> Pages(string? bookmark, Surroundings surroundings, CancellationToken cancellation);
}
