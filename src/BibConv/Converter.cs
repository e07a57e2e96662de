using BibConv.Formats;
using BibConv.Formats.Custom;
using BibConv.IO;
using BibConv.Pipeline;

namespace BibConv;

/// <summary>Converts library metadata. Bad records end up in the report; only a job that cannot be done at all throws.</summary>
public static class Converter
{
    /// <summary>Converts a stream, which may be packed with gzip or zip. Both streams stay open.</summary>
    /// <param name="input">The records.</param>
    /// <param name="output">Receives the converted records.</param>
    /// <param name="options">At least <see cref="ConversionOptions.To"/>.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <returns>The fate of every record and value.</returns>
    /// <exception cref="ConversionException">An option or table is wrong, a stream failed, or the input holds no records.</exception>
    public static Report Convert(Stream input, Stream output, ConversionOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(options);
        var settings = new Settings(options);
        var to = FormatRegistry.Writer(options.To, null);
        using var sink = new StreamSink(OutputFile.Borrow(output), to.WrapperFor(settings));
        return new Job(settings, to).Run([Input.Borrow(input)], sink, cancellationToken);
    }

    /// <summary>Reads the bibliographic records of a stream into the neutral model, one at a time. The stream stays open.</summary>
    /// <param name="input">The records, which may be packed with gzip or zip.</param>
    /// <param name="onProblem">Hears of each problem. A record with an error is left out.</param>
    /// <param name="options">The options that concern reading.</param>
    /// <returns>The records in their order; they can be enumerated once.</returns>
    /// <exception cref="ConversionException">An option or table is wrong, or the stream failed.</exception>
    public static IEnumerable<BibRecord> Read(Stream input, Action<Problem> onProblem, ConversionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(onProblem);
        return RecordEnumeration.Of(Input.Borrow(input), new Settings(options ?? new ConversionOptions()), onProblem);
    }

    /// <summary>Makes a format known by its name to all later conversions in this process.</summary>
    /// <param name="format">The format.</param>
    /// <exception cref="ArgumentException">The name is taken, or the terminator is empty or too long.</exception>
    public static void Register(CustomFormat format)
    {
        ArgumentNullException.ThrowIfNull(format);
        ArgumentException.ThrowIfNullOrWhiteSpace(format.Name);
        if (Text.From(format.Terminator).Length is 0 or > 64)
            throw new ArgumentException("the terminator must have 1 to 64 bytes", nameof(format));
        if (!FormatRegistry.TryRegister(new CustomSyntax(format)))
            throw new ArgumentException($"there is a format named {format.Name} already", nameof(format));
    }

    /// <summary>Converts files, folders and archives into one file, which is replaced only if the job could be done.</summary>
    /// <param name="inputs">Paths of files or folders.</param>
    /// <param name="output">The path of the result; <c>.gz</c> at its end packs it.</param>
    /// <param name="options">The options.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <returns>The fate of every record and value.</returns>
    /// <exception cref="ConversionException">An option or table is wrong, a file failed, or the inputs hold no records.</exception>
    public static Report ConvertFiles(IEnumerable<string> inputs, string output, ConversionOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentException.ThrowIfNullOrEmpty(output);
        ArgumentNullException.ThrowIfNull(options);
        List<string> paths = [.. inputs];
        return paths.Count == 0
            ? throw new ConversionException("no input was named")
            : new FileJob(options, paths) { Output = output }.Run(cancellationToken);
    }
}
