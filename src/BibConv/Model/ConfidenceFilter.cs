using System.Globalization;
using BibConv.Reporting;

namespace BibConv.Model;

/// <summary>Applies <c>--min-confidence</c>. A subject without a stated confidence always stays.</summary>
internal static class ConfidenceFilter
{
    public static readonly LossReason Reason = LossReason.Ignored("confidence below --min-confidence");

    public static void Apply(Description description, double minimum, Ledger ledger)
    {
        foreach (var statement in description.Statements)
        {
            if (statement.Element == Elements.Provenance && statement.About is { } subject && IsSubject(subject.Element)
                && double.TryParse(statement[Parts.Confidence].Span, NumberStyles.Float, CultureInfo.InvariantCulture, out var confidence)
                && confidence < minimum)
            {
                description.Withdraw(subject, ledger, Reason);
            }
        }
    }

    private static bool IsSubject(Element element) =>
        element == Elements.Subject || element == Elements.Chain || element == Elements.Classification
        || element == Elements.Genre || element == Elements.Keyword;
}
