using BibConv.Catalog.Store;
using BibConv.Tests.Catalog.Servers;

namespace BibConv.Tests.Catalog;

public sealed class FolderTests : IDisposable
{
    private readonly Library _library = new();

    private TempFolder Folder => _library.Folder;

    public void Dispose() => _library.Dispose();

    [Fact]
    public void Run_LocalFolder_TakesWhatIsNew() => AssertTakesWhatIsNew(new { type = "folder", path = "in", pattern = "A*" });

    [SkippableFact]
    public void Run_Nginx_TakesWhatIsNewWithThePassword()
    {
        Folder.Write("users", "leser:{PLAIN}geheim\n");
        var temporary = string.Concat(new[] { "client_body", "proxy", "fastcgi", "uwsgi", "scgi" }.Select(name => $"{name}_temp_path {Folder[name]};"));
        using var nginx = new Daemon("nginx", Folder.Path, port => ["-e", "stderr", "-c", Folder.Write("nginx.conf", $$"""
            daemon off; master_process off; pid {{Folder["nginx.pid"]}}; events {}
            http {
              {{temporary}} access_log {{Folder["access.log"]}};
              server { listen 127.0.0.1:{{port}}; root {{Folder.Path}}; autoindex on; auth_basic lfd; auth_basic_user_file {{Folder["users"]}}; }
            }
            """)]);
        var source = new { type = "http", url = $"http://127.0.0.1:{nginx.Port}/in", pattern = "A*", user = "leser", passwordEnv = "PW" };

        _library.Variables["PW"] = "falsch";
        Assert.Contains("HTTP 401", _library.Run(source).Run.Message);
        _library.Variables["PW"] = "geheim";
        AssertTakesWhatIsNew(source);
        Assert.Single(File.ReadLines(Folder["access.log"]), line => line.Contains("GET /in/A2401"));
    }

    [SkippableFact]
    public void Run_OpenSsh_TakesWhatIsNewOnlyFromTheNamedHostKey()
    {
        string Key(string name, string passphrase)
        {
            Shell.Tool("ssh-keygen", "-q", "-t", "ed25519", "-a", "1", "-N", passphrase, "-f", Folder[name]);
            return Shell.Tool("ssh-keygen", "-l", "-f", Folder[name + ".pub"]).Output.Split(' ')[1];
        }

        var (hostKey, otherKey) = (Key("host", ""), Key("client", "geheim"));
        // Run as root, sshd needs this folder, which its service would have made.
        if (Environment.IsPrivilegedProcess)
            Directory.CreateDirectory("/run/sshd");
        using var sshd = new Daemon("sshd", Folder.Path, port => ["-D", "-e", "-f", Folder.Write("sshd.conf", $"""
            ListenAddress 127.0.0.1:{port}
            HostKey {Folder["host"]}
            AuthorizedKeysFile {Folder["client.pub"]}
            AuthenticationMethods publickey
            StrictModes no
            PidFile none
            Subsystem sftp internal-sftp
            """)]);
        object Source(string key) => new
        {
            type = "sftp",
            url = $"sftp://127.0.0.1:{sshd.Port}{Folder["in"]}",
            pattern = "A*",
            user = Environment.UserName,
            keyFile = "client",
            passphraseEnv = "PHRASE",
            hostKey = key,
        };

        _library.Variables["PHRASE"] = "falsch";
        Assert.Contains("the private key cannot be used", _library.Run(Source(hostKey)).Run.Message);
        _library.Variables["PHRASE"] = "geheim";
        Assert.Contains($"the server's host key is {hostKey}", _library.Run(Source(otherKey)).Run.Message);
        Assert.Empty(_library.Clock.Pauses);
        AssertTakesWhatIsNew(Source(hostKey));
    }

    [Fact]
    public void Run_FileStillGrows_IsLeftForTheNextRun()
    {
        // The line format has no end mark, so only the growth shows that the file is unfinished.
        var file = Folder.Write("in/a", "00000nam a2200000 c 4500\n001 1\n003 DE-101\n245 00 $a Ti");
        _library.Clock.DuringPause = () => File.AppendAllText(file, "tel\n");

        var first = _library.Run(new { type = "folder", path = "in" });
        Assert.Equal((1, "incomplete-delivery", 0), (first.ExitStatus, first.Intake.Problems.Single().Code, first.Run.Tally.Read));
        _library.Clock.DuringPause = null;
        _library.Run(new { type = "folder", path = "in" });

        Assert.Contains("$a Titel", _library.Export());
    }

    [Fact]
    public void Run_DownloadBreaksOff_AsksOnlyForTheRestAndFollowsNoLinkOutside()
    {
        var content = Title.Collection(new("1"), new("2"));
        using var other = new LoopbackServer(_ => new Answer(content));
        using var server = new LoopbackServer(request => request.Target == "/in/"
            ? new Answer($"<a href='../b.xml'>up</a><a href=\"{other.Url}in/c.xml\">c</a><a href=\"?C=M\">sort</a><a href=..%2Fd.xml>d</a><A class=x HREF=\"/in/a.xml\">a</A>")
            : request.Headers.GetValueOrDefault("Range") == "bytes=100-" && request.Headers["If-Range"] == "\"v1\""
                ? new Answer(content[100..], 206, $"Content-Range: bytes 100-{content.Length - 1}/{content.Length}")
                : new Answer(content, 200, "ETag: \"v1\"") { DropsAfter = 100 });

        var report = _library.Run(new { type = "http", url = server.Url + "in/" });

        Assert.Equal((0, new Tally(Added: 2)), (report.ExitStatus, report.Run.Tally));
        Assert.Equal(["/in/", "/in/a.xml"], server.Requests.Select(request => request.Target).Distinct());
        Assert.Empty(other.Requests);
    }

    [Fact]
    public void Run_FileChangesDuringItsDownload_IsNotApplied()
    {
        using var server = new LoopbackServer(request => request.Target == "/" ? new Answer("<a href=a>a</a>") : new Answer(Title.Collection(new Title("1")), 200, $"ETag: \"{request.Number}\""));

        Assert.Equal("incomplete", _library.Run(new { type = "http", url = server.Url }).Deliveries.Single().Outcome);
        Assert.Empty(_library.Ids());
    }

    private void AssertTakesWhatIsNew(object source)
    {
        Folder.Write("in/A2401 #ü&'%20?.xml", Title.Collection(Enumerable.Range(1000, 1000).Select(id => new Title($"{id}"))));
        Folder.Write("in/A2402.xml.part", "<collection>");
        Folder.Write("in/Checksums.txt", "none");
        Folder.Write("in/A2403.xml", Title.Collection(new("1"), new("2"))[..^50]);

        var first = _library.Run(source);
        Folder.Write("in/A2403.xml", Title.Collection(new("1"), new("2")));
        var (second, third) = (_library.Run(source), _library.Run(source));

        Assert.Equal((1, new Tally(Added: 1000)), (first.ExitStatus, first.Run.Tally));
        Assert.Equal((0, new Tally(Added: 2), 1), (second.ExitStatus, second.Run.Tally, second.Deliveries.Count));
        Assert.Equal((0, 0), (third.ExitStatus, third.Deliveries.Count));
    }
}
