using BibConv.Mapping;
using BibConv.Mapping.Fields;
using BibConv.Model;

namespace BibConv.Formats.Pica.Codecs;

/// <summary>The codecs that <c>mappings/pica/</c> may name.</summary>
internal static class PicaCodecs
{
    public static readonly Part Form = Part.Named("form"), Invalid = Part.Named("invalid");

    public static Text GndIsil { get; } = Text.From("DE-588");

    public static ReadOnlySpan<byte> Gnd => "(DE-588)"u8;

    /// <summary>Stands before a number that <see cref="LinkWriter"/> has found to be of the target catalogue.</summary>
    public static ReadOnlySpan<byte> LinkMark => "!"u8;

    public static FieldDialect All { get; } = new(
        TagLength: 4,
        new Dictionary<string, ValueCodec>(StringComparer.OrdinalIgnoreCase)
        {
            ["link"] = new(ValueCodec.Same, (text, _) => text.StartsWith(LinkMark) ? text[1..] : default),
            ["gnd"] = Prefixes("", "(DE-588)"),
            ["gnd-slash"] = Prefixes("gnd/", "(DE-588)"),
            ["zdb-slash"] = Prefixes("zdb/", "(DE-600)"),
            ["zdb-link"] = Prefixes("", "(DE-600)"),
            ["zdb"] = new(NumberCodecs.Hyphenate, ValueCodec.Same),
            ["zdb-without-hyphen"] = new(NumberCodecs.Hyphenate, NumberCodecs.WithoutHyphen),
            ["issn"] = new(NumberCodecs.HyphenateIssn, ValueCodec.Same),
            ["terms"] = new((text, _) => text.StartsWith(":"u8) && text.Length > 1 ? text[1..].Trim() : text, ValueCodec.Same),
            ["year"] = new((text, arena) => PublicationFacts.Respell(text, 'X', 'u', arena), ValueCodec.Same),
            ["day"] = new(ValueCodecs.IsoDay, ValueCodecs.IsoDay),
            ["short-month"] = new(ValueCodecs.ReadShortMonth, ValueCodecs.WriteShortMonth),
            ["electronic"] = new(ValueCodecs.ReadElectronic, ValueCodecs.WriteElectronic),
            ["microform"] = new(ValueCodecs.ReadMicroform, ValueCodecs.WriteMicroform),
            ["ddc-edition"] = new(DeweyEditions.FromLabel, DeweyEditions.ToLabel),
            ["url"] = Only(text => text.Contains("://"u8)),
            ["short-code"] = Only(text => text.Length <= 4),
            ["bibliography-series"] = Only(text => text is [(byte)'r', _]),
            ["label-volume"] = Prefixes("", "volume:"),
            ["label-number"] = Prefixes("", "number:"),
            ["label-day"] = Prefixes("", "day:"),
            ["label-month"] = Prefixes("", "month:"),
            ["label-year"] = Prefixes("", "year:"),
            ["label-pages"] = Prefixes("", "pages:"),
            ["join-slash"] = new(ValueCodec.Same, ValueCodec.Same) { Joiner = Text.From(" / ") },
            ["join-stop"] = new(ValueCodec.Same, ValueCodec.Same) { Joiner = Text.From(". ") },
            ["join-blank"] = new(ValueCodec.Same, ValueCodec.Same) { Joiner = Text.From(" ") },
        },
        new Dictionary<string, FieldCodec>(StringComparer.OrdinalIgnoreCase)
        {
            ["spread"] = new() { Spreads = true },
            ["shared"] = new() { Continues = FieldCodecs.Shared, Spreads = true },
            ["one-each"] = new() { Repeats = true },
            ["next-level"] = new() { Continues = FieldCodecs.UpperLevel },
            ["stamp"] = new(FieldCodecs.ReadStamp),
            ["person"] = new(FieldCodecs.ReadPerson, FieldCodecs.WritePerson),
            ["role"] = new(FieldCodecs.ReadRole, FieldCodecs.WriteRoles),
            ["subdivisions"] = new(FieldCodecs.ReadSubdivisions),
            ["each-name"] = new(FieldCodecs.ReadEachName),
            ["isbn"] = new(NumberCodecs.ReadIsbn),
            ["agency-in-a"] = new(NumberCodecs.ReadAgencyNumber, NumberCodecs.WriteAgencyNumber('a')),
            ["agency-in-c"] = new(NumberCodecs.ReadAgencyNumber, NumberCodecs.WriteAgencyNumber('c')),
            ["agency-in-i"] = new(NumberCodecs.ReadAgencyNumber, NumberCodecs.WriteAgencyNumber('i')),
            ["labelled-number"] = new(Write: NumberCodecs.WriteLabel),
            ["other-ids"] = new(NumberCodecs.ReadOtherIds, NumberCodecs.WriteOtherIds),
            ["imprint"] = new(Write: FieldCodecs.WriteImprint),
            ["parallel-titles"] = new(PartTitles.ReadParallel, PartTitles.WriteParallel),
            ["title-in-d-h"] = new(Write: PartTitles.SplitInto('d', 'h')),
            ["title-in-y-c"] = new(Write: PartTitles.SplitInto('y', 'c')),
            ["years"] = new(FieldCodecs.ReadYears, FieldCodecs.WriteYears),
            ["run"] = new(SerialNumbering.ReadState, SerialNumbering.WriteState),
            ["coverage"] = new(SerialNumbering.ReadCoverage, SerialNumbering.WriteCoverage),
            ["chain"] = new(SubjectChains.Read, SubjectChains.Write),
            ["category"] = new(Write: SubjectChains.WriteCategory),
            ["labelled-term"] = new(FieldCodecs.ReadLabelledTerm, FieldCodecs.WriteLabelledTerm),
            ["group-edition"] = new(Annotations.ReadGroupEdition),
            ["next-tag"] = new(Write: FieldCodecs.WriteNextTag),
            ["archive-url"] = new(FieldCodecs.ReadArchiveUrl),
        });

    /// <summary>Moves the values of one statement to the end of another, and empties it. Each value must stand for one source value only.</summary>
    public static void Move(Statement from, Statement to, Part except)
    {
        foreach (var value in from.Values)
        {
            if (value.Part != except)
                to.Add(value.Part, value.Text, value.Origin);
        }

        from.Clear();
    }

    /// <summary>Takes a statement that the record expresses in another way.</summary>
    public static void TakeAll(Statement statement)
    {
        foreach (var value in statement.Values)
            value.Take();
    }

    private static ValueCodec Only(Func<Text, bool> accepts) => new((text, _) => accepts(text) ? text : default, (text, _) => accepts(text) ? text : default);

    private static ValueCodec Prefixes(string inPica, string inModel)
    {
        var (pica, model) = (Text.From(inPica), Text.From(inModel));
        return new((text, arena) => text.StartsWith(pica) ? arena.Concat(model, text[pica.Length..]) : default,
            (text, arena) => text.StartsWith(model) ? arena.Concat(pica, text[model.Length..]) : default);
    }
}
