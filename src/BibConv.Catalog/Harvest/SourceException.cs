namespace BibConv.Catalog.Harvest;

/// <summary>A source did not give what was asked for. The message is for the user, and holds no secret.</summary>
internal sealed class SourceException(string message) : IOException(message)
{
    /// <summary>True if the same request may succeed later.</summary>
    public bool IsTransient { get; init; }

    public int? HttpStatus { get; init; }

    /// <summary>How long the server asked to be left alone.</summary>
    public TimeSpan? RetryAfter { get; init; }
}
