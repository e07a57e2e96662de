namespace BibConv.Reporting;

/// <summary>Why a value did not reach the output. Instances are made once, with the table row that gives the reason.</summary>
internal sealed class LossReason
{
    public static readonly LossReason NoMapping = new("no mapping", isIgnored: false);
    public static readonly LossReason NotInTarget = new("not in target", isIgnored: false);

    private LossReason(string text, bool isIgnored) => (Text, IsIgnored) = (text, isIgnored);

    public string Text { get; }

    public bool IsIgnored { get; }

    public static LossReason Ignored(string why) => new(why, isIgnored: true);
}
