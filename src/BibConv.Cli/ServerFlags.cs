using System.CommandLine;
using BibConv.Catalog.Harvest;
using static BibConv.Cli.ConversionFlags;

namespace BibConv.Cli;

/// <summary>The options of a harvest that say how to reach its server, and where head records come from.</summary>
internal sealed class ServerFlags
{
    private readonly Argument<string> _url = new("URL") { Description = "The base address of the service" };
    private readonly Option<bool> _withParents = new("--with-parents") { Description = "Also fetch the head records that the records link to, by GetRecord" };
    private readonly Option<string> _parentsUrl = Flag("--parents-url", "URL", "The OAI-PMH repository that gives the head records");
    private readonly Option<string> _template = Flag("--parents-identifier", "PATTERN", "Their OAI identifier, as in oai:dnb.de/dnb/{id} (default: like that of the part)");
    private readonly Option<string> _user = Flag("--user", "NAME", "The user for HTTP Basic authentication");
    private readonly Option<string> _password = Flag("--password-env", "VARIABLE", "The environment variable that holds the password");
    private readonly Option<string> _token = Flag("--token-env", "VARIABLE", "The environment variable that holds the DNB's access token");
    private readonly Option<string> _timeout = Flag("--timeout", "SECONDS", "How long the server may be silent (default: 120)");
    private readonly Option<string> _retries = Flag("--retries", "N", "How often a failed request is repeated (default: 5)");

    public ServerFlags(Command command)
    {
        command.Add(_url);
        foreach (var option in (Option[])[_withParents, _parentsUrl, _template, _user, _password, _token, _timeout, _retries])
            command.Add(option);
    }

    public Remote Read(ParseResult parsed)
    {
        var remote = new Remote(Url("URL", parsed.GetRequiredValue(_url)));
        remote = remote with
        {
            User = parsed.GetValue(_user),
            PasswordVariable = parsed.GetValue(_password),
            TokenVariable = parsed.GetValue(_token),
            Timeout = StoreFlags.Number(parsed, _timeout, 1, 86_400) is { } seconds ? TimeSpan.FromSeconds(seconds) : remote.Timeout,
            Retries = StoreFlags.Number(parsed, _retries, 0, 100) ?? remote.Retries,
        };
        return remote is { User: null, PasswordVariable: not null } ? throw new ConversionException("--password-env goes with --user") : remote;
    }

    public ParentSource? ReadParents(ParseResult parsed, PagedSource source)
    {
        var (url, template) = (parsed.GetValue(_parentsUrl), parsed.GetValue(_template));
        if (!parsed.GetValue(_withParents) && url is null && template is null)
            return null;
        if (template?.Contains("{id}", StringComparison.Ordinal) == false)
            throw new ConversionException("--parents-identifier: must contain {id}, as in oai:dnb.de/dnb/{id}");
        return ParentSource.For(source, url is null ? null : Url(_parentsUrl.Name, url)) is { } parents
            ? parents with { Template = template }
            : throw new ConversionException("--with-parents: SRU gives no head records; name an OAI-PMH repository with --parents-url");
    }

    private static Uri Url(string name, string text) => Remote.ParseUrl(text, cause => new ConversionException($"{name}: {cause}"), "https", "http");
}
