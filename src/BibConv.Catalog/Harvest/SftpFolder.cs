using System.Net.Sockets;
using BibConv.IO;
using Renci.SshNet;
using Renci.SshNet.Common;

namespace BibConv.Catalog.Harvest;

/// <summary>The files in a folder of an SFTP server, which must show one of the named host keys before it hears a credential.</summary>
/// <param name="Remote">The server, the user and the password.</param>
/// <param name="HostKeys">Fingerprints as <c>ssh-keygen -l</c> prints them: <c>SHA256:...</c>.</param>
internal sealed record SftpFolder(Remote Remote, IReadOnlyList<string> HostKeys) : FolderSource
{
    public string? KeyFile { get; init; }

    public string? PassphraseVariable { get; init; }

    public override string Location => Remote.Name.TrimEnd('/') + "/";

    public override IFolder Open(Surroundings surroundings) => new Session(this, surroundings);

    private sealed class Session(SftpFolder source, Surroundings surroundings) : IFolder
    {
        private readonly Retry _retry = new(source.Remote.Retries, surroundings.Clock);
        private readonly string? _password = surroundings.Secret(source.Remote.PasswordVariable, source.Location);
        private readonly string? _passphrase = surroundings.Secret(source.PassphraseVariable, source.Location);

        // As in curl, /~/ stands for the user's home.
        private readonly string _path = (Uri.UnescapeDataString(source.Remote.Url.AbsolutePath).TrimEnd('/') + "/") is var path
            && path.StartsWith("/~/", StringComparison.Ordinal) ? "." + path[2..] : path;

        private SftpClient? _client;
        private string? _refusedKey;

        public List<string> List(CancellationToken cancellation) => Run("", (client, _) => Task.FromResult(
            client.ListDirectory(_path).Where(file => file.IsRegularFile || (file.IsSymbolicLink && client.Exists(file.FullName) && client.Get(file.FullName).IsRegularFile))
                .Select(file => file.Name).ToList()), cancellation);

        public FileStamp Stamp(string name, CancellationToken cancellation) => Run(name, (client, _) =>
        {
            var attributes = client.GetAttributes(_path + name);
            return Task.FromResult(new FileStamp(attributes.Size, attributes.LastWriteTimeUtc));
        }, cancellation);

        public Stream Read(string name, CancellationToken cancellation)
        {
            var copy = TemporaryFile.Create();
            try
            {
                // A further attempt goes on where the last broke off. The caller sees by the stamp if the file changed meanwhile.
                Run(name, (client, token) =>
                {
                    using var file = client.OpenRead(_path + name);
                    file.Position = copy.Length;
                    var buffer = new byte[256 * 1024];
                    for (int count; (count = file.Read(buffer)) > 0; token.ThrowIfCancellationRequested())
                        copy.Write(buffer, 0, count);
                    return Task.FromResult(true);
                }, cancellation);
                copy.Position = 0;
                return copy;
            }
            catch
            {
                copy.Dispose();
                throw;
            }
        }

        public void Dispose()
        {
            _client?.Dispose();
            _client = null;
        }

        private T Run<T>(string name, Func<SftpClient, CancellationToken, Task<T>> work, CancellationToken cancellation) => _retry.Run(async token =>
        {
            try
            {
                if (_client is not { IsConnected: true })
                    await ConnectAsync(token);
                return await work(_client!, token);
            }
            catch (Exception error) when (error is SshException or SocketException || (error is OperationCanceledException && !token.IsCancellationRequested))
            {
                Dispose();
                var cause = _refusedKey is null ? error.Message
                    : $"the server's host key is {_refusedKey}, not one that hostKey names; nothing was sent. Ask its operator whether the key has changed";
                throw new SourceException($"{source.Location}{name}: {Surroundings.Redact(cause, _password, _passphrase)}")
                {
                    IsTransient = _refusedKey is null && error is not (SshAuthenticationException or SftpPathNotFoundException or SftpPermissionDeniedException),
                };
            }
        }, cancellation);

        private Task ConnectAsync(CancellationToken cancellation)
        {
            Dispose();
            var (remote, methods) = (source.Remote, new List<AuthenticationMethod>());
            if (source.KeyFile is not null)
                methods.Add(new PrivateKeyAuthenticationMethod(remote.User!, LoadKey(source.KeyFile)));
            if (_password is not null)
                methods.Add(new PasswordAuthenticationMethod(remote.User!, _password));
            var connection = new ConnectionInfo(remote.Url.IdnHost, remote.Url.Port > 0 ? remote.Url.Port : 22, remote.User!, [.. methods]) { Timeout = remote.Timeout };
            _client = new SftpClient(connection) { OperationTimeout = remote.Timeout };
            _client.HostKeyReceived += (_, key) =>
            {
                key.CanTrust = source.HostKeys.Any(known => known.TrimEnd('=') == "SHA256:" + key.FingerPrintSHA256);
                _refusedKey = key.CanTrust ? null : $"SHA256:{key.FingerPrintSHA256} ({key.HostKeyName})";
            };
            return _client.ConnectAsync(cancellation);
        }

        private PrivateKeyFile LoadKey(string path)
        {
            try
            {
                return new PrivateKeyFile(path, _passphrase);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // A wrong passphrase shows as any of the faults that garbage can cause in a parser.
                throw new SourceException($"{path}: the private key cannot be used: {error.Message}");
            }
        }
    }
}
