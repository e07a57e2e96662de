using BibConv;
using BibConv.Formats;
using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;
using SharpFuzz;

// The target of tools/fuzz: frames and parses an input as the named format, then writes it as that format and through the model.
// It all runs on one thread, so that coverage is repeatable. Without a fuzzer it takes one input from standard input.
Settings? settings = null;
RecordConverter[] converters = [];
Batch? batch = null;

Fuzzer.OutOfProcess.Run(stream =>
{
    var format = FormatRegistry.Reader(args[0]);
    if (settings is null)
    {
        (settings, batch) = (new Settings(new ConversionOptions { Provenance = true }), new Batch());
        converters = [.. new[] { format.Name, "marcxml", "ntriples" }.Distinct().Select(name => new RecordConverter(settings, FormatRegistry.Writer(name, null), new LossTally()))];
    }

    var input = new OpenInput("-", stream, settings, () => null);
    FormatRegistry.Describe(input.Head);
    input.Info.Format = format;
    using var source = format.Open(input, settings);
    for (var hasMore = true; hasMore;)
    {
        batch!.Clear();
        batch.Input = input.Info;
        hasMore = source.Fill(batch, CancellationToken.None);
        foreach (var converter in converters)
            converter.Convert(batch, keepIds: true);
        if (batch.Problems.Find(problem => problem.Code == Finding.NameOf(ProblemCode.InternalError)) is { } fault)
            throw new InvalidOperationException(fault.ToString());
    }
});
