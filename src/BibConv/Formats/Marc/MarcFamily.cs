using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Marc;

/// <summary>MARC 21.</summary>
internal sealed class MarcFamily : Family
{
    private MarcFamily()
    {
    }

    public static MarcFamily Instance { get; } = new();

    public static Format[] Formats { get; } = [new MarcXmlFormat(), new MarcIso2709Format(), new MarcJsonFormat(), new MrkFormat(), new MarcLineFormat()];

    public override string Name => "MARC 21";

    public override bool ExpressesDeletion => true;

    public override NativeRecord CreateRecord() => new FieldRecord();

    public override Crosswalk CreateCrosswalk(Workspace workspace) => new MarcCrosswalk(workspace);

    public override Text IdOf(NativeRecord record) => ((FieldRecord)record).ValueOf(MarcTags.Id).Trim();

    public override Text GuessId(Text raw)
    {
        if (raw.StartsWith("<"u8))
            return SlimXmlReader.GuessId(raw);
        if (raw.StartsWith("{"u8))
            return raw.Split("\"001\""u8, out _, out var rest) && rest.Split("\""u8, out _, out rest) && rest.Split("\""u8, out var id, out _) ? id : default;
        if (raw.Span.Contains(Iso2709.FieldEnd))
            return Iso2709.GuessId(raw);
        while (Lines.TryTake(ref raw, out var line))
        {
            if (line.StartsWith("001 "u8) || line.StartsWith("=001 "u8))
                return line[4..].Trim();
        }

        return default;
    }

    public override void MarkDeleted(NativeRecord record)
    {
        var fields = (FieldRecord)record;
        fields.Leader = new Text([.. fields.Leader.Span[..5], (byte)'d', .. fields.Leader.Span[6..]]);
    }
}
