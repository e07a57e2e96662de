using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;

namespace BibConv.Tests.Sharding;

/// <summary>A real Slurm with two nodes on loopback, with its own munge, key, ports and folders.</summary>
internal sealed class SlurmCluster : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<Process> _daemons = [];

    private SlurmCluster() => Environment = new() { ["SLURM_CONF"] = _folder["slurm.conf"] };

    /// <summary>What leads Slurm's commands to this cluster.</summary>
    public Dictionary<string, string> Environment { get; }

    public string Logs => string.Join('\n', Directory.GetFiles(_folder.Path, "*.log").Select(File.ReadAllText));

    public static SlurmCluster Start()
    {
        foreach (var tool in new[] { "munged", "slurmctld", "slurmd", "sbatch" })
            Repository.Tool(tool);
        Repository.Need(System.Environment.IsPrivilegedProcess, "root, for slurmd");
        // With NoInAddrAny the daemons listen at the address of the machine's own name.
        var address = Shell.Tool("getent", "ahostsv4", Dns.GetHostName()).Output.Split(' ')[0];
        Repository.Need(address.StartsWith("127.", StringComparison.Ordinal), "a host name that stands for a loopback address");
        var cluster = new SlurmCluster();
        try
        {
            cluster.Boot(address);
            return cluster;
        }
        catch
        {
            cluster.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        foreach (var daemon in Enumerable.Reverse(_daemons))
        {
            daemon.Kill(entireProcessTree: true);
            daemon.WaitForExit();
            daemon.Dispose();
        }

        _folder.Dispose();
    }

    private static int[] FreePorts(int count)
    {
        var listeners = Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0)).ToList();
        listeners.ForEach(listener => listener.Start());
        int[] ports = [.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        listeners.ForEach(listener => listener.Dispose());
        return ports;
    }

    private void Boot(string address)
    {
        var (ports, root) = (FreePorts(3), _folder.Path);
        _folder.Write("munge.key", RandomNumberGenerator.GetBytes(128));
        Shell.Tool("chmod", "600", _folder["munge.key"]);
        Shell.Tool("chmod", "755", root);
        _folder.Write("slurm.conf", $"""
            ClusterName=test
            SlurmctldHost=localhost({address})
            SlurmctldPort={ports[0]}
            SlurmUser=root
            AuthInfo=socket={root}/munge.socket
            CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            MailProg=/bin/true
            SlurmdParameters=config_overrides
            SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            ReturnToService=2
            StateSaveLocation={root}/state
            SlurmdSpoolDir={root}/spool-%n
            SlurmctldPidFile={root}/controller.pid
            SlurmdPidFile={root}/%n.pid
            SlurmctldLogFile={root}/controller.log
            SlurmdLogFile={root}/%n.log
            NodeName=one NodeHostname=localhost NodeAddr={address} Port={ports[1]} CPUs=1
            NodeName=two NodeHostname=localhost NodeAddr={address} Port={ports[2]} CPUs=1
            PartitionName=all Nodes=one,two Default=YES State=UP

            """);

        Daemon("munged", "--foreground", $"--key-file={root}/munge.key", $"--socket={root}/munge.socket", $"--pid-file={root}/munge.pid", $"--seed-file={root}/munge.seed");
        WaitUntil(() => File.Exists(_folder["munge.socket"]));
        Daemon("slurmctld", "-D");
        Daemon("slurmd", "-D", "-N", "one");
        Daemon("slurmd", "-D", "-N", "two");
        WaitUntil(() => Shell.Run(Repository.Tool("sinfo"), ["--noheader", "--format", "%D %t"], environment: Environment).Output == "2 idle\n");
    }

    private void Daemon(string name, params string[] arguments)
    {
        _daemons.Add(Shell.Start(Repository.Tool(name), arguments, _folder.Path, Environment));
        _daemons[^1].BeginOutputReadLine();
        _daemons[^1].BeginErrorReadLine();
    }

    private void WaitUntil(Func<bool> isReady)
    {
        for (var tries = 0; !isReady(); tries++)
        {
            Assert.True(tries < 600 && !_daemons.Exists(daemon => daemon.HasExited), $"the cluster did not start:\n{Logs}");
            Thread.Sleep(100);
        }
    }
}
