namespace BibConv.Xslt;

/// <summary>What a stylesheet writes, as far as joining its results depends on it.</summary>
internal enum OutputMethod
{
    /// <summary>Also the method of a stylesheet that names none, and so may turn out to write HTML.</summary>
    Xml,
    Html,
    Text,
    Json,
}

/// <summary>What one transformation gave.</summary>
/// <param name="Result">The serialized result, in an encoding that agrees with ASCII; null if the transformation failed.</param>
/// <param name="Messages">What <c>xsl:message</c> said.</param>
/// <param name="Failure">Why it failed.</param>
internal sealed record Outcome(byte[]? Result, IReadOnlyList<string> Messages, string? Failure = null);

/// <summary>A compiled stylesheet. Any number of threads may use it at once.</summary>
internal abstract class Stylesheet(string path)
{
    /// <summary>The stack of a thread that transforms: XSLT 1.0 loops by recursion.</summary>
    public const int StackSize = 32 << 20;

    public string Path => path;

    public abstract OutputMethod Method { get; }

    /// <summary>A failure that other input might not cause is an outcome; one that ends the run is thrown.</summary>
    public abstract Outcome Transform(byte[] document, Uri baseUri);
}
