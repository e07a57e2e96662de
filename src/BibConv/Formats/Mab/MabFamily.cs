using BibConv.Pipeline;
using BibConv.Syntax;

namespace BibConv.Formats.Mab;

/// <summary>MAB2, the former exchange format of German and Austrian libraries. <see cref="MabTags"/> says how it fits a field record.</summary>
internal sealed class MabFamily : Family
{
    private MabFamily()
    {
    }

    public static MabFamily Instance { get; } = new();

    public static Format[] Formats { get; } = [new MabBandFormat(isIso5426: false), new MabBandFormat(isIso5426: true), new MabDiskFormat(), new MabXmlFormat()];

    public override string Name => "MAB2";

    public override bool ExpressesDeletion => true;

    public override NativeRecord CreateRecord() => new FieldRecord();

    public override Crosswalk CreateCrosswalk(Workspace workspace) => new MabCrosswalk(workspace);

    public override Text IdOf(NativeRecord record) => ((FieldRecord)record).ValueOf(MabTags.Id).Trim();

    public override Text GuessId(Text raw)
    {
        if (raw.StartsWith("<"u8))
            return raw.Split("nr=\"001\""u8, out _, out var element) && element.Split(">"u8, out _, out element) && element.Split("<"u8, out var content, out _) ? content.Trim() : default;
        var rest = raw.Split("\n001 "u8, out _, out var line) ? line : raw.Length > 28 && raw[24..].StartsWith("001 "u8) ? raw[28..] : default;
        return rest.Span.IndexOfAnyInRange((byte)0, Iso2709.Delimiter) is >= 0 and var end ? rest[..end].Trim() : default;
    }

    public override void MarkDeleted(NativeRecord record)
    {
        var fields = (FieldRecord)record;
        fields.Leader = new Text([.. fields.Leader.Span[..MabLeader.Status], (byte)'d', .. fields.Leader.Span[(MabLeader.Status + 1)..]]);
    }
}
