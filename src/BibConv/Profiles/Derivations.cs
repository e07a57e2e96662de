using System.Text.RegularExpressions;
using BibConv.Mapping;
using BibConv.Pipeline;

namespace BibConv.Profiles;

/// <summary>What each step derives from the record itself. Where the record does not imply a value, none is written.</summary>
internal static partial class Derivations
{
    /// <summary>The fields that the DNB's release 01/2015 lists.</summary>
    private static readonly string[] Headings = "100 110 111 130 240 600 610 611 630 650 651 689 700 710 711 730 800 810 811 830".Split(' ');

    public delegate void Derive(MarcDraft draft, Dictionary<string, string> values, Workspace workspace);

    public static void Dnb2015(MarcDraft draft, Dictionary<string, string> values, Workspace workspace)
    {
        foreach (var field in draft.Fields.Where(field => Headings.Contains(field.Tag == "880" ? field['6'].Split('-')[0] : field.Tag)))
            Replace(field, value => value.Code == '9' && value.Text.StartsWith("g:", StringComparison.Ordinal) ? value with { Code = 'g', Text = value.Text[2..] } : value);
    }

    public static void Ddb(MarcDraft draft, Dictionary<string, string> values, Workspace workspace)
    {
        MarkOnline(draft);
        draft.Leader = $"{draft.Leader[..9]}a{draft.Leader[10..]}";
        if (draft.Leader[19] == 'a')
            DeriveYears(draft, values);

        if (draft["041", 'a'] is { Length: >= 3 } language && !IsLanguage(draft.Fixed(35, 3)) && IsLanguage(language[..3]))
            draft.SetFixed(35, language[..3]);
        else if (draft["041", 'a'].Length == 0 && IsLanguage(draft.Fixed(35, 3)))
            draft.Add("041", new DraftValue('a', draft.Fixed(35, 3)));

        if (draft.Leader[6] is 'a' or 't')
        {
            if (!draft.All("007").Any(field => field['\0'].StartsWith('t')))
                draft.Fields.Insert(draft.Fields.FindLastIndex(field => string.CompareOrdinal(field.Tag, "007") < 0) + 1, new DraftField("007", "  ", [new('\0', "tu")]));
            if (draft["336", 'b'].Length == 0 && draft.All("336").FirstOrDefault(field => field['a'].Equals("text", StringComparison.OrdinalIgnoreCase)) is { } named)
                named.Values.Insert(named.Values.FindIndex(value => value.Code == 'a') + 1, new DraftValue('b', "txt"));
            else if (!draft.All("336").Any())
                draft.Add("336", new DraftValue('b', "txt"), new DraftValue('2', "rdacontent"));
        }

        var accepted = CodeList.Named(workspace.Mappings, "ddb-rights");
        foreach (var field in draft.All("540"))
        {
            Replace(field, value => value.Code == 'u' && accepted.ValueOf(Text.From(value.Text)).IsEmpty
                && RightsPage().Match(value.Text.Trim()) is { Success: true } page
                && accepted.ValueOf(Text.From($"http://{page.Groups[1].Value.Replace("/page/", "/vocab/")}/")) is { IsEmpty: false } canonical
                    ? value with { Text = canonical.ToString() } : value);
        }
    }

    public static void Eromm(MarcDraft draft, Dictionary<string, string> values, Workspace workspace)
    {
        draft.Leader = $"{draft.Leader[..5]}n{draft.Leader[6..]}";
        // The day of entry was the old record's.
        draft.SetFixed(0, "000000");
        if (draft["007"].StartsWith("cr", StringComparison.Ordinal))
            MarkOnline(draft);
        else if (draft["007"].StartsWith('c'))
            draft.SetFixed(FormPosition(draft), "q");
        if (!draft.All("001").Any())
            workspace.Note(Reporting.Finding.Warning(Reporting.ProblemCode.NotSupplied, "001: the new record needs a number of its own; give 'id' in --values"));
    }

    private static void MarkOnline(MarcDraft draft) => draft.SetFixed(FormPosition(draft), "o");

    private static int FormPosition(MarcDraft draft) => draft.Leader[6] is 'e' or 'f' or 'g' or 'k' or 'o' or 'r' ? 29 : 23;

    /// <summary>The DDB wants <c>d</c> and both years for a finished set, and <c>c</c>, the first year and blanks for one that goes on.</summary>
    private static void DeriveYears(MarcDraft draft, Dictionary<string, string> values)
    {
        var date = draft.Fields.Where(field => field.Tag == "260" || (field.Tag == "264" && field.Indicators[1] == '1')).Select(field => field['c']).FirstOrDefault(text => text.Length > 0, "");
        var printed = Year().Matches(date).Select(year => year.Value).ToList();
        var first = new[] { draft.Fixed(7, 4), printed.FirstOrDefault(""), values.GetValueOrDefault("firstYear", "") }.FirstOrDefault(IsYear);
        if (first is null)
            return;
        // A single year without a hyphen says that all parts came out in it.
        var last = new[] { draft.Fixed(6, 1) is "m" or "d" ? draft.Fixed(11, 4) : "", printed.Count > 1 || !date.Contains('-') ? printed.LastOrDefault("") : "", values.GetValueOrDefault("lastYear", "") }
            .FirstOrDefault(year => IsYear(year) && string.CompareOrdinal(year, first) >= 0);
        draft.SetFixed(6, last is null || (draft.Fixed(11, 4) == "9999" && printed.Count < 2 && !values.ContainsKey("lastYear")) ? $"c{first}    " : $"d{first}{last}");
    }

    private static bool IsYear(string text) => text.Length == 4 && text.All(char.IsAsciiDigit) && text is not ("9999" or "0000");

    private static bool IsLanguage(string code) => code.All(char.IsAsciiLetterLower);

    private static void Replace(DraftField field, Func<DraftValue, DraftValue> change)
    {
        for (var i = 0; i < field.Values.Count; i++)
            field.Values[i] = change(field.Values[i]);
    }

    [GeneratedRegex("(?<![0-9])[0-9]{4}(?![0-9])")]
    private static partial Regex Year();

    /// <summary>The page of a licence in some language, or its address without the final slash.</summary>
    [GeneratedRegex(@"^https?://(?:www\.(?=creativecommons))?(.+?)(?:/(?:deed|legalcode)(?:\.[A-Za-z_-]+)?)?/?(?:\?language=[a-z-]+)?$")]
    private static partial Regex RightsPage();
}
