using BibConv.Pipeline;

namespace BibConv.Xslt;

/// <summary>Stylesheets that run one after the other, each on the result of the one before.</summary>
internal sealed class Chain(IReadOnlyList<Stylesheet> steps, int batchSize, Settings settings)
{
    private const int MaxMessageLength = 1000;

    public string Name { get; } = string.Join(", ", steps.Select(step => step.Path));

    public OutputMethod Method => steps[^1].Method;

    /// <summary>Records per transformation; 0 for all at once.</summary>
    public int BatchSize => batchSize;

    public Settings Settings => settings;

    /// <summary>Messages and the failure start with the stylesheet's name.</summary>
    public Outcome Transform(byte[] document, Uri baseUri)
    {
        var messages = new List<string>();
        foreach (var step in steps)
        {
            var outcome = step.Transform(document, baseUri);
            if (outcome.Result is null)
                return new Outcome(null, [], Say(step, outcome.Failure!));
            messages.AddRange(outcome.Messages.Select(message => Say(step, message)));
            document = outcome.Result;
        }

        return new Outcome(document, messages);
    }

    private static string Say(Stylesheet step, string words) =>
        $"{step.Path}: {(words.Length > MaxMessageLength ? string.Concat(words.EnumerateRunes().Take(MaxMessageLength)) + "..." : words).Trim()}";
}
