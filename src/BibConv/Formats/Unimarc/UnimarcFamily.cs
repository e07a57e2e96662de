using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Unimarc;

/// <summary>UNIMARC bibliographic records. <see cref="Flavours"/> keeps them apart from MARC 21.</summary>
internal sealed class UnimarcFamily : Family
{
    private static readonly Tag Id = Tag.Of("001");

    private UnimarcFamily()
    {
    }

    public static UnimarcFamily Instance { get; } = new();

    public static Format[] Formats { get; } = [new UnimarcIso2709Format(), new UnimarcXmlFormat()];

    public override string Name => "UNIMARC";

    public override bool ExpressesDeletion => true;

    public override NativeRecord CreateRecord() => new FieldRecord();

    public override Crosswalk CreateCrosswalk(Workspace workspace) => new UnimarcCrosswalk(workspace);

    public override Text IdOf(NativeRecord record) => ((FieldRecord)record).ValueOf(Id).Trim();

    public override Text GuessId(Text raw) => raw.StartsWith("<"u8) ? SlimXmlReader.GuessId(raw) : Iso2709.GuessId(raw);

    public override void MarkDeleted(NativeRecord record)
    {
        var fields = (FieldRecord)record;
        fields.Leader = new Text([.. fields.Leader.Span[..5], (byte)'d', .. fields.Leader.Span[6..]]);
    }
}
