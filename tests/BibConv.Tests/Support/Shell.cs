using System.Diagnostics;
using System.Text;

namespace BibConv.Tests.Support;

public sealed record ProcessResult(int Status, byte[] Bytes, string Error)
{
    public string Output => Encoding.UTF8.GetString(Bytes);
}

/// <summary>Runs the real binary and outside programs.</summary>
public static class Shell
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static string Binary { get; } = Path.Join(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "bibconv.exe" : "bibconv");

    public static ProcessResult Bibconv(params string[] arguments) => Run(Binary, arguments);

    /// <summary>Runs an outside program, or skips the test if it is not installed.</summary>
    public static ProcessResult Tool(string name, params string[] arguments) => Run(Repository.Tool(name), arguments);

    /// <summary>Runs a bash script with the binary on the path.</summary>
    public static ProcessResult Script(string script, string? folder = null) => Run(Repository.Tool("bash"), ["-c", script], folder: folder,
        environment: new() { ["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH") });

    public static ProcessResult Run(string program, string[] arguments, byte[]? input = null, string? folder = null, Dictionary<string, string>? environment = null)
    {
        using var process = Start(program, arguments, folder, environment);
        using var output = new MemoryStream();
        var copying = OnOwnThread(() => process.StandardOutput.BaseStream.CopyTo(output));
        var error = "";
        var listening = OnOwnThread(() => error = process.StandardError.ReadToEnd());
        try
        {
            process.StandardInput.BaseStream.Write(input ?? []);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // The program may end without reading its input.
        }

        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} did not end");
        }

        Task.WaitAll(copying, listening);
        return new ProcessResult(process.ExitCode, output.ToArray(), error);
    }

    public static Process Start(string program, string[] arguments, string? folder = null, Dictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardErrorEncoding = Encoding.UTF8,
            WorkingDirectory = folder ?? Repository.Root,
        };
        foreach (var (name, value) in environment ?? [])
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    private static Task OnOwnThread(Action action) => Task.Factory.StartNew(action, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
