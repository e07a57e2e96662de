using System.CommandLine;
using System.Runtime.InteropServices;
using BibConv;
using BibConv.Cli;
using BibConv.Pipeline;

// Loading a command takes some milliseconds, which count for the one that scripts call for every file.
var isConvert = args is ["convert", ..];
if (isConvert)
    HeadStart.OnSharedTables();
var root = new RootCommand("Converts library metadata through one neutral model, and reports every value it drops.") { ConvertCommand.Create() };
foreach (var command in isConvert ? [] : OtherCommands())
    root.Add(command);

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Terminal.OnSignal);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Terminal.OnSignal);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Terminal.OnSignal);

try
{
    // A file name may start with @.
    var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
    return parsed.Errors.Count > 0
        ? Terminal.Fail($"{parsed.Errors[0].Message} See 'bibconv {(parsed.CommandResult.Command == root ? "" : args[0] + " ")}--help'.")
        : parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (OperationCanceledException)
{
    return Terminal.Fail("interrupted; no output file was changed");
}
catch (Exception error) when (error is ConversionException or IOException or UnauthorizedAccessException)
{
    return Terminal.Fail(error.Message);
}
catch (Exception error)
{
    return Terminal.Fail($"internal error: {error.GetType().Name} in {error.TargetSite?.DeclaringType?.Name}: {error.Message}");
}

static Command[] OtherCommands() =>
[
    ValidateCommand.Create(),
    FormatsCommand.Create(),
    MappingsCommand.Create(),
    HarvestCommand.Create(),
    IngestCommand.Create(),
    ExportCommand.Create(),
    StatusCommand.Create(),
    PublishCommand.Create(),
    RunCommand.Create(),
    ServeCommand.Create(),
];
