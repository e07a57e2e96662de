using BibConv.Catalog.Store;
using BibConv.Formats;
using BibConv.Mapping;
using BibConv.Model;
using BibConv.Pipeline;
using BibConv.Reporting;
using BibConv.Web.Http;
using Microsoft.AspNetCore.Http;

namespace BibConv.Web.Resources;

/// <summary>A stored record for people: its description, the wholes above it, the volumes below it, and its fields as delivered.</summary>
internal sealed class RecordPage(StoreReader store, Settings settings)
{
    private const string Root = "../../";
    private const int PartsPerPage = 100;

    private readonly Dictionary<Reading, Describer> _describers = [];
    private readonly IriTable _iris = new(settings.Mappings, "dnb", settings.Options);

    public Html Of(StoredRecord record, int page)
    {
        var describer = Describe(record) ?? throw new Refusal(StatusCodes.Status406NotAcceptable, $"the record {record.Key} cannot be described; ?format={record.Reading.Format} gives its fields");
        var description = describer.Description;
        var (title, level) = (Citation.Title(description), description.Level.ToString().Replace('-', ' '));
        var (facts, listing) = (Citation.Facts(description), new Listing(null).Of(describer.Record!));
        // Describing other records reuses the description, so all that this one says is taken first.
        var wholes = description.Statements.ToArray().Where(statement => statement.Element == Elements.PartOf && !statement.IsTwin).Select(WholeOf).ToList();
        return HtmlPage.Of(
            title,
            $"<a href='{Root}'>bibconv</a>{ResourceRoute.LookupForm(Root, record.Key.Catalogue)}",
            $"""
            <div><p class="soft"><span class="badge">{level}</span> <code>{record.Key.ToString()}</code></p><h1 class="text">{title}</h1></div>
            {Html.If(wholes.Count > 0, $"<section class='card' id='wholes'><h2>Part of</h2><ul class='links'>{Html.Each(wholes, Show)}</ul></section>")}
            {Html.If(facts.Count > 0, $"<section class='card' id='description'><h2>Description</h2><dl class='facts'>{Html.Each(facts, Show)}</dl></section>")}
            {Volumes(record.Key, page)}
            <section class="card"><h2>As delivered <code>{record.Reading.Format}</code></h2><div class="scroll">{listing}</div></section>
            <section class="card"><h2>Other formats</h2>{Html.Each(MediaTypes.Writable, format => $"<a class='chip' href='?format={format.Name}' title='{format.Description}'>{format.Name}</a>", " ")}</section>
            """,
            $"{Asset.Style}<link rel='alternate' type='text/turtle' href='?format=turtle'>");
    }

    private static Html Show(IGrouping<string, Html> fact) => $"<dt>{fact.Key}</dt><dd>{Html.Each(fact, value => $"<div class='text'>{value}</div>")}</dd>";

    private Whole WholeOf(Statement link)
    {
        var (description, name) = (link.Owner, Citation.Plain(link, Parts.Name, Parts.Title));
        var id = _iris.ChooseLink(link) is { } chosen ? QualifiedId.OfLink(chosen.Text.Trim(), description) : default;
        id = id.IsIri ? _iris.RecordOf(id.Id, description.Arena) : id;
        return new Whole(id.Id.IsEmpty ? null : new RecordKey(id.Isil.ToString(), id.Id.ToString()), name, Citation.Plain(link, Parts.Numbering));
    }

    private Html Show(Whole whole)
    {
        var stored = whole.Key is { } key ? store.Find(key) : null;
        var absence = whole.Key is null ? null : $"{whole.Key} is {(stored is null ? "not in the store" : "deleted")}";
        var target = stored is { IsDeleted: false } ? Link(stored, isPart: false) : Html.Of($"<span class='text'>{whole.Name}</span> <span class='soft'>{absence}</span>");
        return $"<li>{target}{Html.If(whole.Numbering.Length > 0, $" ; {whole.Numbering}")}</li>";
    }

    private Html Volumes(RecordKey whole, int page)
    {
        var before = (page - 1) * PartsPerPage;
        var keys = store.PartsOf(whole).Distinct().Skip(before).Take(PartsPerPage + 1).ToList();
        if (keys.Count == 0)
            return page == 1 ? Html.None : throw new Refusal(StatusCodes.Status404NotFound, $"the volumes of {whole} have no page {page}");
        return $"""
            <section class="card" id="parts"><h2>Volumes and parts</h2>
            <ul class="links">{Html.Each(keys.Take(PartsPerPage), key => $"<li>{Link(store.Find(key)!, isPart: true)}</li>", "\n")}</ul>
            {Html.If(page > 1, PageLink(page - 1, "prev", "Earlier"))} {Html.If(keys.Count > PartsPerPage, PageLink(page + 1, "next", "Later"))}
            </section>
            """;

        static Html PageLink(int page, string relation, string label) => $"<a class='chip' rel='{relation}' href='{$"?page={page}"}#parts'>{label}</a>";
    }

    private Html Link(StoredRecord record, bool isPart)
    {
        var description = Describe(record)?.Description;
        var year = isPart && description?.Find(Elements.Publication) is { } publication ? Citation.Plain(publication, Parts.Date) : null;
        return $"<a class='text' href='{Root}{ResourceRoute.PathOf(record.Key)}'>{(description is null ? record.Key.ToString() : Citation.Title(description))}</a> <span class='soft'>{year}</span>";
    }

    /// <summary>Null if the tables in force make nothing of the record. The result holds until the next call.</summary>
    private Describer? Describe(StoredRecord record)
    {
        var reading = record.Reading;
        if (!_describers.TryGetValue(reading, out var describer))
            _describers[reading] = describer = new Describer(new Workspace(reading.SettingsFor(settings, FormatRegistry.Writer("turtle", null))));
        var frame = new Frame(new Text(record.Raw), null, record.Envelope);
        return describer.Read(frame, reading.Reopen("store", record)) && describer.Describe(frame) ? describer : null;
    }

    private sealed record Whole(RecordKey? Key, string Name, string Numbering);
}
