using System.Net;

namespace BibConv.Catalog.Harvest;

/// <summary>A server as the user named it. Secrets are known only by the names of their environment variables.</summary>
internal sealed record Remote(Uri Url)
{
    public string? User { get; init; }

    public string? PasswordVariable { get; init; }

    /// <summary>Holds the DNB's <c>accessToken</c>.</summary>
    public string? TokenVariable { get; init; }

    /// <summary>How long the server may be silent.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(120);

    public int Retries { get; init; } = 5;

    /// <summary>The address in messages, without its query.</summary>
    public string Name => Url.GetLeftPart(UriPartial.Path);

    /// <summary>Checks an address. A message never repeats it, since it may hold a secret.</summary>
    public static Uri ParseUrl(string text, Func<string, Exception> error, params string[] schemes)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || !schemes.Contains(url.Scheme) || url.Host.Length == 0)
            throw error($"this is no address that starts with {string.Join(" or ", schemes.Select(scheme => scheme + "://"))}");
        if (url.UserInfo.Length > 0 || url.Query.Contains("accessToken=", StringComparison.OrdinalIgnoreCase))
            throw error("the address must hold no user name, password or access token; name the user apart, and put secrets in environment variables");
        return url;
    }
}

/// <summary>What talking to servers needs from the machine. Tests bring their own.</summary>
internal sealed record Surroundings(TimeProvider Clock, Func<string, string?> Variable)
{
    public static Surroundings Real { get; } = new(TimeProvider.System, Environment.GetEnvironmentVariable);

    public DateTime Now => Clock.GetUtcNow().UtcDateTime;

    public string? Secret(string? variable, string user) => variable is null ? null
        : Variable(variable) is { Length: > 0 } secret ? secret
        : throw new SourceException($"{user}: the environment variable that was named for a secret is not set");

    /// <summary>Takes secrets out of words that a server may have echoed.</summary>
    public static string Redact(string text, params IEnumerable<string?> secrets)
    {
        foreach (var secret in secrets.OfType<string>().Where(secret => secret.Length > 0))
        {
            foreach (var spelling in (string[])[Uri.EscapeDataString(secret), WebUtility.HtmlEncode(secret), secret])
                text = text.Replace(spelling, "***", StringComparison.OrdinalIgnoreCase);
        }

        return text;
    }
}
