using BibConv.Pipeline;

namespace BibConv.Formats.DublinCore;

/// <summary>Simple Dublin Core, with the extensions that make it DNB Casual.</summary>
internal sealed class DublinCoreFamily : Family
{
    private DublinCoreFamily()
    {
    }

    public static DublinCoreFamily Instance { get; } = new();

    public static Format[] Formats { get; } = [new OaiDcFormat()];

    public override string Name => "Dublin Core";

    public override UnicodeForm DefaultUnicode => UnicodeForm.Nfc;

    public override NativeRecord CreateRecord() => new DcRecord();

    public override Crosswalk CreateCrosswalk(Workspace workspace) => new DcCrosswalk(workspace);

    public override Text IdOf(NativeRecord record) => ((DcRecord)record).Elements.Find(element => element.Type == DcNames.Idn).Text;

    public override Text GuessId(Text raw) => raw.Split(":IDN\">"u8, out _, out var rest) && rest.Split("<"u8, out var id, out _) ? id.Trim() : default;
}
