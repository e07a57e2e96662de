using System.Globalization;
using System.IO.Hashing;
using BibConv.Pipeline;

namespace BibConv.Catalog.Store;

/// <summary>
/// Puts the versions of a record in one total order, so that the same one wins whatever the order of arrival. Stores keep
/// these values: how they are derived is part of the format.
/// </summary>
/// <param name="Time">The time of the last change, else the datestamp; empty if there is neither.</param>
/// <param name="IsDeleted">At the same time, a deletion wins.</param>
/// <param name="Datestamp">The OAI-PMH datestamp; empty if there is none.</param>
/// <param name="Size">Of the bytes. Where a cut cannot be seen, as in a line format, the whole record thus replaces its beginning.</param>
/// <param name="Digest">Of the bytes; it settles what nothing else does.</param>
internal readonly record struct RecordVersion(string Time, bool IsDeleted, string Datestamp, long Size, long Digest)
{
    /// <summary>The time of a deletion that states none. No delivery can be shown to be newer than that.</summary>
    public const string Final = "9999-12-31T23:59:59.999Z";

    private static readonly string[] Spellings = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-ddK", "yyyy-MM", "yyyy"];

    public static RecordVersion Of(string modified, string catalogue, bool isDeleted, Envelope? envelope, ReadOnlySpan<byte> raw)
    {
        var stamped = Parse(envelope?.Datestamp);
        var changed = Parse(modified);
        // 005 is local time and the datestamp UTC. Unconverted, a deletion would lose to a change made up to two hours before it.
        if (changed is { Kind: DateTimeKind.Unspecified, Year: > 1 } local && local != stamped && catalogue.AsSpan(0, Math.Min(3, catalogue.Length)) is "DE-" or "AT-" or "CH-")
            changed = local.AddHours(local >= SwitchDay(local.Year, 3) && local < SwitchDay(local.Year, 10) ? -2 : -1);
        // A deleted header may still carry the record as it was before.
        var time = changed is null || (envelope is { IsDeleted: true } && stamped > changed) ? stamped : changed;
        return new RecordVersion(time is null && isDeleted ? Final : Spell(time), isDeleted, Spell(stamped), raw.Length, (long)XxHash3.HashToUInt64(raw));
    }

    public static string Spell(DateTime? utc) => utc?.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture) ?? "";

    /// <summary>Reads ISO 8601. A time with a zone comes back as UTC.</summary>
    public static DateTime? Parse(string? text) =>
        DateTime.TryParseExact(text, Spellings, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var time) ? time : null;

    public bool IsNewerThan(RecordVersion other) =>
        Time != other.Time ? string.CompareOrdinal(Time, other.Time) > 0
        : IsDeleted != other.IsDeleted ? IsDeleted
        : Datestamp != other.Datestamp ? string.CompareOrdinal(Datestamp, other.Datestamp) > 0
        : Size != other.Size ? Size > other.Size
        : Digest > other.Digest;

    /// <summary>True if the contents differ, and no time tells which is newer.</summary>
    public bool IsRivalOf(RecordVersion other) => !IsDeleted && Digest != other.Digest && this with { Size = other.Size, Digest = other.Digest } == other;

    /// <summary>The last Sunday of the month at three. The rule is spelled out so that versions do not depend on a machine's zone files.</summary>
    private static DateTime SwitchDay(int year, int month) => new(year, month, 31 - (int)new DateTime(year, month, 31).DayOfWeek, 3, 0, 0);
}
