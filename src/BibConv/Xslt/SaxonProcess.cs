using System.Buffers.Binary;
using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace BibConv.Xslt;

/// <summary>The one JVM of a run. It serves several requests at once, and ends with its standard input, so it cannot outlive the run.</summary>
internal sealed class SaxonProcess : IDisposable
{
    private readonly SaxonInstallation _installation;
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("bibconv-saxon-");
    private readonly Dictionary<int, TaskCompletionSource<byte[][]>> _waiting = [];
    private readonly Lock _sending = new();
    private readonly Process _java;
    private readonly Thread _complaining;
    private string _complaint = "";
    private ConversionException? _end;
    private int _requests;

    public SaxonProcess(SaxonInstallation installation)
    {
        _installation = installation;
        var driver = Path.Join(_folder.FullName, "Driver.java");
        File.WriteAllText(driver, SaxonDriver.Source);
        // From a small start, the serial collector grows the heap only by what stays alive. Standard output belongs to the packets.
        string[] arguments =
        [
            "-XX:+UseSerialGC", "-Xms96m", "-Xmn64m", "-XX:-UsePerfData", "-Xlog:disable", "-XX:+DisplayVMOutputToStderr",
            "-cp", installation.Jar, driver, Stylesheet.StackSize.ToString(CultureInfo.InvariantCulture),
        ];
        try
        {
            _java = Process.Start(new ProcessStartInfo(installation.Java, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true })!;
        }
        catch (Win32Exception error)
        {
            _folder.Delete(recursive: true);
            throw new ConversionException($"{installation.Java} cannot be started: {error.Message}", error);
        }

        _complaining = new Thread(ReadComplaints) { IsBackground = true, Name = "bibconv saxon errors" };
        _complaining.Start();
        new Thread(ReadAnswers) { IsBackground = true, Name = "bibconv saxon answers" }.Start();
    }

    /// <summary>Sends a request and waits for its answer; see <see cref="SaxonDriver.Source"/>.</summary>
    public byte[][] Ask(byte[][] fields, CancellationToken cancellation)
    {
        var answer = new TaskCompletionSource<byte[][]>();
        var number = Interlocked.Increment(ref _requests);
        lock (_waiting)
            _waiting[number] = _end is null ? answer : throw _end;
        lock (_sending)
        {
            try
            {
                var pipe = _java.StandardInput.BaseStream;
                WriteNumber(pipe, number);
                WriteNumber(pipe, fields.Length);
                foreach (var field in fields)
                {
                    WriteNumber(pipe, field.Length);
                    pipe.Write(field);
                }

                pipe.Flush();
            }
            catch (IOException)
            {
                // The JVM has ended, and the reading thread will say why.
            }
        }

        try
        {
            answer.Task.Wait(cancellation);
            return answer.Task.Result;
        }
        catch (AggregateException)
        {
            // An interrupt from the terminal reaches the JVM too.
            cancellation.ThrowIfCancellationRequested();
            throw _end!;
        }
    }

    public void Dispose()
    {
        _java.Kill(entireProcessTree: true);
        _java.WaitForExit();
        _complaining.Join();
        _java.Dispose();
        _folder.Delete(recursive: true);
    }

    private static void WriteNumber(Stream pipe, int number)
    {
        Span<byte> bytes = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(bytes, number);
        pipe.Write(bytes);
    }

    private static int ReadNumber(Stream pipe)
    {
        Span<byte> bytes = stackalloc byte[4];
        pipe.ReadExactly(bytes);
        return BinaryPrimitives.ReadInt32BigEndian(bytes);
    }

    private void ReadAnswers()
    {
        var (hasAnswered, cause) = (false, (string?)null);
        try
        {
            var pipe = _java.StandardOutput.BaseStream;
            while (cause is null)
            {
                var number = ReadNumber(pipe);
                if (number < 1 || number > Volatile.Read(ref _requests))
                    throw new InvalidDataException();
                var fields = new byte[ReadNumber(pipe)][];
                for (var i = 0; i < fields.Length; i++)
                    pipe.ReadExactly(fields[i] = new byte[ReadNumber(pipe)]);
                if (fields[0].AsSpan().SequenceEqual("fatal"u8))
                    cause = Encoding.UTF8.GetString(fields[1]);
                lock (_waiting)
                {
                    if (cause is null && _waiting.Remove(number, out var answer))
                        answer.SetResult(fields);
                }

                hasAnswered |= cause is null;
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException or InvalidOperationException or OverflowException or OutOfMemoryException)
        {
            _complaining.Join(TimeSpan.FromSeconds(2));
            cause = _complaint.Length > 0 ? _complaint : "Java gave no reason";
        }

        lock (_waiting)
        {
            _end = new ConversionException(
                cause.Contains("OutOfMemoryError", StringComparison.Ordinal) ? "Saxon ran out of memory; use a smaller --xslt-batch, or give Java more, as in JAVA_TOOL_OPTIONS=-Xmx8g"
                : hasAnswered ? $"Saxon ended in the middle of the run: {cause}"
                : $"Saxon did not start: {cause}; {_installation.Jar} must be Saxon-HE 9.9 or later with its libraries, and {_installation.Java} that of a JDK 11 or later");
            foreach (var answer in _waiting.Values)
                answer.SetException(_end);
        }
    }

    /// <summary>Keeps the first line that names an error, or else the last line.</summary>
    private void ReadComplaints()
    {
        while (_java.StandardError.ReadLine() is { } line)
        {
            if (!_complaint.Contains("error", StringComparison.OrdinalIgnoreCase) && line is [not ('\t' or ' '), ..] && !line.StartsWith("Picked up", StringComparison.Ordinal))
                _complaint = line.Replace(_folder.FullName + Path.DirectorySeparatorChar, "");
        }
    }
}
