using BibConv.Formats.Pica.Pica3;
using BibConv.Formats.Pica.Plus;
using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Pica;

/// <summary>PICA+, and PICA3 as one of its syntaxes.</summary>
internal sealed class PicaFamily : Family
{
    private PicaFamily()
    {
    }

    public static PicaFamily Instance { get; } = new();

    public static Format[] Formats { get; } =
    [
        new Pica3Format(), new PicaPlainFormat(), new PicaStreamFormat(isBinary: false), new PicaStreamFormat(isBinary: true),
        new PicaXmlFormat(), new PpxmlFormat(), new PicaJsonFormat(),
    ];

    public override string Name => "PICA";

    public override NativeRecord CreateRecord() => new PicaRecord();

    public override Crosswalk CreateCrosswalk(Workspace workspace) => new PicaCrosswalk(workspace);

    public override Text IdOf(NativeRecord record) => ((PicaRecord)record).Content.ValueOf(PicaTags.Id, '0').Trim();

    /// <summary>In every syntax the number is the first long run of digits after the tag.</summary>
    public override Text GuessId(Text raw)
    {
        var isPlus = raw.Split("003@"u8, out _, out var rest);
        if (!isPlus && !raw.Split("\n0100 "u8, out _, out rest) && !raw.Split("PPN: "u8, out _, out rest))
            rest = raw.StartsWith("0100 "u8) ? raw[5..] : default;
        if (isPlus && rest.Span.IndexOf((byte)'0') is >= 0 and var code)
            rest = rest[(code + 1)..];
        rest = rest[..Math.Min(rest.Length, 24)];
        rest = rest[Math.Max(0, rest.Span.IndexOfAnyInRange((byte)'0', (byte)'9'))..];
        return rest[..RecordNumber.LengthIn(rest)];
    }

    /// <summary>Another catalogue's records go through the model. So do authority records on their way to PICA3, which skips them.</summary>
    public override bool NeedsCrosswalk(Workspace workspace) => DialectChoice.Of(workspace).ChangesRecord;

    public override void CheckTables(Workspace workspace)
    {
        DialectChoice.Of(workspace);
        DialectClues.Of(workspace.Mappings, isPica3: true);
        DialectClues.Of(workspace.Mappings, isPica3: false);
        foreach (var dialect in Dialect.All)
        {
            Pica3Table.Of(workspace.Mappings, dialect);
            _ = new DialectWriter(dialect, workspace);
        }
    }
}
