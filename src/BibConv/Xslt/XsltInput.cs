using BibConv.IO;
using BibConv.Pipeline;
using BibConv.Reporting;

namespace BibConv.Xslt;

/// <summary>Sends inputs through stylesheets before they are read. Each result waits in a temporary file, so memory stays flat.</summary>
internal sealed class XsltInput(Chain chain, CancellationToken cancellation)
{
    private readonly TransformProblems _problems = new();
    private long _failed;

    /// <summary>The settings to read results with: <c>--encoding</c> is that of the input, and a result declares its own.</summary>
    public Settings ResultSettings { get; } = new(chain.Settings.Options with { Encoding = null }, chain.Settings.Mappings);

    /// <summary>The number of batches in an input; each file in it has at least one.</summary>
    public long CountBatches(Input input) => Unpacker.Unpack(input, chain.Settings).Sum(file =>
    {
        using var reader = new ElementReader(file, chain.Settings.Encoding);
        return BatchOf(reader.Elements().LongCount(_ => !cancellation.IsCancellationRequested)) + 1;
    });

    /// <summary>Transforms an input, or only its batches from <paramref name="first"/> to before <paramref name="end"/>.</summary>
    public IEnumerable<OpenInput> Transform(Input input, long first = 0, long end = long.MaxValue)
    {
        var isPart = first > 0 || end < long.MaxValue;
        foreach (var file in Unpacker.Unpack(input, chain.Settings))
        {
            using var result = TemporaryFile.Create();
            var (batches, fault) = Transform(file, LocalFiles.UriOf(input.Path ?? "-"), result, first, end, isPart);
            result.Position = 0;
            if (first < batches && end > 0)
                yield return new OpenInput(file.Info.Name, result, ResultSettings, () => fault);
            (first, end) = (first - batches, end - batches);
            if (end <= 0)
                break;
        }
    }

    /// <summary>An element that failed counts as a rejected record.</summary>
    public void Conclude(ReportBuilder report)
    {
        _problems.AddTo(report);
        report.Records.Rejected += _failed;
    }

    private long BatchOf(long element) => chain.BatchSize == 0 ? 0 : Math.Max(0, element - 1) / chain.BatchSize;

    private (long Batches, Finding? Fault) Transform(OpenInput file, Uri uri, Stream result, long first, long end, bool isPart)
    {
        using var reader = new ElementReader(file, chain.Settings.Encoding);
        if (reader.Header is null)
            return (1, reader.Fault);

        BatchTransformer<(long Number, int Line)>? transformer = null;
        ResultJoiner? joiner = null;
        transformer = new(chain, new Container(reader.Header, reader.Footer, uri), chain.BatchSize, Commit, cancellation) { IsPart = isPart };
        var (batch, hasElements) = (0L, false);
        foreach (var element in reader.Elements())
        {
            cancellation.ThrowIfCancellationRequested();
            hasElements = true;
            if ((batch = BatchOf(element.Origin.Number)) >= end)
                break;
            if (batch >= first)
                transformer.Add(element);
        }

        if (transformer.Complete() is { } warning)
            _problems.Warn(chain, file.Info.Name, $"{chain.Name}: {warning}");
        joiner?.Complete();
        // A root without children may be a record all the same, with its values in attributes.
        if (!hasElements && reader.Fault is null)
            result.Write(transformer.Empty ?? throw new ConversionException($"{file.Info.Name}: {transformer.EmptyFailure}"));
        return (batch + 1, batch < end ? reader.Fault : null);

        void Commit(Transformed<(long Number, int Line)> done)
        {
            foreach (var item in done.Items.Where(done.Failures.ContainsKey))
            {
                _failed++;
                var failure = done.Failures[item];
                _problems.Add(new Problem(failure with { Message = $"element {item.Origin.Number} of the root, line {item.Origin.Line}: {failure.Message}" }, file.Info.Name, null, null, null));
            }

            foreach (var message in done.Messages)
                _problems.Warn(chain, file.Info.Name, message);
            if (done.Result is not null && chain.BatchSize == 0)
                result.Write(done.Result);
            else if (done.Result is not null)
                (joiner ??= new ResultJoiner(chain, transformer!.Empty, result.Write)).Add(done.Result);
        }
    }
}
