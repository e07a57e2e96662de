using System.CommandLine;
using System.Runtime.InteropServices;
using BibConv;
using BibConv.Cli;
using BibConv.Pipeline;

// Scripts call convert for file after file, so it starts without loading the other commands.
var isConvert = args is ["convert", ..];
if (isConvert && Environment.ProcessorCount > 1)
    HeadStart.OnSharedTables();
var root = new RootCommand("Converts library metadata through one neutral model, and reports every value it drops.") { ConvertCommand.Create() };
foreach (var command in isConvert ? [] : OtherCommands())
    root.Add(command);
Usage.AddTo(root);

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Terminal.OnSignal);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Terminal.OnSignal);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Terminal.OnSignal);

try
{
    // A file name may start with @.
    var parsed = root.Parse(Usage.Understand(args), new ParserConfiguration { ResponseFileTokenReplacer = null });
    return parsed.Errors.Count > 0
        ? Terminal.Fail(Usage.Complain(parsed))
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
