using BibConv.Catalog.Harvest;

namespace BibConv.Catalog.Nightly;

/// <summary>Reads the <c>sources</c> and <c>parents</c> of a job file.</summary>
internal sealed class JobSources(ConversionOptions common, Surroundings surroundings)
{
    /// <summary>Unless the job says otherwise, head records come from the repository that gave the parts.</summary>
    public static ParentSource? DefaultParents(IEnumerable<Source> sources) =>
        sources.OfType<OaiSource>().FirstOrDefault() is { } oai ? ParentSource.For(oai) : null;

    public Source Source(JobObject item)
    {
        Source source = item.Required("type") switch
        {
            "folder" => Folder(item, new LocalFolder(item.FullPath("path") ?? throw item.Missing("path"))),
            "http" => Folder(item, new HttpFolder(Web(item))),
            "sftp" => Folder(item, Sftp(item)),
            "oai" => Oai(item),
            "sru" => new SruSource(Web(item), item.Required("query"))
            {
                Schema = item.Text("schema") ?? Dnb.MarcXml,
                PageSize = item.Integer("pageSize", 1, 10_000) ?? 100,
                Limit = item.Integer("limit", 1, int.MaxValue) ?? long.MaxValue,
            },
            var other => throw item.Error("type", $"'{other}' is none of folder, http, sftp, oai and sru"),
        };
        return source with { Reading = Reading(item) };
    }

    public ParentSource Parents(JobObject item, IEnumerable<Source> sources)
    {
        var source = item.Has("url") ? new ParentSource(Web(item), Dnb.MarcXml) { Reading = Reading(item) } : DefaultParents(sources) ?? throw item.Missing("url");
        var template = item.Text("identifier");
        return template?.Contains("{id}", StringComparison.Ordinal) == false
            ? throw item.Error("identifier", "must contain {id}, as in oai:dnb.de/dnb/{id}")
            : source with { Prefix = item.Text("prefix") ?? source.Prefix, Template = template, Limit = item.Integer("limit", 1, int.MaxValue) ?? source.Limit };
    }

    private static FolderSource Folder(JobObject item, FolderSource folder) => folder with
    {
        Patterns = item.Texts("pattern") ?? folder.Patterns,
        Settle = item.Integer("settleSeconds", 0, 3600) is { } seconds ? TimeSpan.FromSeconds(seconds) : folder.Settle,
    };

    private OaiSource Oai(JobObject item)
    {
        DateTime? Time(string key) => item.Text(key) is { } text ? OaiSource.ParseTime(text, key == "until", cause => item.Error(key, cause)) : null;

        var source = new OaiSource(Web(item)) { Prefix = item.Text("prefix") ?? Dnb.MarcXml, Set = item.Text("set"), Since = Time("since"), Until = Time("until") };
        return source.Since > source.Until ? throw item.Error("until", "lies before since") : source;
    }

    private SftpFolder Sftp(JobObject item)
    {
        var remote = Remote(item, "sftp");
        var folder = new SftpFolder(remote, item.Texts("hostKey") ?? throw item.Missing("hostKey"))
        {
            KeyFile = item.FullPath("keyFile"),
            PassphraseVariable = Variable(item, "passphraseEnv"),
        };
        if (folder.HostKeys.Any(key => !key.StartsWith("SHA256:", StringComparison.Ordinal) || key.TrimEnd('=').Length != 50))
            throw item.Error("hostKey", "must be a fingerprint as 'ssh-keygen -l' prints it: SHA256: and 43 characters");
        if (folder.KeyFile is not null && !File.Exists(folder.KeyFile))
            throw item.Error("keyFile", $"{folder.KeyFile}: no such file");
        return remote.User is null ? throw item.Missing("user")
            : folder.KeyFile is null && remote.PasswordVariable is null ? throw item.Error(null, "needs keyFile or passwordEnv")
            : folder;
    }

    private Remote Web(JobObject item) => Remote(item, "https", "http") with { TokenVariable = Variable(item, "tokenEnv") };

    /// <summary>The keys that every server has.</summary>
    public Remote Remote(JobObject item, params string[] schemes)
    {
        var remote = new Remote(Harvest.Remote.ParseUrl(item.Required("url"), cause => item.Error("url", cause), schemes));
        remote = remote with
        {
            User = item.Text("user"),
            PasswordVariable = Variable(item, "passwordEnv"),
            Timeout = item.Integer("timeoutSeconds", 1, 86_400) is { } seconds ? TimeSpan.FromSeconds(seconds) : remote.Timeout,
            Retries = item.Integer("retries", 0, 100) ?? remote.Retries,
        };
        return remote is { User: null, PasswordVariable: not null } ? throw item.Missing("user") : remote;
    }

    /// <summary>The message does not repeat the name: whoever gets this wrong may have put the secret itself there.</summary>
    private string? Variable(JobObject item, string key) => item.Text(key) is not { } name ? null
        : surroundings.Variable(name) is { Length: > 0 } ? name
        : throw item.Error(key, "must be the name of an environment variable that holds the secret, and no such variable is set");

    private ConversionOptions Reading(JobObject item)
    {
        var options = common with
        {
            From = item.Text("from"),
            Dialect = item.Text("dialect"),
            Encoding = item.Text("encoding"),
            Isil = item.Text("isil"),
            BaseIri = item.Text("baseIri"),
            Strict = item.Flag("strict"),
        };
        item.Check(() => StoreRun.Check(options with { Mappings = null }));
        return options;
    }
}
