using BibConv.Formats;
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
