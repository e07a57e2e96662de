using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace BibConv.Tests.Catalog.Servers;

/// <summary>A real server on a free port of the loopback address, for the length of a test.</summary>
internal sealed class Daemon : IDisposable
{
    private readonly Process _process;

    public Daemon(string tool, string folder, Func<int, string[]> arguments)
    {
        var program = Repository.Tool(tool);
        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            Port = ((IPEndPoint)free.LocalEndpoint).Port;
        }

        _process = Shell.Start(program, arguments(Port), folder);
        var said = _process.StandardError.ReadToEndAsync();
        for (var tries = 0; !IsListening(); tries++)
        {
            if (_process.WaitForExit(50) || tries == 1200)
            {
                Dispose();
                Assert.Fail($"{tool} did not start: {said.Result}");
            }
        }
    }

    public int Port { get; }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
    }

    private bool IsListening()
    {
        try
        {
            using var client = new TcpClient();
            client.Connect(IPAddress.Loopback, Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
